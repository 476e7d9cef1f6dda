/** Every scheme on every kind of contract. The default solver, which shares no scheme with them, is the reference. */
import { describe, expect, it } from "vitest";
import {
  BSGREEKS,
  EXERCISEBOUNDARY,
  FDGREEK,
  FDGREEKS,
  FDGRID,
  FDPRICE,
  IMPVOL,
} from "../../../functions/node";
import { STEPPER_NAMES } from "../../../src/requests/method";
import { column, EVERY_SCHEME, expectWithin, first, nodesOf, price, refusal } from "./support";

const FORMULA = "(1+t/3)*(0.1+0.4*EXP(-S/50))";
const TABLE = [
  ["local", 0.3, 0.7, 1],
  [70, 0.3, 0.28, 0.26],
  [100, 0.2, 0.22, 0.21],
  [130, 0.17, 0.15, 0.2],
];
const CURVE = [
  [0.25, 0.01],
  [0.6, 0.03],
  [2, 0.05],
];
const DIVIDENDS = [
  [0.3, 2, 0],
  [0.8, 1, 0.02],
];

describe("every scheme, under a rate curve", () => {
  it.each([
    ["call", FORMULA, null, null, null],
    ["put", TABLE, null, DIVIDENDS, null],
    ["put", 0.25, null, [[0.5, 120]], null],
    ["call", 0.25, null, [[1, 10]], null],
    ["digital put", FORMULA, null, null, null],
    ["asset-or-nothing call", 0.25, null, null, null],
    ["american put", TABLE, null, DIVIDENDS, null],
    ["american call", 0.25, null, DIVIDENDS, null],
    ["bermudan put", 0.25, null, DIVIDENDS, "exercise=quarterly"],
    ["down-and-out call", TABLE, 85, DIVIDENDS, "rebate=2"],
    ["down-and-in put", TABLE, 85, DIVIDENDS, "rebate=1"],
    ["double-knock-in put", 0.25, 80, null, "upper=130"],
    ["american down-and-in put", 0.25, 85, DIVIDENDS, null],
    ["american up-and-out call", 0.25, 125, null, null],
    ["bermudan up-and-in put", 0.25, 110, DIVIDENDS, "exercise=quarterly"],
    ["down-and-in put", 0.25, 85, DIVIDENDS, "monitoring=monthly"],
    ["american down-and-out put", 0.25, 85, null, "monitoring=monthly"],
    ["up one-touch", 0.25, 120, null, "paid=hit"],
    ["double no-touch", 0.25, 80, DIVIDENDS, "upper=130"],
  ])("prices a %s to half a percent (%#)", async (type, vol, barrier, dividends, terms) => {
    const at = (settings) => price(type, 100, 103, 1, CURVE, vol, 0.01, settings, barrier, dividends, terms);
    const reference = await at(null);
    for (const scheme of EVERY_SCHEME) {
      const more = { "scheme=keller-box": "; damping=2", "scheme=tpfa": "; spacesteps=600" }[scheme] ?? "";
      expectWithin(await at(`${scheme}; smoothing=on${more}`), reference, 5e-3 * reference);
    }
  });
});

describe("early exercise", () => {
  const put = (settings) => price("american put", 100, 100, 1, 0.03, 0.15, 0, settings);

  it.each(STEPPER_NAMES)("converges with stepper=%s", async (stepper) => {
    expectWithin(
      await put(`scheme=cn; stepper=${stepper}; spacesteps=400`),
      4.820644,
      stepper === "implicit" ? 7e-3 : 1e-3,
    );
  });

  it.each(EVERY_SCHEME)("is the same by PSOR as exactly under %s", async (scheme) => {
    const by = (american) => put(`${scheme}; spacesteps=80; timesteps=100; american=${american}`);
    expectWithin(await by("psor"), await by("exact"), 1e-8);
  });

  it("pays an American digital on a strike that is a node, from expiry on", async () => {
    const at = (settings) => price("american digital call", 100, 103, 1, 0.03, 0.25, 0, settings);
    expectWithin(await at("scheme=tr-bdf2; align=node; spacesteps=400"), await at(null), 1e-5);
  });

  it("finds both boundaries under negative rates", async () => {
    const option = (settings) => ["american put", 100, 100, 2, -0.01, 0.08, -0.03, settings];
    const settings = "scheme=tr-bdf2; spacesteps=800; smin=20";
    expectWithin(await price(...option(settings)), await price(...option(null)), 1e-3);
    const [[, named], [, auto]] = [
      await EXERCISEBOUNDARY(...option(settings)),
      await EXERCISEBOUNDARY(...option(null)),
    ];
    expect(named).toEqual([0, expect.closeTo(auto[1], 0), expect.closeTo(auto[2], 0)]);
  });

  it("has a boundary that rises to the strike between nodes, and not as a staircase", async () => {
    const [, ...rows] = await EXERCISEBOUNDARY(
      "american put",
      100,
      100,
      1,
      0.05,
      0.2,
      0,
      "scheme=tr-bdf2; timesteps=50",
    );
    const levels = rows.map(([, , upper]) => upper);
    expect(rows.at(-1)).toEqual([1, "", 100]);
    expect(new Set(levels).size).toBe(51);
    expectWithin(levels[0], 80.87, 0.1);
    levels.slice(1).forEach((level, i) => expect(level).toBeGreaterThan(levels[i] - 0.05));
  });

  it("has a Bermudan's boundary on its dates only", async () => {
    const on = (settings) =>
      EXERCISEBOUNDARY("bermudan put", 100, 100, 1, 0.05, 0.2, 0, settings, null, null, "exercise=quarterly");
    const [[, ...named], [, ...auto]] = [await on("scheme=rannacher; spacesteps=400"), await on(null)];
    expect(named).toEqual(auto.map(([time, , upper]) => [time, "", expect.closeTo(upper, 1)]));
  });
});

describe("a barrier watched on dates", () => {
  it("converges at second order under absorb, wherever it falls between nodes", async () => {
    const at = (settings) =>
      price("up-and-out call", 100, 100, 1, 0.03, 0.2, 0, settings, 123, null, "monitoring=monthly");
    const reference = await at(null);
    for (const steps of [200, 410, 830]) {
      expectWithin(
        await at(`scheme=tr-bdf2; spacesteps=${steps}; timesteps=${steps}`),
        reference,
        400 / steps ** 2,
      );
    }
  });
});

describe("Greeks", () => {
  const option = (settings, type = "put", barrier = null) => [
    type,
    97,
    100,
    0.75,
    0.04,
    0.25,
    0.01,
    settings,
    barrier,
  ];

  it.each(EVERY_SCHEME)("under %s are near the closed forms, and error is the true one", async (scheme) => {
    const [[, named], [, exact]] = [
      await FDGREEKS(...option(`${scheme}; damping=2; smoothing=on`)),
      await BSGREEKS(...option(null)),
    ];
    exact.forEach((value, i) => expectWithin(named[i], value, 0.012 * Math.abs(value)));
    expectWithin(named[6], Math.abs(named[0] - exact[0]), 1e-9);
  });

  it("are of fourth order under fourth-order", async () => {
    const [, exact] = await BSGREEKS(...option(null));
    const errors = async (steps) => {
      const [, named] = await FDGREEKS(
        ...option(`scheme=fourth-order; stretch=10; spacesteps=${steps}; timesteps=${steps}`),
      );
      return [1, 2].map((i) => Math.abs(named[i] - exact[i]));
    };
    const [coarse, fine] = [await errors(50), await errors(200)];
    coarse.forEach((error, i) => expect(error / fine[i]).toBeGreaterThan(4 ** 3.5));
  });

  it("agree with the default solver for an American and a knock-in, vanna and volga included", async () => {
    const names = [["delta", "gamma", "theta", "vega", "rho", "vanna", "volga"]];
    for (const [type, barrier] of [
      ["american put", null],
      ["down-and-in put", 80],
    ]) {
      const [named] = await FDGREEK(
        names,
        ...option("scheme=tr-bdf2; spacesteps=1500; smoothing=on", type, barrier),
      );
      const [auto] = await FDGREEK(names, ...option(null, type, barrier));
      auto.forEach((value, i) =>
        expectWithin(named[i], value, i < 5 ? 2e-3 * Math.abs(value) : i === 5 ? 0.01 : 0.5),
      );
    }
  });

  it("are the payoff's where an American is exercised", async () => {
    const [row] = await FDGREEK(
      [["price", "delta", "gamma", "theta", "vega"]],
      "american put",
      60,
      100,
      1,
      0.05,
      0.2,
      0,
      "scheme=cn; grid=log",
    );
    expect(row).toEqual([40, -1, 0, 0, 0]);
  });

  it("stay sound when a bump would tip the explicit scheme over its limit", async () => {
    const settings = "scheme=explicit; spacesteps=400";
    const { message } = await refusal(FDPRICE(...option(`${settings}; timesteps=1`)));
    const [, least] = /at least (\d+)/.exec(message);
    const [, exact] = await BSGREEKS(...option(null));
    expectWithin(
      await first(FDGREEK("vega/1%", ...option(`${settings}; timesteps=${least}`))),
      exact[4],
      1e-3,
    );
  });

  it("show the error of a domain that is too narrow", async () => {
    expect(await first(FDGREEK("error", ...option("scheme=cn; stdevs=1; spacesteps=1000")))).toBeGreaterThan(
      0.05,
    );
  });

  it("ring for a digital on a coarse time grid under Crank–Nicolson, and not under Rannacher", async () => {
    const spots = column(Array.from({ length: 41 }, (_, i) => 36 + i / 5));
    const turns = async (scheme) => {
      const settings = `scheme=${scheme}; grid=uniform; smin=0; smax=120; spacesteps=400; timesteps=10; smoothing=on`;
      const gammas = (await FDGREEK("gamma", "digital call", spots, 40, 0.5, 0.05, 0.3, 0, settings)).flat();
      const rises = gammas.slice(1).map((gamma, i) => gamma > gammas[i]);
      return rises.slice(1).filter((rise, i) => rise !== rises[i]).length;
    };
    expect(await turns("cn")).toBeGreaterThanOrEqual(4);
    expect(await turns("rannacher")).toBe(0);
  });
});

describe("at a vol of 1% and a rate of 10%", () => {
  async function largestFall(type, settings) {
    const { values } = await nodesOf(type, 98, 100, 0.25, 0.1, 0.01, 0, settings);
    return Math.max(-Math.min(...values), ...values.slice(1).map((value, i) => values[i] - value));
  }
  const UNIFORM = "grid=uniform; smin=0; smax=200; spacesteps=200";

  it.each(["fitted", "tpfa", "implicit; upwind=on"])("scheme=%s stays monotone", async (scheme) => {
    for (const grid of [UNIFORM, `${UNIFORM}; boundary=linear`, "grid=geometric", "grid=log", "grid=sinh"]) {
      expect(await largestFall("digital call", `scheme=${scheme}; ${grid}`)).toBeLessThan(1e-13);
      expect(await largestFall("call", `scheme=${scheme}; ${grid}`)).toBeLessThan(1e-13);
    }
  });

  it("central differences oscillate", async () => {
    expect(await largestFall("digital call", `scheme=implicit; ${UNIFORM}`)).toBeGreaterThan(0.01);
  });

  it("fitted is continuous where its velocity r − q − σ² passes through zero", async () => {
    const at = (rate) => price("call", 100, 100, 1, rate, 0.25, 0, `scheme=fitted; ${UNIFORM}`);
    expectWithin(await at(0.0625), await at(0.0625 + 1e-12), 1e-9);
  });
});

describe("FDGRID under a named scheme", () => {
  it("gives the payoff at expiry, the price today, and later prices in between", async () => {
    const settings = "scheme=fourth-order; smin=20; smax=400";
    const option = (expiry, scheme) => [
      "american down-and-in put",
      column([70, 95, 110]),
      100,
      expiry,
      0.04,
      0.25,
      0,
      scheme,
      80,
    ];
    const [header, ...rows] = await FDGRID([[1, 0, 0.6789]], ...option(1, settings));
    expect(header.slice(1)).toEqual([1, 0, 0.6789]);
    const [today, later] = [await FDPRICE(...option(1, null)), await FDPRICE(...option(1 - 0.6789, null))];
    rows.forEach(([spot, atExpiry, now, between], i) => {
      expect(atExpiry).toBe(spot === 70 ? 30 : 0);
      expectWithin(now, today[i][0], 2e-3);
      expectWithin(between, later[i][0], 2e-3);
    });
  });

  it("gives the rebate far beyond a barrier, even if no spot is alive", async () => {
    const table = await FDGRID(
      [[0, 1]],
      "down-and-out call",
      column([10, 12]),
      10,
      1,
      0.03,
      0.2,
      0,
      "scheme=cn",
      80,
      null,
      "rebate=3",
    );
    expect(table.slice(1)).toEqual([
      [10, 3, 3],
      [12, 3, 3],
    ]);
  });

  it("refuses only the spots that are outside the domain", async () => {
    const [, inside, outside] = await FDGRID(
      0,
      "call",
      column([100, 500]),
      100,
      1,
      0.03,
      0.2,
      0,
      "scheme=cn; smax=300",
    );
    expect(inside[1]).toBeGreaterThan(9);
    expect(outside[1].message).toContain("spot 500 is outside the grid");
  });
});

describe("IMPVOL under a named scheme", () => {
  it.each([
    ["american put", null],
    ["down-and-in put", 85],
    ["digital put", null],
  ])("inverts that scheme's price of a %s by either method", async (type, barrier) => {
    const settings = "scheme=implicit; spacesteps=60; timesteps=20; smoothing=on";
    const quote = await price(type, 100, 95, 1, 0.03, 0.27, 0, settings, barrier);
    for (const solver of ["bisection", "iqi"]) {
      expectWithin(
        await first(IMPVOL(type, 100, 95, 1, 0.03, quote, 0, `${settings}; solver=${solver}`, barrier)),
        0.27,
        1e-9,
      );
    }
  });
});
