import { describe, expect, it } from "vitest";
import { FDPRICE, IMPCURVE, LOCALVOL, OPTIONCHAIN } from "../../../functions/node";
import { readQuotedMarket } from "../../../functions/market/quotes";
import { transpose } from "../../../functions/tables/block";
import { forward } from "../../../src/market/market";
import { cboe, ROWS } from "../chains/layouts";

const toBlock = (value) => (value === null || Array.isArray(value) ? value : [[value]]);
const padded = (rows, blank = "") =>
  rows.map((row) =>
    Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, i) => row[i] ?? blank),
  );
const read = (table, ...market) => readQuotedMarket(padded(table), market.map(toBlock));

const LIST = [
  [0.25, 90, 0.2425],
  [0.25, 100, 0.21],
  [0.25, 110, 0.19],
  [1, 90, 0.235],
  [1, 100, 0.215],
  [1, 110, 0.2],
];
const QUOTES = LIST.map(([expiry, strike, vol]) => ({ expiry, strike, vol }));
const HEADER = ["expiry", "strike", "vol"];
const matrix = (corner, expiries = [0.25, 1], strikes = [90, 100, 110], write = (vol) => vol) => [
  [corner, ...expiries],
  ...strikes.map((strike, i) => [strike, write(LIST[i][2]), write(LIST[i + 3][2])]),
];
const percent = (vol) => Number((100 * vol).toFixed(4));
const TODAY = "today=2027-01-14 18:00";

describe("the expiries of quotes", () => {
  const daysOf = (table) => [
    ...new Set(
      read(table, 100, 0, null, "today=2027-01-14").quotes.map(({ expiry }) => Math.round(365 * expiry)),
    ),
  ];

  it.each([
    ["days, by the corner", matrix("Days", [30, 60]), [30, 60]],
    ["days, by a corner that orients too", transpose(matrix("days\\strike", [91, 182])), [91, 182]],
    ["months, by a title", [["Expiry (months)"], ...matrix("", [12, 24])], [365, 730]],
    ["years, whatever a title remarks", [["Mean of the last 30 days"], ...matrix("", [1, 2])], [365, 730]],
    ["overnight", matrix("", ["O/N", "1W"]), [1, 7]],
    ["third Fridays", transpose(matrix("", ["February-2027", "Jun 2027"])), [36, 155]],
    ["day first, where one date shows it", matrix("", ["05/03/2027", "18/06/2027"]), [50, 155]],
    [
      "month first, where one date shows it",
      [
        ["03/05/2027", 100, 0.2],
        ["06/18/2027", 100, 0.2],
      ],
      [50, 155],
    ],
  ])("are %s", (_, table, days) => expect(daysOf(table)).toEqual(days));

  it("are refused where they could be days or years, or in March or May", () => {
    expect(() => daysOf(matrix("", [30, 60]))).toThrow(/is 60, which could be days, months or years/);
    expect(() => daysOf(matrix("", ["05/03/2027", "04/06/2027"]))).toThrow(/2027-05-03 or 2027-03-05/);
  });
});

describe("the quotes argument", () => {
  it("takes the forwards beside a matrix, and passes over the dates beside its tenors", () => {
    const [edge, ...vols] = matrix("Tenor", ["3M", "1Y"]);
    const table = transpose([edge, ["Exp Date", 46492, 46766], ["Imp Fwd", 100.5, 101], ...vols]);
    const { quotes, carry } = read(table, 100, 0.03);
    expect(quotes).toEqual(QUOTES);
    expect([forward(carry, 0.25), forward(carry, 1)]).toEqual([
      expect.closeTo(100.5, 9),
      expect.closeTo(101, 9),
    ]);
  });

  it("takes the middle of a bid vol and an ask vol where there is no other", () => {
    const table = [
      ["expiry", "strike", "bid vol", "ask vol"],
      [1, 100, 12.5, 37.5],
      [1, 110, "", 30],
    ];
    expect(read(table, 100, 0).quotes).toEqual([
      { expiry: 1, strike: 100, vol: 0.25, bidVol: 0.125, askVol: 0.375 },
    ]);
  });

  it.each(
    Object.entries({
      "a bare list": LIST,
      "a bare list across the sheet": transpose(LIST),
      "a list in any order, with repeats": [...LIST, ...LIST].reverse(),
      "a list under headers in another order": [
        ["Implied Vol", "note", "K", "Maturity (years)"],
        ...LIST.map(([t, k, v]) => [v, "x", k, t]),
      ],
      "a headed list across the sheet": transpose([HEADER, ...LIST]),
      "a list under a title, with blank rows and a footer": [
        ["Vols", "at the close"],
        [],
        HEADER,
        ...LIST.slice(0, 2),
        [0, 0, 0],
        ...LIST.slice(2),
        ["Source: desk"],
      ],
      "a bare list under a title": [["Vols at the close"], ...LIST, [null, null, null]],
      "a list in percents": LIST.map(([t, k, v]) => [t, k, percent(v)]),
      "a list as text with decimal commas": LIST.map(([t, k, v]) =>
        [t, k.toFixed(3), `${percent(v)} %`].map((cell) => String(cell).replace(".", ",")),
      ),
      "a list by moneyness": [
        ["months", "moneyness", "IV"],
        ...LIST.map(([t, k, v]) => [12 * t, k / 100, v]),
      ],
      "a list with gaps": [HEADER, ...LIST, [1, 120, { code: "#N/A" }], [1, 130, "-"], [1, 140, 0]],
      "a list with an expiry that has passed": [HEADER, ["2026-12-18", 100, 0.3], ...LIST],
      "a matrix with a blank corner": matrix(""),
      "a matrix with 0 in its corner": matrix(0),
      "a matrix of strikes across": transpose(matrix("vol")),
      "a matrix by tenors, in percents": transpose(matrix("", ["3M", "1Y"], undefined, percent)),
      "a matrix by dates": matrix(null, ["2027-04-16", 46766.75]),
      "a matrix by percents of the spot": matrix("", undefined, ["90%", "ATM", "110%"]),
      "a matrix by moneyness in percent": transpose(matrix("moneyness")),
      "a matrix by moneyness, said in its title": [
        ["Vols by moneyness"],
        ...matrix("K\\T", undefined, [0.9, 1, 1.1]),
      ],
      "a matrix set in from its title": [
        ["Surface", "", 46401],
        [],
        ...matrix("").map((row) => ["", ...row]),
        ["in percent"],
      ],
      "a matrix with a column for expiry 0": matrix("implied K\\T").map(([first, ...rest], i) => [
        first,
        i ? { code: "#N/A" } : 0,
        ...rest,
      ]),
      "a matrix whose first strike has no vols": [matrix("")[0], [80], ...matrix("").slice(1)],
    }),
  )("reads %s", (_, table) => {
    expect(read(table, 100, 0.03, null, TODAY).quotes).toEqual(QUOTES);
  });

  it("lets each expiry have its own strikes", () => {
    const ragged = matrix("");
    ragged[1][1] = ragged[3][2] = "";
    expect(read(ragged, 100, 0).quotes).toEqual(QUOTES.slice(1, 5));
  });

  it("goes by the corner where both axes span the spot", () => {
    const table = [
      ["", 0.5, 2],
      [0.9, 0.1, 0.11],
      [1.2, 0.12, 0.13],
    ];
    const withCorner = (corner) => [[corner, 0.5, 2], ...table.slice(1)];
    expect(read(withCorner("K\\T"), 1, 0).quotes[0]).toEqual({ expiry: 0.5, strike: 0.9, vol: 0.1 });
    expect(read(withCorner("t \\ k"), 1, 0).quotes[0]).toEqual({ expiry: 0.9, strike: 0.5, vol: 0.1 });
    expect(() => read(table, 1, 0)).toThrow(/down or across.*K\\T/);
  });

  it("keeps bid and ask vols, in the unit of the vols, and weights", () => {
    const table = [
      [...HEADER, "Bid Vol", "ask_vol", "weight"],
      [1, 100, 20, 19.5, 20.5, 2],
      [1, 110, 19, "", 0, 0.5],
    ];
    expect(read(table, 100, 0).quotes).toEqual([
      { expiry: 1, strike: 100, vol: 0.2, bidVol: 0.195, askVol: 0.205, weight: 2 },
      { expiry: 1, strike: 110, vol: 0.19, weight: 0.5 },
    ]);
  });

  it.each([
    [/spot is missing/, LIST],
    [/rate is missing/, LIST, 100],
    [/from 90 to 110, nowhere near the spot, 2772/, LIST, 2772, 0],
    [/nowhere near the spot.*moneyness/, LIST.map(([t, k, v]) => [t, k / 100, v]), 100, 0],
    [/exactly the columns expiry, strike and vol/, LIST.map((row) => [...row, 1]), 100, 0],
    [/no column headed "vol"/, [["expiry", "strike", "price"], ...LIST], 100, 0],
    [
      /both "vol" and "IV"/,
      [
        [...HEADER, "IV"],
        [1, 100, 0.2, 0.2],
      ],
      100,
      0,
    ],
    [/vol in row 7 of quotes is 22, but the median/, [...LIST, [1, 120, 22]], 100, 0],
    [/vol in row 7 of quotes is -0.2/, [...LIST, [1, 120, -0.2]], 100, 0],
    [/vol in row 7 of quotes is the error #DIV\/0!/, [...LIST, [1, 120, { code: "#DIV/0!" }]], 100, 0],
    [/strike in row 8 of quotes is blank/, [HEADER, ...LIST, [1, 0, 0.2]], 100, 0],
    [/expiry in row 8 of quotes is 0/, [HEADER, ...LIST, [0, 100, 0.2]], 100, 0],
    [/looks like a date.*today=/, [[46500, 100, 0.2]], 100, 0],
    [
      /other strikes are percents/,
      [
        [1, "90%", 0.2],
        [1, 100, 0.2],
      ],
      100,
      0,
    ],
    [
      /weight in row 3/,
      [
        [...HEADER, "weight"],
        [1, 90, 0.2, 1],
        [1, 100, 0.2, 0],
      ],
      100,
      0,
    ],
    [
      /above its ask vol/,
      [
        [...HEADER, "bid vol", "ask vol"],
        [1, 100, 0.2, 0.21, 0.19],
      ],
      100,
      0,
    ],
    [/"local S\\t" in its corner/, matrix("local S\\t"), 100, 0],
    [/"call K\\T" in its corner/, matrix("call K\\T"), 100, 0],
    [/expiry of quotes is "Jun-27"/, matrix("K\\T", ["Jun-27", "Sep-27"]), 100, 0],
    [/quotes is blank/, [[0, ""]], 100, 0],
  ])("says %s", (message, ...args) => {
    expect(() => read(...args)).toThrow(message);
  });

  it("serves as a vol under the corner implied, either way round", async () => {
    const price = (vol) => FDPRICE("down-and-out call", 100, 100, 1, 0.03, vol, 0.01, null, 85);
    const fitted = await price(await LOCALVOL(LIST, 100, 0.03, 0.01));
    for (const table of [
      matrix("implied"),
      transpose(matrix("Implied T\\K")),
      [["implied expiry", "strike", "vol"], ...LIST],
    ]) {
      expect(await price(table)).toEqual([[expect.closeTo(fitted[0][0], 9)]]);
    }
  });
});

describe("the market of a quote table", () => {
  const expectForwards = (carry) => {
    for (const row of ROWS) expect(forward(carry, row.days / 365) / row.forward).toBeCloseTo(1, 7);
  };

  it("comes from the columns of a chain's quotes, whatever else is given", async () => {
    const quotes = await OPTIONCHAIN(cboe());
    expectForwards(read(quotes).carry);
    expectForwards(read(quotes, 199, 0.01).carry);
    expectForwards(
      read(quotes, 0, "", null, null, [
        [0.2, 1.5, 0],
        [0.6, 1, 0.01],
      ]).carry,
    );
    expect(read(quotes, 199, 0.01).carry).toMatchObject({ spot: 199, rate: 0.01 });
  });

  it("takes the nearest forward, discounted, for a missing spot", () => {
    const table = [
      [...HEADER, "forward"],
      [0.5, 100, 0.2, 102],
      [1, 100, 0.2, 103],
    ];
    expect(read(table, null, 0.04).carry.spot).toBeCloseTo(102 * Math.exp(-0.02), 12);
  });

  it("refuses forwards that are over 0.25% from those of the arguments", async () => {
    const quotes = await OPTIONCHAIN(cboe());
    expect(read(quotes, 200, 0.04, 0.017).carry.yield).toBe(0.017);
    expect(() => read(quotes, 200, 0.04, 0.018)).toThrow(/forward 204\.67.*IMPCURVE/);
  });
});

describe("IMPCURVE", () => {
  it("gives the rate and the yield behind a chain", async () => {
    const [header, ...rows] = await IMPCURVE(await OPTIONCHAIN(cboe()));
    expect(header).toEqual(["expiry", "rate", "yield"]);
    expect(rows).toEqual(
      [36, 155, 337].map((days) => [days / 365, expect.closeTo(0.04, 5), expect.closeTo(0.015, 5)]),
    );
  });

  it("serves as both rate and yield, and gives back the forwards net of dividends", async () => {
    const dividends = [
      [0.05, 1.2],
      [0.3, 1.2],
      [0.55, 1.3],
    ];
    const curve = await IMPCURVE(await OPTIONCHAIN(cboe()), null, null, null, dividends);
    const { days, strike, call, put } = ROWS[22];
    const [[c, p]] = await FDPRICE(
      [["call", "put"]],
      200,
      strike,
      days / 365,
      curve,
      0.2,
      curve,
      null,
      null,
      dividends,
    );
    expect(c - p).toBeCloseTo(call.price - put.price, 3);
  });

  it("needs forwards, and dividends that leave one", async () => {
    await expect(IMPCURVE(LIST, 100, 0)).rejects.toThrow(/no forwards.*OPTIONCHAIN/);
    await expect(IMPCURVE(await OPTIONCHAIN(cboe()), null, null, null, [[1e-4, 500]])).rejects.toThrow(
      /dividends/,
    );
  });
});
