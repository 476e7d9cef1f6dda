import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BSPRICE, DUPIREGRID, FDPRICE, IMPVOL } from "../../../functions/node";
import { normalCdf, normalDensity } from "../../../src/math/normal";
import { column, refusalOf, row } from "../../support/calls";
import { cellsOf, columnOf, errorsIn, KINKED, RATES, SKEW, steps, worstOf } from "../../support/tables";

const HALF_DAY = 0.5 / 365;
const STRIKES = column(20, 80, 95, 99.5, 100, 101, 110, 160);
const DIVIDENDS = [
  [0.001, 1, 0],
  [0.25, 2, 0],
  [0.6, 0, 0.03],
  [1, 3, 0.01],
];

/** The worst difference between a labelled table and a bare one, as a share of max(spot, strike). */
const gap = (table, prices) =>
  worstOf(cellsOf(table).map(({ strike, value }, i) => (value - prices.flat()[i]) / Math.max(100, strike)));

describe("DUPIREGRID's prices", () => {
  it.each([1e-5, 0.01, 0.2, 1, 4])(
    "match Black–Scholes at vol %d, from half a day to 30 years",
    async (vol) => {
      const expiries = row(HALF_DAY, 1 / 52, 0.25, 1, 5, 30);
      const nearForwards = expiries[0].flatMap((expiry) =>
        [-2, -0.3, 1].map((z) => [100 * Math.exp(0.04 * expiry + z * Math.min(vol * Math.sqrt(expiry), 3))]),
      );
      const strikes = [...STRIKES, ...nearForwards];
      for (const side of ["call", "put"]) {
        const table = await DUPIREGRID(100, strikes, expiries, 0.05, vol, 0.01, null, side);
        expect(gap(table, await BSPRICE(side, 100, strikes, expiries, 0.05, vol, 0.01))).toBeLessThan(1e-6);
      }
    },
  );

  it("match the known calls' implied vols under Sinan's local vol", async () => {
    const table = await DUPIREGRID(100, row(...steps(70, 130, 7)), 1, 0.01, SKEW, null, null, "implied");
    const known = [0.17754, 0.169589, 0.162754, 0.156849, 0.15173, 0.14728, 0.143404];
    expect(worstOf(columnOf(table, 1).map((vol, i) => vol - known[i]))).toBeLessThan(1e-6);
  });

  it.each([
    ["a formula", SKEW, null],
    ["a table", KINKED, null],
    ["a day of earnings", "0.2+EXP(-((t-0.3)/0.003)^2)", null],
    ["a vol that starts at 0", "MAX(0, 0.3*(t-0.2))", null],
    ["a spot that can reach 0", "0.3*(S/100)^-0.5", null],
    ["dividends, one of them at expiry", 0.25, DIVIDENDS],
    ["a table and dividends", KINKED, DIVIDENDS],
    [
      "dividends that can take the spot to 0",
      0.4,
      [
        [0.25, 60],
        [0.9, 50],
      ],
    ],
    ["a dividend larger than the spot", 0.4, [[0.1, 130]]],
  ])("agree with FDPRICE under curves and %s", async (_, vol, dividends) => {
    const expiries = row(HALF_DAY, 0.25, 1, 3);
    for (const side of ["call", "put"]) {
      const table = await DUPIREGRID(100, STRIKES, expiries, RATES, vol, 0.01, null, side, dividends);
      const prices = await FDPRICE(side, 100, STRIKES, expiries, RATES, vol, 0.01, null, null, dividends);
      expect(gap(table, prices)).toBeLessThan(1e-6);
    }
  });

  it("meet a tighter tolerance, and say so when they cannot", async () => {
    const table = await DUPIREGRID(100, STRIKES, row(0.1, 1), 0.03, 0.2, 0, "tolerance=1e-10");
    expect(gap(table, await BSPRICE("call", 100, STRIKES, row(0.1, 1), 0.03, 0.2))).toBeLessThan(1e-10);
    expect(await refusalOf(DUPIREGRID(100, 100, 1, 0, "0.1+ABS(LN(S/103))", 0, "tolerance=1e-12"))).toMatch(
      /^#N\/A The forward solve reached an error of .* the tolerance is 1e-12/,
    );
  });

  it("are convex, falling and within their bounds, and keep parity", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const market = fc.tuple(between(0.01, 1.5), between(-1, 0), between(0.002, 10), between(-0.03, 0.1));
    const strikes = steps(1, 400, 400);
    const holds = fc.asyncProperty(market, async ([level, power, expiry, rate]) => {
      const vol = `${level.toFixed(4)}*(S/100)^(${power.toFixed(4)})`;
      const solve = async (side) =>
        columnOf(await DUPIREGRID(100, [strikes], expiry, rate, vol, 0, null, side), 1);
      const [calls, puts] = [await solve("call"), await solve("put")];
      calls.forEach((call, i) => {
        const forwardValue = 100 - strikes[i] * Math.exp(-rate * expiry);
        expect(call - puts[i]).toBeCloseTo(forwardValue, 10);
        expect(Math.min(call, puts[i], 100 + 1e-12 - call)).toBeGreaterThanOrEqual(0);
        if (i > 0) expect(call).toBeLessThanOrEqual(calls[i - 1] + 1e-12);
        if (i > 1) expect(call - 2 * calls[i - 1] + calls[i - 2]).toBeGreaterThan(-1e-12);
      });
    });
    await fc.assert(holds, { seed: 11, numRuns: 25 });
  });

  it("take a formula that fails only where the spot cannot go, and refuse one that fails where it can", async () => {
    const linear = "0.2-0.002*(S-100)";
    const table = await DUPIREGRID(100, STRIKES, 1, 0.05, linear);
    expect(gap(table, await FDPRICE("call", 100, STRIKES, 1, 0.05, `MAX(${linear}, 0)`))).toBeLessThan(1e-6);
    expect(await refusalOf(DUPIREGRID(100, 100, 10, 0.08, linear))).toMatch(/^#VALUE! vol .* gives -/);
  });
});

describe("DUPIREGRID's implied vols", () => {
  it.each([0.001, 0.2, 1])(
    "give back a flat %d out to six deviations, and beyond are right or refused",
    async (vol) => {
      const expiries = [1 / 365, 1];
      const strikes = expiries.flatMap((expiry) =>
        steps(-12, 12, 49).map((z) => 100 * Math.exp(z * vol * Math.sqrt(expiry))),
      );
      const table = await DUPIREGRID(100, [strikes], [expiries], 0, vol, 0, null, "implied");
      for (const { strike, expiry, value } of cellsOf(table)) {
        const distance = Math.abs(Math.log(strike / 100)) / (vol * Math.sqrt(expiry));
        if (distance < 6.01) expect(Math.abs(value / vol - 1)).toBeLessThan(5e-5);
        else if (typeof value === "number") expect(Math.abs(value / vol - 1)).toBeLessThan(5e-4);
        else
          expect(value).toEqual({
            code: "#N/A",
            message: expect.stringContaining("so far from the forward"),
          });
      }
      expect(errorsIn(table).length).toBeGreaterThan(0);
    },
  );

  it("are those of FDPRICE's prices under a table", async () => {
    const [strikes, expiries] = [column(80, 100, 125), row(0.25, 3)];
    const table = await DUPIREGRID(100, strikes, expiries, RATES, KINKED, 0.01, null, "implied");
    const prices = await FDPRICE("put", 100, strikes, expiries, RATES, KINKED, 0.01, "tolerance=1e-8");
    const vols = (await IMPVOL("put", 100, strikes, expiries, RATES, prices, 0.01)).flat();
    expect(worstOf(cellsOf(table).map(({ value }, i) => value - vols[i]))).toBeLessThan(1e-5);
  });

  it("say why there is none at expiry 0, at the upper bound, or with no spot left", async () => {
    const reason = (expiry, vol, dividends) =>
      refusalOf(DUPIREGRID(100, 100, expiry, 0, vol, 0, null, "implied", dividends));
    expect(await reason(0, 0.2)).toMatch(/^#N\/A At expiry 0/);
    expect(await reason(30, 4)).toMatch(/^#N\/A .* upper bound/);
    expect(await reason(1, 0.01, [[0.5, 150]])).toMatch(/^#N\/A .* nothing of the spot/);
  });
});

describe("DUPIREGRID's distributions", () => {
  const lognormal = (strike, expiry) =>
    (Math.log(strike / 100) + (0.02 - 0.03) * expiry) / (0.2 * Math.sqrt(expiry));

  it("have the lognormal density under a flat vol, undiscounted", async () => {
    const table = await DUPIREGRID(
      100,
      [steps(10, 300, 146)],
      row(0.02, 1, 10),
      0.03,
      0.2,
      0,
      null,
      "density",
    );
    for (const { strike, expiry, value } of cellsOf(table)) {
      const deviation = 0.2 * Math.sqrt(expiry);
      expect(value).toBeGreaterThanOrEqual(0);
      expect(Math.abs(value * strike * deviation - normalDensity(lognormal(strike, expiry)))).toBeLessThan(
        1e-5,
      );
    }
  });

  it("have the density of FDPRICE's digitals, on a table's kink and off it", async () => {
    const strikes = [90, 100, 120];
    const table = await DUPIREGRID(100, [strikes], 1, 0, KINKED, 0, null, "density");
    const digitals = async (shift) =>
      (
        await FDPRICE("digital put", 100, [strikes.map((k) => k + shift)], 1, 0, KINKED, 0, "tolerance=1e-7")
      )[0];
    const [below, above] = [await digitals(-0.05), await digitals(0.05)];
    columnOf(table, 1).forEach((density, i) =>
      expect((above[i] - below[i]) / 0.1 / density).toBeCloseTo(1, 2),
    );
  });

  it("give the solver's own nodes probabilities that sum to 1 and average to the forward", async () => {
    const table = await DUPIREGRID(100, "grid", "grid", 0.03, SKEW, 0, "expiry=2", "probability");
    expect([table[0][1], table[0].at(-1)]).toEqual([0, 2]);
    const nodes = columnOf(table, 0);
    table[0].slice(1).forEach((expiry, j) => {
      const shares = columnOf(table, j + 1);
      expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
      expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 12);
      const mean = shares.reduce((sum, share, i) => sum + share * nodes[i], 0);
      expect(mean).toBeCloseTo(100 * Math.exp(0.03 * expiry), 4);
    });
  });

  it("give the outer strikes the tails", async () => {
    const table = await DUPIREGRID(100, row(89.99, 90.01), 1, 0.03, 0.2, 0, null, "probability");
    expect(table[1][1]).toBeCloseTo(normalCdf(lognormal(90, 1)), 5);
    expect(table[2][1]).toBeCloseTo(1 - normalCdf(lognormal(90, 1)), 5);
  });
});

describe("DUPIREGRID at expiry 0", () => {
  it.each([
    ["call", [10, 0]],
    ["put", [0, 30]],
    ["density", [0, 0]],
    ["probability", [0.75, 0.25]],
    ["local", [0.3, 0.15]],
  ])("gives today's %s", async (output, expected) => {
    const vol = [
      ["local", 1],
      [90, 0.3],
      [130, 0.15],
    ];
    const table = await DUPIREGRID(100, row(90, 130), row(0, 1), 0.03, vol, 0, null, output);
    expect(columnOf(table, 1)).toEqual(expected.map((value) => expect.closeTo(value, 14)));
  });
});
