import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blackPrice, blackVega } from "../../../src/analytic/black";
import { impliedDeviation } from "../../../src/analytic/implied-vol";

/** Strike, deviation and call price on a forward of 100, from mpmath at 60 digits. */
const EXACT = [
  [100, 1e-7, 3.989422804014325e-6],
  [100.0001, 1e-6, 8.331559156778175e-6],
  [101, 0.001, 1.2448695951642834e-25],
  [130, 0.2, 1.0088716159685989],
  [200, 0.02, 1.4097591849960822e-264],
  [1000000.0, 0.5, 1.1728747098887582e-73],
  [10000000000.0, 4, 0.26061270527159336],
  [100, 9, 99.99932046537505],
];

const between = (min, max) => fc.integer({ min: 0, max: 1e9 }).map((n) => min + (n / 1e9) * (max - min));

describe("Black's formula", () => {
  it.each(EXACT)("keeps its relative accuracy at strike %d and deviation %d", (strike, deviation, price) => {
    expect(Math.abs(blackPrice("call", 100, strike, deviation) / price - 1)).toBeLessThan(1e-12);
    expect(Math.abs(blackPrice("put", strike, 100, deviation) / price - 1)).toBeLessThan(1e-12);
  });

  it("gives the intrinsic value with no volatility, and the ceiling with a huge one", () => {
    expect([blackPrice("call", 100, 90, 0), blackPrice("put", 100, 90, 1e-300)]).toEqual([10, 0]);
    expect([blackPrice("call", 100, 90, 500), blackPrice("put", 100, 90, 500)]).toEqual([100, 90]);
  });

  it("has a vega that is the slope of the price", () => {
    const slope = (blackPrice("put", 100, 80, 0.30001) - blackPrice("put", 100, 80, 0.29999)) / 2e-5;
    expect(blackVega(100, 80, 0.3)).toBeCloseTo(slope, 7);
  });
});

describe("the implied deviation", () => {
  it.each(EXACT)("recovers strike %d and deviation %d from the exact price", (strike, deviation, price) => {
    expect(Math.abs(impliedDeviation("call", 100, strike, price) / deviation - 1)).toBeLessThan(1e-12);
  });

  it("inverts the price as closely as its rounding allows, over the whole range", () => {
    const side = fc.constantFrom("call", "put");
    fc.assert(
      fc.property(side, between(-8, 1.3), between(-6, 6), (side, logDeviation, root) => {
        const deviation = 10 ** logDeviation;
        const strike = 100 * Math.exp(root * Math.abs(root) * Math.min(deviation, 2));
        const price = blackPrice(side, 100, strike, deviation);
        const conditioning = price / (deviation * blackVega(100, strike, deviation));
        fc.pre(price > 1e-300 && conditioning < 1e8);
        const error = Math.abs(impliedDeviation(side, 100, strike, price) / deviation - 1);
        expect(error).toBeLessThan(2e-14 * Math.max(1, conditioning));
      }),
      { seed: 1, numRuns: 5000 },
    );
  });

  it("is 0 at the intrinsic value, infinite at the ceiling, and finite a hair inside either", () => {
    expect(impliedDeviation("call", 100, 90, 10)).toBe(0);
    expect(impliedDeviation("put", 100, 90, 90)).toBe(Infinity);
    expect(blackPrice("put", 100, 90, impliedDeviation("put", 100, 90, 90 - 1e-13))).toBeCloseTo(90, 12);
    expect(impliedDeviation("put", 100, 90, Number.MIN_VALUE)).toBeCloseTo(Math.log(100 / 90) / 38.4, 4);
  });
});
