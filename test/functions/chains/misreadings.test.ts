import { describe, expect, it } from "vitest";
import { OPTIONCHAIN } from "../../../functions/node";
import { modelRows } from "../../support/chain-model";
import { iso, long, MODEL, plain, ROWS } from "./layouts";
import { atTheMoney, download, refusalOf, reportOf, reworded } from "./support";

const TODAY = `today=${iso(0)}`;
const PRICES = ["strike", "call bid", "call ask", "put bid", "put ask"];
const pricesOf = ({ strike, call, put }) => [strike, call.bid, call.ask, put.bid, put.ask];
const compact = (days) => iso(days).replaceAll("-", "");
const symbolOf = ({ days, strike }, side) => `SPX${compact(days).slice(2)}${side[0].toUpperCase()}${strike}`;
const foreign = (rows) => [rows[0].map((_, i) => `ж${String.fromCharCode(0x430 + i)}`), ...rows];
const hintFor = async (chain) => /they are "(.*?)"/.exec(await refusalOf(chain))[1];
const FIRST = ROWS.filter(({ days }) => days === ROWS[0].days);
const ONE_EXPIRY = `${TODAY}; expiry=${iso(FIRST[0].days)}`;

describe("rows under one expiry", () => {
  it("are refused if they repeat their strikes at different prices", async () => {
    expect(await refusalOf([PRICES, ...ROWS.map(pricesOf)], null, null, ONE_EXPIRY)).toMatch(
      /strikes at different prices.*several expiries.*"expiry column="/,
    );
  });

  it("may repeat them at older and wider prices, where each row has its date", async () => {
    const [header, ...rows] = plain(FIRST);
    const older = (width) => rows.map((row) => row.with(4, 1.2 * row[5]).with(5, 1.2 * row[5] + width));
    expect(await OPTIONCHAIN([header, ...older(0.5), ...rows])).toEqual(await OPTIONCHAIN(plain(FIRST)));
    expect(await refusalOf([header, ...older(0.04), ...rows])).toMatch(/quoted at several times/);
  });

  it("may repeat them so under a second line that names the same expiry, but not under one that names none", async () => {
    const line = [`Expiry: ${iso(FIRST[0].days)}`, null, null, null, null];
    const chain = [PRICES, line, ...FIRST.map(pricesOf)];
    const older = FIRST.map(pricesOf).map(([strike, , call, , put]) => [
      strike,
      1.2 * call,
      1.2 * call + 0.5,
      1.2 * put,
      1.2 * put + 0.5,
    ]);
    expect(await OPTIONCHAIN([...chain, line, ...older], null, null, TODAY)).toEqual(
      await OPTIONCHAIN(chain, null, null, TODAY),
    );
    for (const between of [[], [line.with(0, "следующий месяц")]])
      expect(await refusalOf([...chain, ...between, ...older], null, null, TODAY)).toMatch(
        /several expiries/,
      );
  });

  it("may repeat them at prices that overlap", async () => {
    const wider = FIRST.map(pricesOf).map((row) => row.with(2, row[2] + 0.05).with(4, row[4] + 0.05));
    const chain = [PRICES, ...FIRST.map(pricesOf)];
    expect(await OPTIONCHAIN([...chain, ...wider], null, null, ONE_EXPIRY)).toEqual(
      await OPTIONCHAIN(chain, null, null, ONE_EXPIRY),
    );
  });
});

describe("calls beside puts", () => {
  it.each([
    ["type", (_, side) => side],
    ["symbol", symbolOf],
  ])("lose only the row whose %s is odd, and count it", async (heading, mark) => {
    const toRow = (row, right) => [
      mark(row, "call"),
      row.call.price,
      row.strike,
      mark(row, right),
      row.put.price,
    ];
    const chain = [[heading, "Last", "Strike", heading, "Last"], ...FIRST.map((row) => toRow(row, "put"))];
    const odd = chain.toSpliced(1, 0, toRow({ ...FIRST[0], strike: 500 }, "call"));
    expect(await OPTIONCHAIN(odd, 200, 0.04, ONE_EXPIRY)).toEqual(
      await OPTIONCHAIN(chain, 200, 0.04, ONE_EXPIRY),
    );
    expect((await reportOf(odd, 200, 0.04, ONE_EXPIRY))("quotes dropped")).toContainEqual([
      2,
      expect.stringMatching(/a call among the puts/),
    ]);
  });
});

describe("a narrow screen with no sign of its style", () => {
  it.each([
    [5, 8],
    [5, 9],
    [4, 8],
  ])("is American, at its true forward and rate, on lines %d to %d", async (from, to) => {
    const chain = download("omon-american-stock").filter((_, i) => i < 3 || (i >= from && i < to));
    const { style, forward, rate } = await atTheMoney(chain, 200);
    expect(style).toBe("american");
    expect(Math.abs(forward - 210.31)).toBeLessThan(0.1);
    expect(rate).toBeCloseTo(0.05, 2);
  });

  it("is asked about where the bend is slight and it has no vols of its own", async () => {
    const chain = download("omon-american-stock").filter((_, i) => i < 3 || (i >= 4 && i < 8));
    expect(await refusalOf(reworded(chain, "IVM", "other"), 200)).toMatch(/"style=american"/);
  });

  it.each([
    [200, [190, 200, 210]],
    [200, [180, 190, 200, 210, 220]],
    [null, [180, 190, 200, 210, 220]],
  ])(
    "is not taken as European where the yield is the rate, at spot %s and strikes %j",
    async (spot, strikes) => {
      const model = { ...MODEL, style: "american", rate: 0.05, yield: 0.05, days: [365] };
      const inCents = (row) =>
        pricesOf(row).map((price, i) => (i % 2 ? Math.floor : Math.ceil)(100 * price) / 100);
      const chain = [PRICES, ...modelRows({ ...model, strikesAt: () => strikes }).map(inCents)];
      expect(await refusalOf(chain, spot, null, "expiry=365D")).toMatch(
        /"style=american".*"underlying=future"/,
      );
      expect(
        await atTheMoney(chain, spot, null, "expiry=365D; style=american; underlying=future"),
      ).toMatchObject({
        rate: expect.closeTo(0.05, 2),
        forward: expect.closeTo(200, 1),
      });
    },
  );

  it.each([91, 367])("is read with no question if it is European, at %d days", async (days) => {
    const rows = modelRows({ ...MODEL, rate: 0.05, days: [days], strikesAt: () => [180, 190, 200] });
    expect(await atTheMoney([PRICES, ...rows.map(pricesOf)], 200, null, `expiry=${days}D`)).toMatchObject({
      style: "european",
      rate: expect.closeTo(0.05, 4),
    });
  });
});

describe("the terms that are suggested", () => {
  it.each([
    ["20270618", (days) => Number(compact(days))],
    ["serial numbers", (days) => 46401 + days],
  ])("name a column of expiries written as %s", async (_, dateOf) => {
    const chain = foreign(ROWS.map((row) => [dateOf(row.days), ...pricesOf(row)]));
    expect(await OPTIONCHAIN(chain, null, null, `${TODAY}; ${await hintFor(chain)}`)).toEqual(
      await OPTIONCHAIN(plain()),
    );
  });

  it.each([
    ["a last price", ({ bid, ask }) => [ask + 0.07, 7, bid, ask], "bid column=5; ask column=6"],
    ["a mark", ({ bid, ask, price }) => [bid, price, ask], "bid column=3; ask column=5"],
  ])("don't take %s for a bid or an ask", async (_, cellsOf, terms) => {
    expect(
      await hintFor(foreign(long(FIRST, (row, side, quote) => [row.strike, side, ...cellsOf(quote)]))),
    ).toContain(terms);
  });

  it("name a column of symbols", async () => {
    const beside = ROWS.map((row) =>
      ["call", "put"].flatMap((side) => [symbolOf(row, side), row[side].bid, row[side].ask]),
    );
    const tall = long(ROWS, (row, side, { bid, ask }) => [symbolOf(row, side), bid, ask]);
    for (const chain of [beside, tall].map(foreign)) {
      const terms = await hintFor(chain);
      expect(terms).toMatch(/^symbol column=1/);
      expect(await OPTIONCHAIN(chain, null, null, `${TODAY}; ${terms}`)).toEqual(await OPTIONCHAIN(plain()));
    }
  });

  it("read a chain whose types are K and S, which are not its headings", async () => {
    const chain = foreign(
      long(ROWS, (row, side, { bid, ask }) => [
        iso(row.days),
        side === "call" ? "K" : "S",
        row.strike,
        bid,
        ask,
      ]),
    );
    expect(await OPTIONCHAIN(chain, null, null, `${TODAY}; ${await hintFor(chain)}`)).toEqual(
      await OPTIONCHAIN(plain()),
    );
  });
});

describe("a message", () => {
  it("names the spot, where only that gives the forwards and the file's vols differ", async () => {
    const calls = [
      ["days", "strike", "type", "bid", "ask", "IV"],
      ...FIRST.map(({ days, strike, call, vol }) => [days, strike, "call", call.bid, call.ask, vol]),
    ];
    expect((await reportOf(calls, 204, 0.04, "style=european"))("doubt")).toContainEqual([
      "implied vols",
      expect.stringMatching(/Check the spot, 204/),
    ]);
  });

  it("asks for the rate and the style together, where parity's rate is too low for Europeans", async () => {
    const rows = modelRows({
      ...MODEL,
      rate: -0.02,
      yield: 0,
      days: [337],
      strikesAt: () => [190, 200, 210],
    });
    expect(
      await refusalOf([PRICES, ...rows.map(pricesOf)], 200, null, "expiry=337D; style=european"),
    ).toMatch(/Give the rate, and add "style=american"/);
  });
});
