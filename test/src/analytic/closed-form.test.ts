import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closedFormGreeks, closedFormPrice, hasClosedForm } from "../../../src/analytic/closed-form";
import { NoAnswerError } from "../../../src/failure";
import { curveAfter, shiftCurve } from "../../../src/market/curve";

const MARKET = { spot: 100, rate: 0.04, yield: 0.01, vol: 0.25, dividends: [] };
const CALL = {
  payoff: "vanilla",
  side: "call",
  strike: 100,
  expiry: 1,
  payout: 1,
  exercise: "european",
  barrier: null,
};
const BARRIER = { knock: "out", lower: 0, upper: Infinity, rebate: 0, monitoring: null, paidAtHit: false };

const withBarrier = (barrier, terms = {}) => ({ ...CALL, ...terms, barrier: { ...BARRIER, ...barrier } });
const touch = (barrier, expiry = 1) => withBarrier(barrier, { payoff: "touch", expiry });
const between = (min, max) => fc.integer({ min: 0, max: 1e9 }).map((n) => min + (n / 1e9) * (max - min));
const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp);

function reference(name) {
  const rows = JSON.parse(
    readFileSync(new URL(`../../fixtures/reference/${name}.json`, import.meta.url), "utf8"),
  );
  return rows.map((row) => {
    const [direction, knock] = row.barrierType?.split("-") ?? [];
    const lower = direction === "down" ? row.barrier : (row.lowerBarrier ?? 0);
    const upper = direction === "up" ? row.barrier : (row.upperBarrier ?? Infinity);
    const barrier = knock ? { ...BARRIER, knock, lower, upper, rebate: row.rebate } : null;
    const terms = {
      ...CALL,
      payoff: row.payoff,
      side: row.type,
      strike: row.strike,
      expiry: row.expiry,
      barrier,
    };
    return { row, terms, market: { ...row, dividends: [] } };
  });
}

/** Any contract with a barrier, in a market with these volatilities and expiries. */
function barrierCases(vols, expiries, distances) {
  return fc
    .record({
      payoff: fc.constantFrom("vanilla", "cash-or-nothing", "asset-or-nothing", "touch"),
      side: fc.constantFrom("call", "put"),
      strike: between(60, 150),
      expiry: expiries,
      knock: fc.constantFrom("in", "out"),
      sides: fc.constantFrom("down", "up", "double"),
      down: distances,
      up: distances,
      rebate: fc.constantFrom(0, 3),
      paidAtHit: fc.boolean(),
      rate: between(-0.05, 0.12),
      yield: between(-0.05, 0.12),
      vol: vols,
    })
    .map(({ payoff, side, strike, expiry, knock, sides, down, up, rebate, paidAtHit, ...market }) => {
      const lower = sides === "up" ? 0 : 100 * Math.exp(-down);
      const upper = sides === "down" ? Infinity : 100 * Math.exp(up);
      const terms = withBarrier({ knock, lower, upper, rebate, paidAtHit }, { payoff, side, strike, expiry });
      return { terms, market: { ...MARKET, ...market } };
    });
}

const slope = (f, h) => (8 * (f(h) - f(-h)) - f(2 * h) + f(-2 * h)) / (12 * h);

function expectGreeksToBeSlopes(terms, market, step = 1e-4) {
  const greeks = closedFormGreeks(terms, market);
  const bySpot = (h) => closedFormGreeks(terms, { ...market, spot: market.spot + h });
  const byVol = (h) => closedFormGreeks(terms, { ...market, vol: market.vol + h });
  const later = (h) => ({
    ...market,
    rate: curveAfter(market.rate, h),
    dividends: market.dividends.map((paid) => ({ ...paid, time: paid.time - h })),
  });
  const slopes = {
    delta: slope((h) => bySpot(h).price, 100 * step * market.vol),
    gamma: slope((h) => bySpot(h).delta, 100 * step * market.vol),
    vega: slope((h) => byVol(h).price, step * market.vol),
    vanna: slope((h) => byVol(h).delta, step * market.vol),
    volga: slope((h) => byVol(h).vega, step * market.vol),
    rho: slope(
      (h) => closedFormPrice(terms, { ...market, rate: shiftCurve(market.rate, h) }),
      step * market.vol,
    ),
    phi: slope(
      (h) => closedFormPrice(terms, { ...market, yield: shiftCurve(market.yield, h) }),
      step * market.vol,
    ),
    theta: slope((h) => closedFormPrice({ ...terms, expiry: terms.expiry - h }, later(h)), step),
  };
  for (const [name, value] of Object.entries(slopes)) {
    expect(Math.abs(greeks[name] - value), name).toBeLessThan(1e-7 * (1 + Math.abs(value)));
  }
}

describe("closed forms", () => {
  it.each(["european", "digital", "barrier", "double-barrier"])(
    "match the reference prices in %s",
    (name) => {
      for (const { row, terms, market } of reference(name)) {
        const error = Math.abs(closedFormPrice(terms, market) - row.price);
        expect(error, row.id).toBeLessThan(row.accuracy + 1e-13 * Math.max(row.spot, row.strike));
      }
    },
  );

  it.each(["european", "digital"])("match the reference Greeks in %s", (name) => {
    for (const { row, terms, market } of reference(name)) {
      const greeks = closedFormGreeks(terms, market);
      for (const greek of ["delta", "gamma", "theta", "vega", "rho"]) {
        expect(Math.abs(greeks[greek] / row[greek] - 1), `${row.id} ${greek}`).toBeLessThan(1e-9);
      }
    }
  });

  it("have Greeks that are the slopes of the price, for every barrier", () => {
    const cases = barrierCases(between(0.05, 0.8), between(0.1, 5), logBetween(0.02, 0.7));
    fc.assert(
      fc.property(cases, ({ terms, market }) => expectGreeksToBeSlopes(terms, market)),
      { seed: 2, numRuns: 300 },
    );
  });

  it("carry curves and proportional dividends through the forward", () => {
    const rate = { times: [0.5, 2], zeroRates: [0.02, 0.05] };
    const market = { ...MARKET, rate, dividends: [{ time: 0.3, cash: 0, fraction: 0.04 }] };
    for (const payoff of ["vanilla", "cash-or-nothing", "asset-or-nothing"]) {
      const terms = { ...CALL, payoff, expiry: 2 };
      const flat = closedFormPrice(terms, { ...MARKET, spot: 96, rate: 0.05 });
      expect(closedFormPrice(terms, market)).toBeCloseTo(flat, 12);
      expectGreeksToBeSlopes(terms, market);
    }
  });

  it("price a knock-in plus a knock-out as the plain option, with finite Greeks, from 0.001% to 400% vol", () => {
    const cases = barrierCases(logBetween(1e-5, 4), logBetween(1e-3, 30), logBetween(1e-9, 3));
    fc.assert(
      fc.property(cases, ({ terms, market }) => {
        expect(Object.values(closedFormGreeks(terms, market)).every(Number.isFinite)).toBe(true);
        const knocking = (knock) =>
          closedFormPrice(
            { ...terms, barrier: { ...terms.barrier, knock, rebate: 0, paidAtHit: false } },
            market,
          );
        const plain = closedFormPrice({ ...terms, barrier: null }, market);
        expect(Math.abs(knocking("in") + knocking("out") - plain)).toBeLessThan(1e-11);
      }),
      { seed: 3, numRuns: 2000 },
    );
  });

  it.each([0.02, 0.1, 0.3, 1])("agree with the sine series for a no-touch corridor %d wide", (width) => {
    const { rate, vol } = MARKET;
    const alpha = (rate - MARKET.yield) / vol ** 2 - 0.5;
    const start = 0.3 * width;
    let series = 0;
    for (let n = 1; n < 200; n++) {
      const k = (n * Math.PI) / width;
      const integral = (k * (1 - (-1) ** n * Math.exp(alpha * width))) / (alpha ** 2 + k ** 2);
      const decay = rate + 0.5 * vol ** 2 * (alpha ** 2 + k ** 2);
      series += (2 / width) * Math.sin(k * start) * integral * Math.exp(-alpha * start - decay * 0.1);
    }
    const corridor = { lower: 100 * Math.exp(-start), upper: 100 * Math.exp(width - start) };
    expect(closedFormPrice(touch(corridor, 0.1), MARKET)).toBeCloseTo(series, 13);
  });

  it.each([
    [0.05, 0.01, 0.2, 0, 115],
    [-0.03, -0.03, 0.1, 90, Infinity],
    [-0.4, -0.4, 0.1, 70, Infinity],
    [0, -0.02, 0.2, 0, 120],
    [-0.02, -0.02, 0.15, 85, 110],
    [0.2, 0, 0.1, 92, 125],
    [0.1, 0, 0.6, 88, 112],
  ])(
    "discount a payment at the hit from its time (rate %d, yield %d, vol %d)",
    (rate, carry, vol, lower, upper) => {
      const market = { ...MARKET, rate, yield: carry, vol };
      const atExpiry = (time) => closedFormPrice(touch({ knock: "in", lower, upper }, time), market);
      // By parts, the value is atExpiry(T) + r·∫atExpiry(t)dt. Simpson's rule takes the integral in √t.
      const [expiry, steps] = [4, 600];
      let integral = 0;
      for (let i = 1; i <= steps; i++) {
        const root = (2 * i) / steps;
        integral += ((i === steps ? 1 : i % 2 ? 4 : 2) * 2 * root * atExpiry(root * root) * 2) / steps / 3;
      }
      const terms = touch({ knock: "in", lower, upper, paidAtHit: true }, expiry);
      expect(closedFormPrice(terms, market)).toBeCloseTo(atExpiry(expiry) + rate * integral, 8);
      expectGreeksToBeSlopes(terms, market);
    },
  );

  it("follow the forward at a vol of 0.001%", () => {
    const market = { ...MARKET, rate: 0.1, yield: 0, vol: 1e-5 };
    expect(closedFormPrice(withBarrier({ upper: 105, rebate: 2 }), market)).toBeCloseTo(2 / 1.05, 12);
    expect(closedFormPrice(withBarrier({ lower: 99, upper: 111 }), market)).toBeCloseTo(
      100 - 100 * Math.exp(-0.1),
      12,
    );
    const onTheForward = touch({ upper: 100 * Math.exp(0.1) });
    expect(closedFormPrice(onTheForward, market)).toBeCloseTo(0.5 * Math.exp(-0.1), 4);
  });

  it("make a barrier already reached the rebate or the plain option", () => {
    const knockedOut = closedFormGreeks(withBarrier({ lower: 100, rebate: 2 }), MARKET);
    expect(knockedOut).toEqual({
      price: 2,
      delta: 0,
      gamma: 0,
      theta: 0,
      vega: 0,
      rho: 0,
      phi: 0,
      vanna: 0,
      volga: 0,
    });
    const knockedIn = closedFormPrice(withBarrier({ knock: "in", upper: 95, rebate: 2 }), MARKET);
    expect(knockedIn).toBeCloseTo(closedFormPrice(CALL, MARKET), 12);
    expect(closedFormPrice(touch({ knock: "in", upper: 95 }), MARKET)).toBeCloseTo(Math.exp(-0.04), 15);
    expect(closedFormPrice(touch({ knock: "in", upper: 95, paidAtHit: true }), MARKET)).toBe(1);
  });

  it("make a knock-out worthless when its strike is beyond the barrier", () => {
    expect(closedFormPrice(withBarrier({ lower: 80, upper: 120 }, { strike: 125 }), MARKET)).toBe(0);
  });

  it("give the payoff at expiry 0", () => {
    const expired = { ...CALL, strike: 90, expiry: 0 };
    expect(closedFormGreeks(expired, MARKET)).toMatchObject({
      price: 10,
      delta: 1,
      gamma: 0,
      theta: 0,
      vega: 0,
    });
    expect(closedFormPrice({ ...expired, payoff: "cash-or-nothing", strike: 100 }, MARKET)).toBe(0);
    expect(closedFormPrice(withBarrier({ knock: "in", upper: 120, rebate: 2 }, expired), MARKET)).toBe(2);
  });

  it.each([
    ["American", { ...CALL, exercise: "american" }, {}],
    ["Bermudan", { ...CALL, exercise: [0.5, 1] }, {}],
    [
      "local volatility",
      CALL,
      { vol: { kind: "formula", text: "20/S", formula: { binary: "/", left: 20, right: "S" } } },
    ],
    ["cash dividends", CALL, { dividends: [{ time: 1, cash: 1, fraction: 0 }] }],
    ["monitored on dates", withBarrier({ upper: 120, monitoring: [1] }), {}],
    ["with dividends", withBarrier({ upper: 120 }), { dividends: [{ time: 0.5, cash: 0, fraction: 0.01 }] }],
    ["yield curve", withBarrier({ upper: 120 }), { yield: { times: [0.5, 1], zeroRates: [0.01, 0.02] } }],
  ])("refuse with the reason: %s", (reason, terms, changes) => {
    const market = { ...MARKET, ...changes };
    expect(hasClosedForm(terms, market)).toBe(false);
    expect(() => closedFormPrice(terms, market)).toThrow(NoAnswerError);
    expect(() => closedFormGreeks(terms, market)).toThrow(new RegExp(`${reason}.*FDPRICE`));
  });

  it("ignore dividends and curve points after expiry", () => {
    const rate = { times: [1, 2], zeroRates: [0.04, 0.07] };
    const market = { ...MARKET, rate, dividends: [{ time: 1.5, cash: 3, fraction: 0 }] };
    const terms = withBarrier({ upper: 130 });
    expect(closedFormPrice(terms, market)).toBeCloseTo(closedFormPrice(terms, MARKET), 13);
  });
});
