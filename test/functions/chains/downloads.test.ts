/** Each file was written from a flat vol, with the fault of a real download that was misread or refused. */
import { describe, expect, it } from "vitest";
import { OPTIONCHAIN } from "../../../functions/node";
import { atTheMoney, download, refusalOf, reportOf, reworded, withColumns } from "./support";

const TODAY = "today=2027-03-16";
const near = (value, digits) => expect.closeTo(value, digits);

const READ = [
  ["tos-52high", null, { days: 31, spot: 200, forward: near(200.68, 2), vol: near(0.25, 3) }],
  [
    "omon-american-stock",
    null,
    { days: 367, style: "american", rate: near(0.05, 3), forward: near(210.31, 2), vol: near(0.2, 3) },
  ],
  ["effective-date", null, { days: 7, forward: near(5003.84, 1), vol: near(0.15, 3) }],
  ["omon-stale-itm", null, { days: 80, style: "european", rate: 0.05, forward: 20_000, vol: near(0.22, 3) }],
  ["yahoo-out-of-hours", null, { spot: 100, forward: near(100.17, 1), vol: near(0.3, 3) }],
  ["barchart-futures-premium", "expiry=2027-06-18", { days: 94, forward: near(4000, 1), vol: near(0.2, 3) }],
  ["nse-header-shifted", `${TODAY}; expiry=2027-04-15`, { forward: near(20_000, 1), vol: near(0.13, 3) }],
  ["nse-two-day-wings", `${TODAY}; expiry=2027-03-18`, { days: 2, forward: near(20_000, 1) }],
  [
    "wind-chinese",
    "strike column=行权价; price column=最新价",
    { days: 99, forward: near(3, 3), vol: near(0.2, 3) },
  ],
];

describe("OPTIONCHAIN on awkward downloads", () => {
  it.each(READ)("reads %s, with its blanks as they are or as 0", async (name, terms, expected) => {
    const chain = download(name);
    expect(await atTheMoney(chain, null, null, terms)).toMatchObject(expected);
    const zeros = chain.map((row) => row.map((cell) => cell ?? 0));
    expect(await OPTIONCHAIN(zeros, null, null, terms)).toEqual(await OPTIONCHAIN(chain, null, null, terms));
  });

  it("asks for the rate and the dividends of Americans just before an ex-date", async () => {
    const [chain, dividends] = [download("american-before-dividend"), [["2027-03-23", 1.1]]];
    expect(await refusalOf(chain, null, null, TODAY)).toMatch(/^rate is missing.*dividends/);
    expect(await refusalOf(chain, 200, null, TODAY)).toMatch(/^rate is missing.*dividends/);
    expect(await atTheMoney(chain, null, 0.015, TODAY, dividends)).toMatchObject({
      spot: near(200, 1),
      forward: near(199.15, 1),
      vol: near(0.1, 3),
    });
  });
});

describe("the date of a chain", () => {
  it("is not that of a dividend or a theoretical price", async () => {
    expect(await atTheMoney(reworded(download("tos-52high"), "(31)", ""))).toMatchObject({ days: 31 });
  });

  it("comes from the days to expiry where the title is in another time zone, and the title is doubted", async () => {
    const report = await reportOf(reworded(download("tos-52high"), "3/16/27 15:30", "3/17/27 00:30"));
    expect(report("today")[0][0]).toBe("2027-03-16");
    expect(report("doubt")).toEqual([["today", expect.stringMatching(/gives 2027-03-17/)]]);
  });

  it("is the Friday before, where the days count from a weekend", async () => {
    const report = await reportOf(reworded(download("omon-stale-itm"), "80d", "83d"));
    expect(report("today")[0][0]).toBe("2027-03-12");
  });

  it("comes from a column of days beside the expiries", async () => {
    const chain = withColumns(download("effective-date"), [1, 3, 4, 5, 6]).map((row, i) => [
      ...row,
      i ? 7 : "DTE",
    ]);
    expect((await reportOf(chain))("today")[0][0]).toBe("2027-03-15");
  });

  it("is asked for if one overnight trade is all that would set it", async () => {
    const chain = download("effective-date");
    expect(await refusalOf(withColumns(chain, [1, 2, 3, 4, 5, 6]))).toMatch(
      /2027-03-15.*2027-03-16.*"today="/,
    );
    expect(await atTheMoney(reworded(chain, "Effective Date", "Snap Day"))).toMatchObject({ days: 7 });
  });

  it.each([
    ["expiry", null, "expiry=2027-04-15", null],
    [
      "rate",
      [
        ["2027-04-15", 0.06],
        ["2027-06-18", 0.06],
      ],
      "expiry=30D",
      null,
    ],
    ["dividends", null, "expiry=30D", [["2027-04-01", 1]]],
  ])("is asked for in the terms by a date in %s", async (_, ...args) => {
    expect(await refusalOf(download("nse-header-shifted"), null, ...args)).toMatch(
      /Add "today=" to the terms\.$/,
    );
  });
});

describe("the spot of a chain", () => {
  it("is never a high, a low or a ratio", async () => {
    const chain = download("tos-52high").filter((_, i) => i < 2 || i > 4);
    const [[spot, source]] = (await reportOf(chain))("spot");
    expect([spot, source]).toEqual([near(200, 1), "The nearest forward, discounted"]);
  });

  it("is the index, where the underlying's column holds futures", async () => {
    const chain = [
      ["years", "strike", "IV", "underlying_price", "index_price"],
      [0.1, 100, 0.5, 99, 104],
      [0.5, 100, 0.5, 108, 104],
    ];
    expect(await atTheMoney(chain, null, 0)).toMatchObject({ spot: 104, forward: 99 });
  });
});

describe("stale quotes", () => {
  it("in the money give way to those at the money, where no forward is stated", async () => {
    const chain = reworded(download("omon-stale-itm"), /; IFwd.*/, "");
    expect(await atTheMoney(chain)).toMatchObject({ forward: near(20_000, 0), vol: near(0.22, 3) });
  });

  it.each([
    ["a spot", [1, 4, 5, 6, 7]],
    ["no spot", [1, 4, 5, 7]],
  ])("are named as the cause where there are no last prices, and %s", async (_, columns) => {
    const chain = withColumns(download("yahoo-out-of-hours"), columns);
    expect(await refusalOf(chain, null, 0.02)).toMatch(/"Bid" and "Ask" are stale/);
  });

  it("are not replaced by last prices of another level", async () => {
    const chain = download("yahoo-out-of-hours").map((row, i) => (i ? row.with(6, 94) : row));
    expect(await refusalOf(chain, null, 0.02)).toMatch(/stale/);
  });

  it("are replaced by the latest day's trades alone", async () => {
    const chain = download("yahoo-out-of-hours").map((row, i) => [
      ...(i === 5 ? row.with(3, 4) : row),
      i === 0 ? "Last Trade Date" : i === 5 ? "2027-02-01" : "2027-03-16",
    ]);
    const [, ...quotes] = await OPTIONCHAIN(chain, null, 0.02);
    expect(quotes.map(([, strike]) => strike)).toEqual([90, 95, 100, 105, 115, 120, 125]);
  });
});

describe("the columns of a chain", () => {
  it("are refused with the cause if they hold premiums for a whole contract", async () => {
    const chain = withColumns(download("barchart-futures-premium"), [0, 4, 5, 6, 10]);
    expect(await refusalOf(chain, null, null, `${TODAY}; expiry=3M`)).toMatch(
      /"Premium".*contract of about 50/,
    );
  });

  it("are those that keep parity, whatever their headings", async () => {
    const chain = reworded(download("barchart-futures-premium"), "Premium", "Mark");
    expect(await atTheMoney(chain, null, null, "expiry=2027-06-18")).toMatchObject({ vol: near(0.2, 3) });
  });

  it("are found under a header that stands one place to their right", async () => {
    const [header, ...rows] = download("nse-header-shifted");
    const chain = [[null, ...header], ...rows.map((row) => row.slice(1))];
    expect(await atTheMoney(chain, null, null, "expiry=30D")).toMatchObject({ vol: near(0.13, 3) });
  });

  it("are found under a shifted header that has gained a heading at its end", async () => {
    const chain = download("nse-header-shifted").map((row, i) => [...row, i ? "checked" : "Note"]);
    expect(await atTheMoney(chain, null, null, "expiry=30D")).toMatchObject({ vol: near(0.13, 3) });
  });

  it("may have types in unknown words, where calls stand beside puts", async () => {
    const chain = reworded(download("barchart-futures-premium"), "Call", "Kauf");
    expect(await atTheMoney(chain, null, null, "expiry=2027-06-18")).toMatchObject({ vol: near(0.2, 3) });
  });

  it("are refused if most quotes give no vol, as where one side's strikes are in thousands", async () => {
    const chain = download("omon-stale-itm").map((row, i) => (i > 1 ? row.with(7, row[7] / 1000) : row));
    expect(await refusalOf(chain)).toMatch(/only 9 of them give a vol/);
  });

  it("are refused under a second header that has them in other places", async () => {
    const chain = download("effective-date");
    const stacked = [...chain, ...withColumns(chain, [0, 1, 2, 3, 5, 6, 4])];
    expect(await refusalOf(stacked)).toMatch(/second header in row 12/);
  });
});
