import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Band } from "../../../src/math/band";
import { bandSolver } from "../../../src/math/band-solver";
import { interpolate } from "../../../src/math/lagrange";
import { bisection, inverseQuadratic } from "../../../src/math/roots";
import { PolicyIteration } from "../../../src/schemes/systems/policy-iteration";
import { Psor } from "../../../src/schemes/systems/psor";

const SIZE = 12;
const numbers = (length) =>
  fc.array(fc.integer({ min: -99, max: 99 }), { minLength: length, maxLength: length });

function bandFrom(entries, reach, onDiagonal) {
  const band = new Band(SIZE, reach);
  let next = 0;
  for (let offset = -reach; offset <= reach; offset++) {
    for (let row = Math.max(-offset, 0); row < SIZE - Math.max(offset, 0); row++) {
      band.diagonal(offset)[row] = (entries[next++] + 0.37) / 100 + (offset === 0 ? onDiagonal : 0);
    }
  }
  return band;
}

describe("band matrices", () => {
  it.each([
    [1, 4],
    [2, 0],
    [4, 0],
  ])("solves with a reach of %i, exchanging rows where it must", (reach, onDiagonal) => {
    const property = fc.property(numbers(9 * SIZE), numbers(SIZE), (entries, right) => {
      const band = bandFrom(entries, reach, onDiagonal);
      const solver = bandSolver(SIZE, reach);
      const x = new Float64Array(SIZE);
      solver.factor(band);
      solver.solve(Float64Array.from(right), x);
      const size = Math.max(1, ...x.map(Math.abs));
      right.forEach((value, row) =>
        expect(Math.abs(band.rowTimes(row, x) - value)).toBeLessThan(1e-12 * size),
      );
    });
    fc.assert(property, { seed: 4 });
  });

  it("multiplies by its transpose as the transpose does", () => {
    const band = bandFrom(
      Array.from({ length: 9 * SIZE }, (_, i) => (i * 37) % 91),
      3,
      0,
    );
    const x = Float64Array.from({ length: SIZE }, (_, i) => Math.sin(i));
    const [direct, flipped] = [new Float64Array(SIZE), new Float64Array(SIZE)];
    band.addTransposedProduct(1, x, direct);
    new Band(SIZE, 3).transpose(band).multiply(x, flipped);
    direct.forEach((value, i) => expect(value).toBeCloseTo(flipped[i], 13));
  });
});

describe("the complementarity solvers", () => {
  it.each([
    ["policy iteration", PolicyIteration],
    ["PSOR", Psor],
  ])("%s meets the equation or the floor at every node, for a floor of any shape", (_, Solver) => {
    const band = new Band(SIZE, 1);
    band.diagonal(-1).fill(-1.2, 1);
    band.diagonal(0).fill(2.5);
    band.diagonal(1).fill(-0.9, 0, SIZE - 1);
    const property = fc.property(numbers(SIZE), numbers(SIZE), (floor, right) => {
      const solver = new Solver(Float64Array.from(floor), 1);
      const x = new Float64Array(SIZE);
      solver.factor(band);
      solver.solve(Float64Array.from(right), x, x);
      x.forEach((value, i) =>
        expect(Math.min(band.rowTimes(i, x) - right[i], value - floor[i])).toBeCloseTo(0, 9),
      );
    });
    fc.assert(property, { seed: 4 });
  });
});

describe("Lagrange interpolation", () => {
  it("is exact for a cubic and its derivatives, on uneven nodes and up to their ends", () => {
    const nodes = [0, 0.3, 1, 1.2, 2.5, 4];
    const values = nodes.map((x) => x ** 3 - 2 * x);
    for (const x of [0, 0.1, 1.1, 3.9, 4]) {
      const { value, slope, curvature } = interpolate(nodes, values, x, 4);
      expect([value, slope, curvature]).toEqual(
        [x ** 3 - 2 * x, 3 * x * x - 2, 6 * x].map((y) => expect.closeTo(y, 11)),
      );
    }
  });
});

describe("the root finders", () => {
  function search(finder, f, from, to) {
    let calls = 0;
    const root = finder((x) => (calls++, f(x)), { x: from, y: f(from) }, { x: to, y: f(to) }, 1e-12);
    return { root, calls };
  }

  it("takes a step for each bit by bisection, and far fewer by inverse quadratic interpolation", () => {
    const [slow, fast] = [bisection, inverseQuadratic].map((finder) =>
      search(finder, (x) => Math.exp(x) - 2, 0, 3),
    );
    expect(slow.root).toBeCloseTo(Math.LN2, 11);
    expect(fast.root).toBeCloseTo(Math.LN2, 11);
    expect(slow.calls).toBe(Math.ceil(Math.log2(3e12)));
    expect(fast.calls).toBeLessThan(12);
  });

  it.each([
    ["a ninth-order root", (x) => (x - 0.3) ** 9],
    ["a jump", (x) => (x < 0.3 ? -1 : 1e-6)],
    ["a flat side", (x) => Math.max(x - 0.299, 0) - 0.001],
  ])("is not much slower than bisection at %s", (_, f) => {
    const { root, calls } = search(inverseQuadratic, f, -1, 4);
    expect(root).toBeCloseTo(0.3, 11);
    expect(calls).toBeLessThan(150);
  });
});
