import { describe, expect, it } from "vitest";
import { BSGREEKS, BSPRICE, FDGREEK, FDGREEKS, FDPRICE } from "../../../functions/node";
import { optionOf, referenceCases } from "../../support/reference";
import { valueOf } from "../../support/calls";

const GREEKS = ["delta", "gamma", "theta", "vega", "rho"];
const largest = (values) => Math.max(...values.map(Math.abs));
const range = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, i) => [from + ((to - from) * i) / count]);

/** The worst miss of each Greek over a column of spots, as a share of that Greek's largest value there. */
async function missesAcross(type, spots, ...rest) {
  const solved = (await FDGREEKS(type, spots, ...rest)).slice(1);
  const exact = (await BSGREEKS(type, spots, ...rest)).slice(1);
  return GREEKS.map(
    (_, i) =>
      largest(exact.map((row, j) => solved[j][i + 1] - row[i + 1])) / largest(exact.map((row) => row[i + 1])),
  );
}

describe("Greeks against closed forms", () => {
  it.each(["european", "digital"])(
    "are within 1e-4 of their at-the-money size on the %s references",
    async (file) => {
      for (const row of referenceCases(file)) {
        const [solved] = await FDGREEK([GREEKS], ...optionOf(row));
        // A digital's gamma and vega are zero at the money itself, so its size is taken a deviation either side.
        const forward = row.spot * Math.exp((row.rate - row.yield) * row.expiry);
        const strikes = (file === "digital" ? [-1, 0, 1] : [0]).map((z) => [
          forward * Math.exp(z * row.vol * Math.sqrt(row.expiry)),
        ]);
        const atTheMoney = (await BSGREEKS(...optionOf({ ...row, strike: strikes }))).slice(1);
        GREEKS.forEach((greek, i) => {
          const size = largest(atTheMoney.map((values) => values[i + 1])) * [1, 1, 365, 100, 100][i];
          expect(Math.abs(solved[i] - row[greek]), `${row.id} ${greek}`).toBeLessThan(1e-4 * size);
        });
      }
    },
  );

  it("do not ring at a digital's strike a day from expiry", async () => {
    expect(
      largest(await missesAcross("digital call", range(97, 103, 120), 100, 1 / 365, 0.05, 0.2)),
    ).toBeLessThan(1e-4);
  });

  it.each(["up-and-out call", "up-and-in call"])("hold right up to the barrier of an %s", async (type) => {
    const spots = [...range(80, 119, 39), [119.9], [119.9999]];
    expect(largest(await missesAcross(type, spots, 100, 0.25, 0.05, 0.25, 0, null, 120))).toBeLessThan(1e-4);
  });

  it("include vanna and volga", async () => {
    const [d1, d2] = [1, -1].map((sign) => (Math.log(100 / 120) + 0.03 + (sign * 0.2 ** 2) / 2) / 0.2);
    const density = Math.exp((-d1 * d1) / 2) / Math.sqrt(2 * Math.PI);
    const [[vanna, volga]] = await FDGREEK([["vanna", "volga"]], "call", 100, 120, 1, 0.03, 0.2);
    expect(vanna / ((-density * d2) / 0.2)).toBeCloseTo(1, 4);
    expect(volga / ((100 * density * d1 * d2) / 0.2)).toBeCloseTo(1, 4);
  });
});

describe("an American's Greeks", () => {
  const put = { spot: 95, expiry: 1, rate: 0.06, vol: 0.25 };
  const fine = ({ spot, expiry, rate, vol }) =>
    valueOf(FDPRICE("american put", spot, 100, expiry, rate, vol, 0.01, "tolerance=1e-8"));

  it.each([
    ["delta", "spot", 0.25, 1],
    ["vega", "vol", 0.002, 1],
    ["rho", "rate", 0.001, 1],
    ["theta", "expiry", 0.01, -1],
  ])("has a %s that is the slope of its price", async (greek, input, step, sign) => {
    const slope =
      ((await fine({ ...put, [input]: put[input] + step })) -
        (await fine({ ...put, [input]: put[input] - step }))) /
      (2 * step);
    expect(
      (sign * (await valueOf(FDGREEK(greek, "american put", 95, 100, 1, 0.06, 0.25, 0.01)))) / slope,
    ).toBeCloseTo(1, 3);
  });

  it("are those of the payoff where it is exercised, and smooth from the boundary on", async () => {
    const rows = (await FDGREEKS("american put", range(70, 90, 200), 100, 1, 0.06, 0.25)).slice(1);
    const firstHeld = rows.findIndex((row) => row[2] !== 0);
    expect(firstHeld).toBeGreaterThan(20);
    for (const row of rows.slice(0, firstHeld)) expect(row.slice(1, 6)).toEqual([-1, 0, 0, 0, 0]);

    // On the boundary theta is zero, so the equation gives gamma.
    const gammas = rows.slice(firstHeld).map((row) => row[2]);
    expect(Math.abs(gammas[0] / ((2 * 0.06 * 100) / (0.25 * (70 + firstHeld / 10)) ** 2) - 1)).toBeLessThan(
      0.01,
    );
    expect(largest(gammas.slice(1).map((gamma, i) => gamma / gammas[i] - 1))).toBeLessThan(0.01);
  });
});

describe("Greeks under a local volatility", () => {
  it("shift σ in parallel for vega", async () => {
    const at = (shift) => ["call", 100, 105, 1, 0.03, `${0.1 + shift}+0.4*exp(-S/50)`, 0, "tolerance=1e-9"];
    const slope = ((await valueOf(FDPRICE(...at(0.001)))) - (await valueOf(FDPRICE(...at(-0.001))))) / 0.002;
    expect((await valueOf(FDGREEK("vega", ...at(0).slice(0, 6)))) / slope).toBeCloseTo(1, 4);
  });

  it("have the gamma of the prices on a knot of a table", async () => {
    const table = [
      ["local", 1],
      [90, 0.35],
      [100, 0.2],
      [110, 0.25],
    ];
    const [[below, middle, above]] = await FDPRICE(
      "call",
      [[100.1, 100.3, 100.5]],
      100,
      0.5,
      0.03,
      table,
      0,
      "tolerance=1e-9",
    );
    const gamma = await valueOf(FDGREEK("gamma", "call", 100.3, 100, 0.5, 0.03, table));
    expect(gamma / ((below - 2 * middle + above) / 0.2 ** 2)).toBeCloseTo(1, 3);
  });

  it("give a theta that is the change in price as the surface ages", async () => {
    const worth = (vol) => valueOf(BSPRICE("put", 100, 100, 1, 0, vol));
    const variance = (elapsed) => (0.3 ** 3 - (0.1 + 0.2 * elapsed) ** 3) / 0.6;
    const slope =
      ((await worth(Math.sqrt(variance(1e-4)))) - (await worth(Math.sqrt(variance(-1e-4))))) / 2e-4;
    expect((await valueOf(FDGREEK("theta", "put", 100, 100, 1, 0, "0.1+0.2*t"))) / slope).toBeCloseTo(1, 4);
  });
});

describe("an American's rho and phi", () => {
  const greeksOf = async (...option) => (await FDGREEK([["rho", "phi"]], ...option))[0];

  it("are within 1e-3 where the boundary is close and moves fast with the rate", async () => {
    const [rho] = await greeksOf("american put", 0.28, 0.5, 8 / 365, 0.05, 1.7);
    expect(Math.abs(rho / -2.7526e-3 - 1)).toBeLessThan(1e-3);
  });

  it.each([
    ["put", 81.3, 0.023, 0.04, 0.65, 0.048],
    ["put", 98.1, 0.015, 0.027, 0.09, 0],
    ["call", 130, 0.147, 0.002, 0.39, 0.054],
  ])(
    "agree with bumps of a far finer price, for a %s at %f",
    async (side, spot, expiry, rate, vol, carried) => {
      const option = (byRate, byYield) => [
        `american ${side}`,
        spot,
        100,
        expiry,
        rate + byRate,
        vol,
        carried + byYield,
      ];
      const price = (...moves) => valueOf(FDPRICE(...option(...moves), "tolerance=1e-9"));
      const [rho, phi] = await greeksOf(...option(0, 0));
      const step = 4e-4;
      expect(Math.abs((await price(step, 0)) - (await price(-step, 0)) - 2 * step * rho)).toBeLessThan(
        2e-3 * step * Math.abs(rho),
      );
      expect(Math.abs((await price(0, step)) - (await price(0, -step)) - 2 * step * phi)).toBeLessThan(
        2e-3 * step * Math.abs(phi),
      );
    },
  );
});
