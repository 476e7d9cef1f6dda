/**
 * Orders on a problem with no kink. u = (S + τ)⁵, which is Hayford's (x − t)⁵, solves the pricing equation on
 * 1 ≤ S ≤ 2 when σ² = w(5(1 − μS) + r·w)/10S², with w = S + τ. That σ varies in both S and t.
 */
import { describe, expect, it } from "vitest";
import { LOG_SPOT, meshOf, sinhCoordinate, SPOT } from "../../../src/grid/coordinate";
import { evenNodes } from "../../../src/grid/even-nodes";
import { STEPPER_NAMES } from "../../../src/requests/method";
import { PricingEquation } from "../../../src/schemes/planning/pricing-equation";
import { settingsOf } from "../../../src/schemes/planning/settings";
import { March } from "../../../src/schemes/marching/stepping";

const RATE = 0.3;
const CARRY = 0.2;
const exact = (spot, time) => (spot + 1 - time) ** 5;
const vol = (spot, time) => {
  const w = spot + 1 - time;
  return Math.sqrt((w * (5 * (1 - CARRY * spot) + RATE * w)) / 10) / spot;
};
const surface = {
  breaks: [],
  variesInTime: true,
  variesInSpot: true,
  at: vol,
  along: (spots) => (time) => spots.map((spot) => vol(spot, time)),
};
const GRIDS = {
  uniform: [SPOT, SPOT],
  geometric: [LOG_SPOT, SPOT],
  log: [LOG_SPOT, LOG_SPOT],
  sinh: [sinhCoordinate(1.5, 2), SPOT],
  "transformed sinh": Array(2).fill(sinhCoordinate(1.5, 2)),
};

function solve(method, grid, spacesteps, timesteps) {
  const [spacing, coordinate] = GRIDS[grid];
  const spots = evenNodes(
    { lower: { level: 1, isBarrier: false }, upper: { level: 2, isBarrier: false } },
    spacing,
    spacesteps,
    [],
  );
  const settings = settingsOf(method);
  const edges = [0, spacesteps].map((node) => ({ node, valueAt: (time) => exact(spots[node], time) }));
  const dynamics = { rate: RATE, yield: RATE - CARRY, surface };
  const equation = new PricingEquation(meshOf(spots, coordinate), settings.operator, dynamics, edges);
  const march = new March(
    equation,
    settings,
    spots.map((spot) => exact(spot, 1)),
  );
  equation.enter(0, 1);
  for (let taken = 0; taken < timesteps; taken++) {
    const step = { from: 1 - taken / timesteps, to: 1 - (taken + 1) / timesteps, size: 1 / timesteps };
    march.advance(step, { sinceStart: taken, sinceDate: taken, afterEvent: false });
  }
  return { spots, values: march.values };
}

const largest = (values) => Math.max(...values.map(Math.abs));

function error(...args: Parameters<typeof solve>) {
  const { spots, values } = solve(...args);
  return largest(values.map((value, i) => value - exact(spots[i], 0)));
}

describe("the order in space on a smooth problem", () => {
  const cases = [
    [{ scheme: "crank-nicolson" }, 2],
    [{ scheme: "crank-nicolson", upwind: "on" }, 1],
    [{ scheme: "tpfa" }, 1],
    [{ scheme: "fitted" }, 2],
    [{ scheme: "keller-box" }, 2],
    [{ scheme: "compact" }, 4],
    [{ scheme: "fourth-order" }, 4],
  ].flatMap(([method, order]) => Object.keys(GRIDS).map((grid) => [method, order, grid]));

  it.each(cases)("of %j is %i on a %s grid", (method, order, grid) => {
    const steps = order === 1 ? 200 : 24;
    const [coarse, fine] = [steps, 2 * steps].map((count) =>
      error({ ...method, stepper: "pade22" }, grid, count, order === 4 ? 250 : 40),
    );
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15 * order);
  });
});

describe("the order in time on a smooth problem", () => {
  const ORDERS = {
    implicit: 1,
    "crank-nicolson": 2,
    "tr-bdf2": 2,
    bdf2: 2,
    bdf3: 3,
    bdf4: 4,
    "gauss-legendre": 4,
    pade12: 3,
    pade22: 4,
  };
  const cases = [
    [{ scheme: "explicit" }, 1],
    [{ scheme: "implicit" }, 1],
    [{ scheme: "theta", theta: 0.3 }, 1],
    [{ scheme: "theta", theta: 0.7 }, 1],
    [{ scheme: "crank-nicolson" }, 2],
    [{ scheme: "rannacher" }, 2],
    [{ scheme: "tr-bdf2" }, 2],
    [{ scheme: "tpfa" }, 1],
    [{ scheme: "fitted" }, 1],
    [{ scheme: "keller-box" }, 2],
    [{ scheme: "compact" }, 2],
    [{ scheme: "fourth-order" }, 4],
    // The compact scheme's mass matrix changes with time, which is the hardest case for a stepper.
    ...STEPPER_NAMES.flatMap((stepper) =>
      ["crank-nicolson", "compact"].map((scheme) => [{ scheme, stepper }, ORDERS[stepper]]),
    ),
  ];

  it.each(cases)("of %j is %i", (method, order) => {
    const limit = solve(
      { scheme: method.scheme.replace(/explicit|theta/, "implicit"), stepper: "pade22" },
      "uniform",
      6,
      1000,
    ).values;
    const [coarse, fine] = [80, 160].map((steps) =>
      largest(solve(method, "uniform", 6, steps).values.map((value, i) => value - limit[i])),
    );
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.2);
  });

  it("is 4 against the exact solution when fourth-order refines both counts", () => {
    const [coarse, fine] = [40, 80].map((steps) =>
      error({ scheme: "fourth-order" }, "transformed sinh", steps, steps),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(3.7);
  });
});

describe("the Padé steppers", () => {
  it.each([
    ["pade12", (z) => (1 + z / 3) / (1 - (2 * z) / 3 + (z * z) / 6)],
    ["pade22", (z) => (1 + z / 2 + (z * z) / 12) / (1 - z / 2 + (z * z) / 12)],
  ])("%s multiplies a mode by its rational function", (stepper, rational) => {
    const settings = settingsOf({ scheme: "crank-nicolson", stepper });
    const spots = Float64Array.of(1, 2, 3, 4);
    const equation = new PricingEquation(
      meshOf(spots, SPOT),
      settings.operator,
      { rate: 3, yield: 3, surface },
      [],
    );
    const march = new March(equation, settings, new Float64Array(4).fill(1));
    equation.enter(0, 1);
    march.advance({ from: 1, to: 0, size: 1 }, { sinceStart: 0, sinceDate: 0, afterEvent: false });
    expect(march.values[1]).toBeCloseTo(rational(-3), 13);
  });
});
