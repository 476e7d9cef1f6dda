import { describe, expect, it } from "vitest";
import { BSPRICE, DELTAQUOTES, DELTASTRIKE, FDPRICE, LOCALVOL, VOLFIT } from "../../../functions/node";
import { transpose } from "../../../functions/tables/block";
import { column, refusalOf } from "../../support/calls";
import { sheet } from "../tables/sheets";
import { deskDelta, fileOf, KINDS } from "./support";

const SMILE = "delta=spot; butterfly=smile";
const HEADER = ["tenor", "ATM", "25D RR", "25D BF"];
const PLAIN = [HEADER, ["1M", 8, -0.5, 0.2], ["1Y", 9, -0.6, 0.3]];

const quotesOf = (table, terms = SMILE) => DELTAQUOTES(table, 1.2, 0.03, 0.01, terms);
const close = (table) =>
  table.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 12) : cell)));
const columnAt = (table, at) => table.slice(1).map((row) => row[at]);

describe("DELTAQUOTES", () => {
  it("gives OPTIONCHAIN's columns, by expiry and then strike", async () => {
    const [header, ...rows] = await quotesOf([HEADER, PLAIN[2], PLAIN[1]]);
    expect(header).toEqual([
      "expiry",
      "strike",
      "vol",
      "bid vol",
      "ask vol",
      "forward",
      "spot",
      "rate",
      "style",
    ]);
    expect(rows.map(([expiry, , vol]) => [expiry, vol])).toEqual(
      close([0.0845, 0.08, 0.0795, 0.096, 0.09, 0.09].map((vol, i) => [i < 3 ? 1 / 12 : 1, vol])),
    );
    expect([rows[4].slice(3)]).toEqual(close([["", "", 1.2 * Math.exp(0.02), 1.2, 0.03, "european"]]));
  });

  it.each(KINDS)("puts each strike at its %s delta, and the straddle at none", async (kind) => {
    const [, put, atm, call] = await quotesOf([HEADER, PLAIN[2]], `delta=${kind}; butterfly=smile`);
    const deltaOf = (side, [, strike, vol]) => deskDelta(kind, side, 1.2, strike, 1, 0.03, vol, 0.01);
    expect(await deltaOf("put", put)).toBeCloseTo(-0.25, 11);
    expect(await deltaOf("call", call)).toBeCloseTo(0.25, 11);
    expect((await deltaOf("call", atm)) + (await deltaOf("put", atm))).toBeCloseTo(0, 11);
  });

  it("strikes ATM at the forward if told to", async () => {
    expect((await quotesOf(PLAIN, `${SMILE}; atm=forward`))[5][1]).toBeCloseTo(1.2 * Math.exp(0.02), 13);
  });

  it("switches only longer tenors to forward deltas, and keeps them adjusted", async () => {
    const table = [...PLAIN, ["2Y", 9, -0.6, 0.3]];
    const under = (terms) => quotesOf(table, `butterfly=smile; ${terms}`);
    const [spot, forward] = [await under("delta=adjusted spot"), await under("delta=adjusted forward")];
    expect(await under("delta=adjusted spot; forward beyond=1Y")).toEqual([
      ...spot.slice(0, 7),
      ...forward.slice(7),
    ]);
  });

  it("honours money-market rates and futures", async () => {
    const [, quote] = await DELTAQUOTES([HEADER, PLAIN[2]], 1.2, 0.03, 0.01, `${SMILE}; rate basis=act/360`);
    const [domestic, foreign] = [0.03, 0.01].map((rate) => 1 + (rate * 365) / 360);
    expect([[quote[5], quote[7]]]).toEqual(close([[(1.2 * domestic) / foreign, Math.log(domestic)]]));
    expect(await DELTAQUOTES(PLAIN, 70, 0.03, null, `${SMILE}; underlying=future`)).toEqual(
      await DELTAQUOTES(PLAIN, 70, 0.03, 0.03, SMILE),
    );
  });

  it("asks for today in its terms", async () => {
    expect(await refusalOf(quotesOf([HEADER, ["2028-01-03", 8, 0, 0]]))).toContain('"today=" to the terms');
  });

  it("guesses neither the delta nor the butterfly", async () => {
    expect(await refusalOf(quotesOf(PLAIN, null))).toMatch(
      /^#VALUE! .*spot, forward, adjusted spot or adjusted forward.*Usual/,
    );
    expect(await refusalOf(quotesOf(PLAIN, "delta=spot"))).toMatch(/^#VALUE! .*broker or smile.*usual/);
    expect(await refusalOf(quotesOf(fileOf("fx-by-delta"), "delta=spot"))).toBe("no refusal");
  });
});

describe("the surface fitted to DELTAQUOTES", () => {
  it.each([
    ["fx-rr-bf", 1.2],
    ["fx-by-delta", 1.2],
    ["deltas-as-strikes", 70],
  ])("meets the quotes of %s within 2 bp", async (name, spot) => {
    const quotes = await DELTAQUOTES(fileOf(name), spot, 0.03, 0.01, SMILE);
    const errors = columnAt(await VOLFIT(quotes, await LOCALVOL(quotes)), 4);
    expect(errors).toHaveLength(quotes.length - 1);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2e-4);
  });

  it("gives Clark's EURUSD strangle its published premium, with the quotes as vol", async () => {
    const quotes = await DELTAQUOTES(
      [HEADER, ["1Y", 18.25, -0.6, 0.95]],
      1.3465,
      0.0294,
      0.0346,
      "delta=spot; butterfly=broker",
    );
    const legs = await FDPRICE(
      column("put", "call"),
      1.3465,
      column(1.205034, 1.544922),
      1,
      0.0294,
      quotes,
      0.0346,
    );
    // Half a basis point of vol is worth this much, and under that the smile's shape is not corrected.
    expect(Math.abs(Number(legs[0][0]) + Number(legs[1][0]) - 0.078634)).toBeLessThan(4.1e-5);
  });

  it.each([
    ["a steep yen skew", "adjusted spot", [90.72, 0.0171, 0.0294], [15.95, -9.55, 0.175]],
    [
      "a yen skew as large as the vol",
      "adjusted spot",
      [90.72, 0.0171, 0.0294],
      [15.95, -9.55, 0.175, -18.855, 5.726],
    ],
    ["an emerging pair's two strangles", "adjusted spot", [18, 0.11, 0.05], [14, 3.2, 0.5, 6.2, 1.8]],
    ["a major pair's two strangles", "spot", [1.09, 0.053, 0.036], [6.9, -0.9, 0.3, -1.8, 0.95]],
  ])(
    "reprices the broker's strangles within 2 bp under %s",
    async (_, kind, [spot, rate, foreign], figures) => {
      const header = [...HEADER, "10D RR", "10D BF"].slice(0, figures.length + 1);
      const table = await LOCALVOL(
        await DELTAQUOTES([header, [1, ...figures]], spot, rate, foreign, `delta=${kind}; butterfly=broker`),
      );
      const types = column("put", "call");
      for (let at = 2; at < figures.length; at += 2) {
        const vol = (figures[0] + figures[at]) / 100;
        const strikes = await DELTASTRIKE(
          types,
          spot,
          at === 2 ? 0.25 : 0.1,
          1,
          rate,
          vol,
          foreign,
          `delta=${kind}`,
        );
        const premium = async (price, by) =>
          (await price(types, spot, strikes, 1, rate, by, foreign)).flat().reduce((a, b) => a + b);
        const fitted = await premium(FDPRICE, table);
        expect(fitted).toBeGreaterThan(await premium(BSPRICE, vol - 2e-4));
        expect(fitted).toBeLessThan(await premium(BSPRICE, vol + 2e-4));
      }
    },
  );
});

describe("a table by delta", () => {
  it("gives one smile from structures and from vols by delta", async () => {
    const quotes = await quotesOf(fileOf("fx-rr-bf"));
    expect([columnAt(quotes, 2).slice(0, 5)]).toEqual(close([[0.0905, 0.0845, 0.08, 0.0795, 0.0815]]));
    expect(await quotesOf(fileOf("fx-by-delta"))).toEqual(close(quotes));
  });

  it.each([
    ",ATM,Risk reversal,,Butterfly, / ,,25D,10D,25D,10D / 1Y,8,-0.5,-0.9,0.2,0.6",
    ",ATM,RR,RR,BF,BF / Tenor,,25,10,25,10 / 1Y,8,-0.5,-0.9,0.2,0.6",
    ",Puts,,,Calls, / Tenor,10,25,ATM,25,10 / 1Y,9.05,8.45,8,7.95,8.15",
    "Expiry,Exp Date,ImpFwd,10,25,50,75,90 / 1Y,2028-03-16,1.22,8.15,7.95,8,8.45,9.05",
  ])("finds its deltas either way round in %s", async (text) => {
    for (const table of [sheet(text), transpose(sheet(text))])
      expect([columnAt(await quotesOf(table), 2)]).toEqual(close([[0.0905, 0.0845, 0.08, 0.0795, 0.0815]]));
  });

  it("takes no row of quotes for the deltas that its header lacks", async () => {
    expect(await refusalOf(quotesOf(sheet("tenor,ATM,RR,BF / 1M,80,10,5 / 1Y,80,10,5")))).toContain(
      "names no quote",
    );
  });

  const BODY = PLAIN.slice(1);
  it.each([
    ["tenors in the last column", PLAIN.map(([tenor, ...row]) => [...row, tenor])],
    [
      "basis points",
      [
        ["", "ATM", "25D RR (bp)", "25D BF (bps)"],
        ["1M", 8, -50, 20],
        ["1Y", 9, -60, 30],
      ],
    ],
    ["tenors across", transpose(PLAIN)],
    [
      "a header of two rows, across",
      transpose([["", ...HEADER.slice(1)], ["", "Mid", "Mid", "Mid"], ...BODY]),
    ],
    ["fractions", [HEADER, ["1M", 0.08, -0.005, 0.002], ["1Y", 0.09, -0.006, 0.003]]],
    ["text with units", [HEADER, ["1M", "8%", "-0.5%", "20bp"], ["1Y", "9 %", "−0,6%", "0.3%"]]],
    ["short headings", [["", "atmf", "RR25", "25dFly"], ...BODY]],
    [
      "long headings",
      [["Expiry", "At-the-money vol (%)", "25 Delta Risk Reversal", "25Δ Butterfly"], ...BODY],
    ],
    ["titles and notes", [["EURUSD ATM vols"], [], ...PLAIN, [], ["Source: a broker"]]],
    [
      "other columns",
      [
        ["", "Tenor", "Forward", ...HEADER.slice(1)],
        [0, "1M", 1.2, 8, -0.5, 0.2],
        [1, "1Y", 1.22, 9, -0.6, 0.3],
      ],
    ],
    [
      "months as bare numbers",
      [
        ["months", ...HEADER.slice(1)],
        [1, 8, -0.5, 0.2],
        [12, 9, -0.6, 0.3],
      ],
    ],
    ["an empty tenor and a repeat", [...PLAIN, ["2Y", "-", null, "#N/A"], ["12M", 9, -0.6, 0.3]]],
    [
      "blanks that arrive as 0",
      [[...HEADER, "10D RR", "10D BF", 0], ...BODY.map((row) => [...row, 0, 0, 0]), Array(7).fill(0)],
    ],
    [
      "vols by delta",
      [
        ["", "25C", "ATM", "25P"],
        ["1M", 7.95, 8, 8.45],
        ["1Y", 9, 9, 9.6],
      ],
    ],
  ])("is read with %s", async (_, table) => {
    expect(await quotesOf(table)).toEqual(close(await quotesOf(PLAIN)));
  });

  it.each([
    ["percents", ["", 10, 25, 50, 75, 90]],
    ["fractions", ["delta", 0.1, 0.25, 0.5, 0.75, 0.9]],
    ["text like days", ["", "10D", "25D", "50D", "75D", "90D"]],
    ["signs", ["", 10, 25, "ATM", -25, -10]],
    ["put deltas", ["put delta", 90, 75, 50, 25, 10]],
  ])("takes bare deltas as %s, either way round", async (_, edge) => {
    const body = fileOf("fx-by-delta").slice(1);
    const expected = close(await quotesOf(fileOf("fx-by-delta"), "delta=forward"));
    for (const table of [[edge, ...body], transpose([edge, ...body])])
      expect(await quotesOf(table, "delta=forward")).toEqual(expected);
  });

  it.each([
    [
      "bids and asks under merged cells",
      [
        ["", "ATM", "", "25D RR", "", "25D BF", ""],
        ["", "Bid", "Ask", "Bid", "Ask", "Bid", "Ask"],
        ["1M", 7.9, 8.1, -0.6, -0.4, 0.15, 0.25],
      ],
    ],
    [
      "mids and spreads",
      [
        ["", "ATM", "ATM", "25D RR", "25D RR", "25D BF", "25D BF"],
        ["", "Mid", "Spread", "Mid", "Spread", "Mid", "Spread"],
        ["1M", 8, 0.2, -0.5, 0.2, 0.2, 0.1],
      ],
    ],
    ["both sides in a cell", [HEADER, ["1M", "7.9/8.1", "-0.6 / -0.4", "0.15/0.25"]]],
  ])("keeps the spreads of %s", async (_, table) => {
    expect((await quotesOf(table)).slice(1).map((row) => row.slice(2, 5))).toEqual(
      close([
        [0.0845, 0.0825, 0.0865],
        [0.08, 0.079, 0.081],
        [0.0795, 0.0775, 0.0815],
      ]),
    );
  });

  it("takes a pegged currency's vols as percents when it says so", async () => {
    const [, , atm] = await quotesOf([
      ["tenor", "ATM (%)", "25D RR", "25D BF"],
      ["1Y", 1.2, -0.5, 0.2],
    ]);
    expect(atm[2]).toBe(0.012);
  });

  it.each([
    [[HEADER, ["1Y", 1.2, -0.5, 0.2]], /could be 1.2% or 120%/],
    [[HEADER, ["1Y", 0.08, -0.5, 0.2]], /"25D RR" at "1Y" is -0.5.*all as percents or all as fractions/],
    [[HEADER, ["1Y", "8%", -0.5, 0.2]], /the vols have a % sign/],
    [[HEADER, ["1Y", 8, -0.5, null]], /"25D BF" at "1Y" is missing/],
    [[HEADER, ["1Y", null, -0.5, 0.2], PLAIN[1]], /"ATM" at "1Y" is missing/],
    [[HEADER, ["1Y", 8, "x", 0.2]], /"25D RR" at "1Y" is "x", which is not a number/],
    [[HEADER, ["1Y", 8, -20, 0.2]], /25-delta call at "1Y" a vol of -1.8%/],
    [[HEADER, ["1Y", "8.1/7.9", 0, 0]], /out of order/],
    [[...PLAIN, ["12M", 10, 0, 0]], /"1Y" and "12M", which are one expiry/],
    [PLAIN.map((row) => row.slice(0, 3)), /no "25D BF"/],
    [fileOf("fx-by-delta").slice(1), /no deltas for a header/],
    [PLAIN.map((row) => row.slice(1)), /has no tenors/],
    [
      [
        ["", "25D Put", "ATM", "25D Cal"],
        ["1Y", 9, 8, 8],
      ],
      /"25D Cal", which names no quote/,
    ],
    [
      [
        ["", 25, "ATM", 25],
        ["1Y", 9, 8, 8],
      ],
      /they mean the same/,
    ],
    [
      [
        ["", "10P", "25P"],
        ["1Y", 5, 20],
      ],
      /wrong order/,
    ],
    [
      [
        ["", 10, 25],
        [1, 8, 8],
        [2, 8, 8],
      ],
      /both edges/,
    ],
    [
      [
        ["expiry", "strike", "vol"],
        [1, 1.2, 0.1],
      ],
      /no deltas for a header/,
    ],
  ])("is refused where it is unclear: %j", async (table, message) => {
    const refusal = await refusalOf(quotesOf(table));
    expect(refusal).toMatch(message);
    expect(refusal).toMatch(/^#VALUE!/);
  });
});

it("names the put that a ladder may mean, where no call has its delta", async () => {
  const ladder = [
    ["expiry", 10, 50, 90],
    ["1Y", 8.2, 8, 9],
  ];
  expect(await refusalOf(DELTAQUOTES(ladder, 1.2, 0.03, 0.01, "delta=adjusted spot"))).toMatch(
    /^#N\/A .*largest possible.*"10D Put"/,
  );
});
