import { describe, expect, it } from "vitest";
import { callFunction } from "../../../functions/worksheet/call";
import { inPlaceEngine } from "../../../functions/engine/in-place";
import {
  BSGREEKS,
  BSPRICE,
  EXERCISEBOUNDARY,
  FDGREEK,
  FDGREEKS,
  FDGRID,
  FDPRICE,
  FDSTRATEGY,
  IMPVOL,
} from "../../../functions/node";
import { transpose } from "../../../functions/tables/block";
import { BLANKS, column, DIV0, option, recordingEngine, refusalOf, row, valueOf } from "../../support/calls";

const near = (value, digits = 3) => expect.closeTo(value, digits);
const error = (text) => ({ code: "#VALUE!", message: expect.stringContaining(text) });

describe("broadcasting", () => {
  it("makes a grid of a column against a row, with each cell as it is alone", async () => {
    const [strikes, expiries] = [
      [90, 110],
      ["3M", 1, 2],
    ];
    const grid = await FDPRICE(...option({ strike: column(...strikes), expiry: row(...expiries) }));
    const alone = strikes.map((strike) =>
      Promise.all(expiries.map((expiry) => valueOf(FDPRICE(...option({ strike, expiry }))))),
    );
    expect(grid).toEqual(await Promise.all(alone));
  });

  it("lets a bad element spoil its own cell only", async () => {
    const book = { type: column("call", "cal", "put", "put"), spot: column(100, 100, DIV0, 100) };
    expect(await FDPRICE(...option(book))).toEqual(
      column(near(9.4134), error("type"), error("spot is the error #DIV/0!"), near(6.458)),
    );
  });

  it.each(BLANKS)("gives empty text where the type or the strike is %j", async (blank) => {
    const book = {
      type: column(blank, "call", "call"),
      strike: column(100, blank, 100),
      vol: column(blank, blank, 0.2),
    };
    expect(await FDPRICE(...option(book))).toEqual(column("", "", near(9.4134)));
    expect((await FDGREEKS(...option(book)))[1]).toEqual(Array(7).fill(""));
  });

  it.each(BLANKS)("never prices with a spot, a vol or a price of %j", async (blank) => {
    expect(await FDPRICE(...option({ spot: blank }))).toEqual([[error("spot is blank")]]);
    expect(await FDPRICE(...option({ vol: blank }))).toEqual([[error("vol is blank")]]);
    expect(await IMPVOL(...option({ vol: blank }))).toEqual([[error("price is blank")]]);
  });

  it("refuses ranges that do not line up, and names both", async () => {
    await expect(FDPRICE(...option({ strike: column(90, 100, 110), vol: column(0.2, 0.3) }))).rejects.toThrow(
      "strike is 3 × 1 cells and vol is 2 × 1 cells",
    );
  });

  it("keeps a book in order across the engine's chunks", async () => {
    const spots = Array.from({ length: 4500 }, (_, i) => 101 + i);
    const type = spots.map((spot) => [spot % 7 === 0 ? "" : "call"]);
    const payoffs = await FDPRICE(...option({ type, spot: column(...spots), expiry: 0 }));
    expect(payoffs.flat()).toEqual(spots.map((spot) => (spot % 7 === 0 ? "" : spot - 100)));
  });

  it("reads an option's own cells only when the engine asks for it", async () => {
    let reads = 0;
    const strikes = Array.from({ length: 1000 }, () => Object.defineProperty([0], 0, { get: () => ++reads }));
    const engine = { map: async (kind, count) => Array(count).fill(reads) };
    expect((await callFunction("FDPRICE", option({ strike: strikes }), engine))[0]).toEqual([0]);
  });
});

describe("the Greeks", () => {
  // Black–Scholes for the plain call, in which d1 = 0.25 and d2 = 0.05.
  const density = Math.exp(-(0.25 ** 2) / 2) / Math.sqrt(2 * Math.PI);
  const rho = 100 * Math.exp(-0.03) * 0.5199388058;
  const theta = -10 * density - 0.03 * rho;
  const greeks = [59.87063257 - rho, 0.5987063257, density / 20, theta / 365, density, rho / 100];

  it("come per day and per 1% in FDGREEKS and BSGREEKS", async () => {
    expect((await BSGREEKS(...option()))[1]).toEqual(greeks.map((value) => near(value, 7)));
    expect((await FDGREEKS(...option()))[1]).toEqual([...greeks.map((value) => near(value)), near(0)]);
  });

  it("come per year and per 1.00 under their bare names", async () => {
    expect(await FDGREEK(row("Theta", " VEGA ", "rho", "vega / 1%", "vanna", "volga"), ...option())).toEqual(
      row(
        ...[theta, 100 * density, rho, density, -density / 4, 6.25 * density].map((value) => near(value, 2)),
      ),
    );
  });

  it("list a grid of options in reading order", async () => {
    const grid = option({ strike: column(90, 110), expiry: row(1, 2) });
    const [, ...rows] = await BSGREEKS(...grid);
    expect(rows.map(([price]) => price)).toEqual(
      (await BSPRICE(...grid)).flat().map((price) => near(price, 12)),
    );
  });

  it.each([
    [
      "a row against a column",
      row("delta", "vega/1%", "vega"),
      column(90, 110),
      ["delta,vega", "delta,vega"],
    ],
    ["a column against a row", column("delta", "rho"), row(90, 110), ["delta,rho", "delta,rho"]],
    ["a column beside a column", column("delta", "", "rho"), column(90, 100, 110), ["delta", "rho"]],
    [
      "a block against a row",
      [
        ["delta", "rho"],
        ["gamma", "rho"],
      ],
      row(90, 110),
      ["delta,gamma", "rho"],
    ],
  ])("solve each option once, for just its measures, in %s", async (_, measure, strike, expected) => {
    const { engine, inputs } = recordingEngine();
    await callFunction("FDGREEK", [measure, ...option({ strike })], engine);
    expect(inputs.map(({ measures }) => measures.join())).toEqual(expected);
  });

  it("spoil only the cells of a misspelt measure", async () => {
    expect(await FDGREEK(row("delta", "gama", ""), ...option())).toEqual(
      row(near(greeks[1]), error('"gamma"?'), ""),
    );
  });
});

describe("IMPVOL", () => {
  it("broadcasts prices, and gives #N/A with the bound where no vol exists", async () => {
    const price = await valueOf(BSPRICE(...option()));
    expect(await IMPVOL(...option({ vol: row(price, 1) }))).toEqual(
      row(near(0.2, 12), { code: "#N/A", message: expect.stringContaining("2.955") }),
    );
  });

  it("passes the solver on", async () => {
    const { engine, inputs } = recordingEngine();
    await callFunction("IMPVOL", option({ vol: 9, settings: "solver=IQI" }), engine);
    expect(inputs).toMatchObject([{ price: 9, solver: "iqi" }]);
  });
});

describe("FDGRID", () => {
  it("has spots down and times across, from the price today to the payoff", async () => {
    const later = await valueOf(BSPRICE(...option({ spot: 110, expiry: 0.5 })));
    expect(await FDGRID(column(0, "6M", 1), ...option({ spot: row(110, "", 100) }))).toEqual([
      ["value S\\t", 0, 0.5, 1],
      [110, expect.any(Number), near(later), near(10)],
      [100, near(9.4134), expect.any(Number), near(0)],
    ]);
  });

  it("shows the solver's own nodes for one spot", async () => {
    const settings = "scheme=cn; grid=uniform; smin=0; smax=200; spacesteps=8";
    const [, ...rows] = await FDGRID(0, ...option({ settings }));
    expect(rows.map(([spot]) => spot)).toEqual(
      [0, 25, 50, 75, 100, 125, 150, 175, 200].map((spot) => near(spot, 9)),
    );
  });

  it("refuses a time after expiry, and more than one option", async () => {
    expect(await refusalOf(FDGRID(2, ...option()))).toContain("times has 2, which is after expiry");
    expect(await refusalOf(FDGRID(0, ...option({ strike: row(90, 100) })))).toContain(
      "FDGRID takes one option",
    );
  });
});

describe("EXERCISEBOUNDARY", () => {
  it("leaves the lower end of a put's range open", async () => {
    const [header, ...rows] = await EXERCISEBOUNDARY(...option({ type: "american put" }));
    expect(header).toEqual(["time", "lower", "upper"]);
    expect(rows.length).toBeGreaterThan(5);
    for (const [time, lower, upper] of rows) {
      expect([time >= 0 && time <= 1, lower, upper > 60 && upper <= 100]).toEqual([true, "", true]);
    }
  });

  it("refuses a European", async () => {
    expect(await refusalOf(EXERCISEBOUNDARY(...option()))).toMatch(/^#VALUE! type .*"american"/);
  });
});

describe("FDSTRATEGY", () => {
  const legs = [
    [1, "call", 90, 1],
    [-2, "call", 100, 1],
    [1, "call", 110, 1],
  ];
  const strategy = (block, spot = 100, vol = 0.2) => FDSTRATEGY(block, spot, 0.03, vol);

  it("scales each leg by its quantity and sums them, with errors that never cancel", async () => {
    const [, ...each] = await FDGREEKS(...option({ strike: column(90, 100, 110) }));
    const [, ...rows] = await strategy(legs);
    expect(rows.map(([label]) => label)).toEqual([
      "long 1 call 90",
      "short 2 call 100",
      "long 1 call 110",
      "total",
    ]);
    expect(rows[1].slice(1)).toEqual(each[1].map((value, i) => value * (i === 6 ? 2 : -2)));
    expect(rows[3].slice(1)).toEqual(
      each[0].map((_, i) => near(rows[0][i + 1] + rows[1][i + 1] + rows[2][i + 1], 14)),
    );
  });

  it("gives the total at each of several spots", async () => {
    const totalAt = async (spot) => (await strategy(legs, spot)).at(-1).slice(1);
    const [header, ...rows] = await strategy(legs, column(95, "", 105, -1));
    expect(header[0]).toBe("spot");
    expect(rows).toEqual([
      [95, ...(await totalAt(95))],
      Array(8).fill(""),
      [105, ...(await totalAt(105))],
      Array(8).fill(error("spot")),
    ]);
  });

  it.each([
    ["under a header", [["Qty", "Type", "Strike", "Expiry"], ...legs]],
    [
      "with columns in another order",
      [["expiry", "strike", "type", "quantity"], ...legs.map((leg) => [...leg].reverse())],
    ],
    ["across", transpose(legs)],
    ["across, beside a header", transpose([["quantity", "type", "strike", "expiry"], ...legs])],
    ...BLANKS.map((blank) => [
      `among ${JSON.stringify(blank)}`,
      [Array(5).fill(blank), ...legs.map((leg) => [...leg, blank])],
    ]),
  ])("reads legs %s", async (_, block) => expect(await strategy(block)).toEqual(await strategy(legs)));

  it("takes a barrier, terms and a vol for each leg", async () => {
    const mixed = [
      [1, "put", 100, 1, "", ""],
      [1, "double-knock-out call", 100, 1, 80, "upper=130"],
    ];
    const [, first, second] = await strategy(mixed, 100, column(0.25, 0.2));
    expect(first[1]).toBeCloseTo(await valueOf(BSPRICE(...option({ type: "put", vol: 0.25 }))), 3);
    const double = option({ type: "double-knock-out call", barrier: 80, terms: "upper=130" });
    expect(second[1]).toBeCloseTo(await valueOf(BSPRICE(...double)), 3);
  });

  it.each([
    [[1, "cal", 100, 1], "Leg 2 of legs: type"],
    [[1, "call", "", 1], "leg 2 has a blank type or strike"],
  ])("gives no total without the leg %j", async (leg, message) => {
    const [, good, bad, total] = await strategy([legs[0], leg]);
    expect([good[1], bad[1], total[1]]).toEqual([expect.any(Number), error(message), error(message)]);
  });
});

describe("a call from Node", () => {
  it("takes a flat array as a row, and pads ragged rows", async () => {
    expect(await BSPRICE(...option({ strike: [90, 100] }))).toEqual(
      await BSPRICE(...option({ strike: row(90, 100) })),
    );
    expect((await BSPRICE(...option({ strike: [[90, 100], [110]] })))[1]).toEqual([expect.any(Number), ""]);
  });

  it("rejects with a code and a message for too few or too many arguments", async () => {
    await expect(FDPRICE("call", 100)).rejects.toMatchObject(error("strike is missing"));
    await expect(FDPRICE(...option(), 1)).rejects.toMatchObject(error("at most 11 arguments"));
  });

  it("lets no NaN or infinity reach a cell", async () => {
    const engine = { map: async () => [NaN, -Infinity, -0] };
    const table = await callFunction("FDPRICE", option({ strike: row(1, 2, 3) }), engine);
    expect(table[0].map((cell) => cell.code ?? cell)).toEqual(["#N/A", "#N/A", 0]);
  });

  it("turns a fault of its own into a cell error that keeps the cause", async () => {
    const cause = new TypeError("broken");
    const call = callFunction("FDPRICE", option(), { ...inPlaceEngine, map: () => Promise.reject(cause) });
    await expect(call).rejects.toMatchObject({
      code: "#N/A",
      message: expect.stringContaining("broken"),
      cause,
    });
  });

  it("solves a shared input once", async () => {
    const { engine, inputs } = recordingEngine();
    await callFunction("FDPRICE", option(), engine);
    const first = await inPlaceEngine.shared("closedFormGreeks", inputs[0]);
    expect(await inPlaceEngine.shared("closedFormGreeks", structuredClone(inputs[0]))).toBe(first);
  });
});
