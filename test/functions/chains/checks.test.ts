import { describe, expect, it } from "vitest";
import { OPTIONCHAIN } from "../../../functions/node";
import { modelRows } from "../../support/chain-model";
import { cboe, iso, letter, long, MODEL, plain, ROWS } from "./layouts";
import { atTheMoney, refusalOf, reportOf, reworded } from "./support";

const near = (value, digits) => expect.closeTo(value, digits);
const HEADER = ["days", "strike", "call bid", "call ask", "put bid", "put ask"];
const inCents = ({ price }) => [
  Math.max(Math.floor(100 * price - 2), 0) / 100,
  Math.ceil(100 * price + 2) / 100,
];
/** With no symbols, and so no sign of its style but its prices. */
const bare = (model) => [
  HEADER,
  ...modelRows({ ...MODEL, ...model }).map(({ days, strike, call, put }) => [
    days,
    strike,
    ...inCents(call),
    ...inCents(put),
  ]),
];

describe("the style of a chain with no symbols", () => {
  const MARKETS = [
    [0.05, 0],
    [0.05, 0.03],
    [0.002, 0.03],
    [-0.005, 0.025],
  ];
  it.each(["european", "american"].flatMap((style) => MARKETS.map((market) => [style, ...market])))(
    "shows in the prices as %s, at rate %d and yield %d",
    async (style, rate, income) => {
      const chain = bare({ style, rate, yield: income, days: [337] });
      expect(await atTheMoney(chain, 200)).toMatchObject({ style, rate: near(rate, 2) });
    },
  );

  it("shows as American options on a future, which is then the spot", async () => {
    const chain = bare({ style: "american", rate: 0.05, yield: 0.05, days: [337] });
    expect(await atTheMoney(chain)).toMatchObject({
      style: "american",
      spot: near(200, 1),
      rate: near(0.05, 2),
    });
  });

  it("stays European under a wrong rate, which is doubted", async () => {
    const report = await reportOf(bare({ rate: 0.01 }), 200, 0.06);
    expect(report("style")[0][0]).toBe("european");
    expect(report("doubt")).toContainEqual(["rate", expect.stringMatching(/the rate used is 6%/)]);
  });

  it("is asked for if the prices can't show it, unless it hardly matters", async () => {
    const outside = (days) => [
      ["days", "strike", "type", "bid", "ask"],
      ...modelRows({ ...MODEL, days: [days], yield: 0 }).map((row) => {
        const side = row.strike < row.forward ? "put" : "call";
        return [days, row.strike, side, row[side].bid, row[side].ask];
      }),
    ];
    expect(await refusalOf(outside(700), 200, 0.04)).toMatch(/"style=american" or "style=european"/);
    expect(await refusalOf(outside(700), 200, 0.04, "style=european")).toBe("");
    expect((await reportOf(outside(9), 200, 0.04))("doubt")).toContainEqual(["style", expect.any(String)]);
  });
});

describe("the rate of a chain", () => {
  it.each([-0.05, 0.4])("is asked for where parity gives %d, and taken if it is given", async (rate) => {
    const chain = cboe(modelRows({ ...MODEL, rate, yield: rate }));
    expect(await refusalOf(chain)).toMatch(/^rate is missing, and the quotes imply/);
    expect(await atTheMoney(chain, null, rate)).toMatchObject({ forward: near(200, 4) });
  });

  it("is asked for where a day's discounting is lost in the ticks", async () => {
    const chain = bare({ days: [1], strikesAt: () => [197, 198, 199, 200, 201, 202, 203] });
    expect(await refusalOf(chain, 200)).toMatch(/^rate is missing, and the quotes fix it only to within/);
  });

  it.each([
    ["interest rate", 0.04],
    ["Rate (%)", 4],
    ["risk-free rate", "4%"],
  ])("is the file's, under %s, where parity barely fixes it", async (heading, cell) => {
    const chain = bare({ days: [1], strikesAt: () => [197, 198, 199, 200, 201, 202, 203] });
    expect(
      await atTheMoney(
        chain.map((row, i) => [...row, i ? cell : heading]),
        200,
      ),
    ).toMatchObject({ rate: 0.04 });
  });

  it("follows the terms' basis, and is 0 on a margined future", async () => {
    expect((await atTheMoney(cboe(), null, 0.04, "rate basis=annual")).rate).toBeCloseTo(Math.log(1.04), 12);
    const chain = plain(modelRows({ ...MODEL, rate: 0, yield: 0 }));
    expect(await atTheMoney(chain, null, 0.04, "underlying=margined future")).toMatchObject({
      rate: 0,
      spot: near(200, 4),
    });
    expect(await refusalOf(chain, null, null, "underlying=future", [[0.1, 1]])).toMatch(/dividends is given/);
  });
});

describe("a chain's own implied vols", () => {
  const withVols = (date) => [
    ["date", "expiry", "strike", "type", "bid", "ask", "IV"],
    ...long(modelRows({ ...MODEL, days: [15, 36, 64] }), (row, side, { bid, ask }) => [
      ...[date, iso(row.days), row.strike, side, bid, ask, 100 * row.vol],
    ]),
  ];

  it("show that its date is wrong, which is a doubt only if the caller insists", async () => {
    expect((await reportOf(withVols(iso(0))))("doubt")).toEqual([]);
    expect(await refusalOf(withVols(iso(-14)))).toMatch(/about 14 days after.*"today="/);
    const report = await reportOf(withVols(iso(-14)), null, null, `today=${iso(-14)}`);
    expect(report("doubt")).toEqual([
      ["implied vols", expect.stringMatching(/as if 15 days were left and not 29/)],
    ]);
  });

  it("cast no doubt on its date where only a far expiry's differ", async () => {
    const chain = withVols(iso(0)).map((row) =>
      row[1] === iso(64) ? [...row.slice(0, -1), 0.8 * row[6]] : row,
    );
    expect((await reportOf(chain))("doubt")).toEqual([
      ["implied vols", expect.stringMatching(/at 1 of 3 expiries.*nearest expiries agree/)],
    ]);
  });
});

describe("a chain's roots", () => {
  const withNames = (...columns) =>
    plain().map((row, i) => [...row, ...columns.map(([heading, name]) => (i ? name(row, i) : heading))]);
  const oldRoot = ([, , strike]) => (strike < 200 ? "SPB" : "SXY");

  it("may be unlike, where they are each option's code or another column names one underlying", async () => {
    const code = (row, i) => `${oldRoot(row)}.${String.fromCharCode(65 + (i % 26), 65 + Math.floor(i / 26))}`;
    const clean = await OPTIONCHAIN(plain());
    expect(await OPTIONCHAIN(withNames(["symbol", code]))).toEqual(clean);
    expect(await OPTIONCHAIN(withNames(["root", oldRoot], ["secid", () => 108105]))).toEqual(clean);
    expect(await refusalOf(withNames(["root", oldRoot]))).toMatch(/"SPB" and "SXY"/);
  });
});

describe("a chain with junk for bids and asks", () => {
  it("is read from its marks", async () => {
    const chain = [
      ["days", "strike", "type", "bid", "ask", "mark"],
      ...long(ROWS, (row, side, { price }) => {
        const junk = 1 + ((row.strike * (side === "call" ? 7 : 11)) % 13);
        return [row.days, row.strike, letter(side), junk, 3 * junk, price];
      }),
    ];
    expect(await atTheMoney(chain)).toMatchObject({
      forward: near(ROWS[0].forward, 4),
      vol: near(ROWS[4].vol, 4),
    });
    expect(await refusalOf(reworded(chain, "mark", "other"))).toMatch(/"bid" and "ask"/);
  });
});
