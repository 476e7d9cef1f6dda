/** Contracts and markets that have no reference file, against identities and independent methods. */
import { describe, expect, it } from "vitest";
import { BSPRICE, FDPRICE, IMPVOL } from "../../../functions/node";
import { refusalOf, valueOf } from "../../support/calls";

const price = (...args) => valueOf(FDPRICE(...args));
const exact = (...args) => valueOf(BSPRICE(...args));
const gap = async (a, b) => Math.abs((await a) - (await b));

/** A knock-out on equally spaced dates, by integrating against the lognormal law with Simpson's rule. */
function byQuadrature(payoff, lower, upper, dates, { spot, expiry, rate, vol }) {
  const cells = 600;
  const width = Math.log(upper / lower) / cells;
  const logs = Array.from({ length: cells + 1 }, (_, i) => Math.log(lower) + i * width);
  const step = expiry / dates;
  const deviation = vol * Math.sqrt(step);
  const expectation = (values, from) =>
    values.reduce((sum, value, i) => {
      const z = (logs[i] - from - (rate - (vol * vol) / 2) * step) / deviation;
      return sum + (i % cells === 0 ? 1 : i % 2 ? 4 : 2) * value * Math.exp((-z * z) / 2 - rate * step);
    }, 0) *
    (width / 3 / deviation / Math.sqrt(2 * Math.PI));
  let values = logs.map((y) => payoff(Math.exp(y)));
  for (let date = 1; date < dates; date++) values = logs.map((y) => expectation(values, y));
  return expectation(values, Math.log(spot));
}

describe("a barrier monitored on dates", () => {
  const market = { spot: 100, expiry: 1, rate: 0.04, vol: 0.25 };

  it.each([
    ["monthly", 12],
    ["daily", 252],
  ])("matches quadrature when it is checked %s", async (monitoring, dates) => {
    const terms = `upper=130; monitoring=${monitoring}`;
    const call = await price("double-knock-out call", 100, 80, 1, 0.04, 0.25, 0, null, 85, null, terms);
    expect(Math.abs(call - byQuadrature((spot) => spot - 80, 85, 130, dates, market))).toBeLessThan(1e-4);
  });

  it("pays a no-touch the discounted chance of staying inside", async () => {
    const touch = await price(
      "double no-touch",
      100,
      null,
      1,
      0.04,
      0.25,
      0,
      null,
      85,
      null,
      "upper=130; monitoring=monthly",
    );
    expect(Math.abs(touch - byQuadrature(() => 1, 85, 130, 12, market))).toBeLessThan(1e-6);
  });

  it("is not checked today, so a spot beyond it can come back", async () => {
    const call = await price(
      "double-knock-out call",
      80,
      80,
      1,
      0.04,
      0.25,
      0,
      null,
      85,
      null,
      "upper=130; monitoring=monthly",
    );
    expect(
      Math.abs(call - byQuadrature((spot) => spot - 80, 85, 130, 12, { ...market, spot: 80 })),
    ).toBeLessThan(8e-5);
  });
});

describe("touches and digitals", () => {
  it.each([
    ["up one-touch", 120, null],
    ["up one-touch", 120, "paid=hit"],
    ["down no-touch", 85, "payout=1"],
    ["double one-touch", 85, "upper=120"],
    ["double-knock-in digital put", 85, "upper=120; rebate=0.3"],
  ])("prices a %s at %s (%s) as its closed form", async (type, level, terms) => {
    const args = [type, 100, 105, 0.75, 0.05, 0.3, 0.02, null, level, null, terms];
    expect(await gap(price(...args), exact(...args))).toBeLessThan(1e-6);
  });

  it.each([
    ["call", "up", 115],
    ["put", "down", 99.9],
  ])("prices an American digital %s as a one-touch that pays at the hit", async (side, direction, strike) => {
    const touch = exact(
      `${direction} one-touch`,
      100,
      null,
      1,
      0.05,
      0.2,
      0.01,
      null,
      strike,
      null,
      "paid=hit",
    );
    expect(await gap(price(`american digital ${side}`, 100, strike, 1, 0.05, 0.2, 0.01), touch)).toBeLessThan(
      1e-6,
    );
  });
});

describe("an American knock-in", () => {
  it("is the European where early exercise is worth nothing", async () => {
    const args = [100, 95, 1, 0.05, 0.3, 0, null, 90, null, "rebate=2"];
    expect(
      await gap(price("american down-and-in call", ...args), exact("down-and-in call", ...args)),
    ).toBeLessThan(1e-4);
  });

  it("is a one-touch for the exercise value where it is exercised on arrival", async () => {
    const touch = exact("down one-touch", 100, null, 1, 0.1, 0.2, 0, null, 70, null, "paid=hit; payout=30");
    expect(
      await gap(price("american down-and-in put", 100, 100, 1, 0.1, 0.2, 0, null, 70), touch),
    ).toBeLessThan(1e-4);
  });

  it("is the plain American reflected in a barrier that lies out of the money", async () => {
    const [spot, level, rate, carried, vol] = [100, 92, 0.03, 0.04, 0.3];
    const reflected = await price(
      "american call",
      level ** 2 / spot,
      100,
      0.05,
      rate,
      vol,
      carried,
      "tolerance=1e-8",
    );
    const knockIn = await price(
      "american down-and-in call",
      spot,
      100,
      0.05,
      rate,
      vol,
      carried,
      null,
      level,
    );
    expect(
      Math.abs(knockIn - (spot / level) ** (1 - (2 * (rate - carried)) / vol ** 2) * reflected),
    ).toBeLessThan(1e-4);
  });

  it("is the plain American if its first date is sure to knock it in", async () => {
    const dividends = [[0.5, 3]];
    const knockIn = price(
      "american down-and-in put",
      100,
      100,
      1,
      0.05,
      0.2,
      0,
      null,
      150,
      dividends,
      "monitoring=0.001, 1",
    );
    expect(
      await gap(knockIn, price("american put", 100, 100, 1, 0.05, 0.2, 0, null, null, dividends)),
    ).toBeLessThan(2e-4);
  });
});

describe("curves and time-dependent vol", () => {
  const rates = [
    [0.25, 0.01],
    [1, 0.04],
    [3, 0.02],
  ];

  it("prices a European on a curve at the zero rate to expiry", async () => {
    expect(
      await gap(price("put", 100, 105, 1, rates, "0.2+0*S"), exact("put", 100, 105, 1, 0.04, 0.2)),
    ).toBeLessThan(1e-4);
  });

  it("prices an American on a flat curve as on its rate", async () => {
    const flat = [
      [0.25, 0.05],
      [0.6, 0.05],
      [2, 0.05],
    ];
    expect(
      await gap(price("american put", 100, 105, 1, flat, 0.2), price("american put", 100, 105, 1, 0.05, 0.2)),
    ).toBeLessThan(2e-4);
  });

  it("keeps an American's price when the clock is changed for rate and variance alike", async () => {
    const halves = [
      ["local", 0.5, 1],
      [100, Math.sqrt(0.06), Math.sqrt(0.02)],
    ];
    const changed = price(
      "american put",
      100,
      105,
      1,
      [
        [0.5, 0.075],
        [1, 0.05],
      ],
      halves,
    );
    expect(await gap(changed, price("american put", 100, 105, 1, 0.05, 0.2))).toBeLessThan(2e-4);
  });

  it("finds a day of high volatility that every coarse grid would step over", async () => {
    const bump = 0.002 * Math.sqrt(Math.PI);
    const vol = "sqrt(0.04+exp(-((t-0.3037)/0.002)^2))";
    expect(
      await gap(
        price("call", 100, 100, 2, 0.03, vol),
        exact("call", 100, 100, 2, 0.03, Math.sqrt(0.04 + bump / 2)),
      ),
    ).toBeLessThan(1e-4);
  });

  it("prices under σ = a/S as the normal model does", async () => {
    expect(
      Math.abs((await price("call", 100, 100, 1, 0, "15/S")) - 15 / Math.sqrt(2 * Math.PI)),
    ).toBeLessThan(1e-4);
  });

  it("follows the forward to where the volatility is quite different", async () => {
    // The spot passes 102 within three months and never returns, so nearly all of the variance is at 5%.
    const put = await price("put", 100, 260, 10, 0.1, "0.0255+0.0245*tanh((S-101)*3)");
    expect(put).toBeLessThan(await exact("put", 100, 260, 10, 0.1, 0.05));
    expect(put).toBeGreaterThan(await exact("put", 100, 260, 10, 0.1, 0.05 * Math.sqrt(0.975)));
  });
});

describe("IMPVOL without a closed form", () => {
  it.each([
    ["american up-and-out put", 125, null],
    ["down-and-in put", 85, "monitoring=monthly"],
    ["bermudan put", null, "exercise=quarterly"],
    ["american digital put", null, null],
  ])("recovers the vol of a %s", async (type, barrier, terms) => {
    const quote = await price(type, 100, 95, 1, 0.04, 0.27, 0.01, null, barrier, null, terms);
    expect(
      await gap(valueOf(IMPVOL(type, 100, 95, 1, 0.04, quote, 0.01, null, barrier, null, terms)), 0.27),
    ).toBeLessThan(1e-5);
  });

  it.each([null, "monitoring=monthly"])("gives the lower of a knock-out's two vols (%s)", async (terms) => {
    const at = (value) => ["up-and-out call", 100, 105, 1, 0.01, value, 0, null, 130, null, terms];
    const quote = await price(...at(0.4));
    const vol = await valueOf(IMPVOL(...at(quote)));
    expect(vol).toBeLessThan(0.1);
    expect(await gap(price(...at(vol)), quote)).toBeLessThan(2e-4);
    expect(await refusalOf(IMPVOL(...at(9)))).toMatch(
      /^#N\/A price 9 is above \d\.\d+, the most this barrier call can be worth/,
    );
  });

  it("inverts a European to 1e-12", async () => {
    const vols = [[0.01, 0.2, 1, 3]];
    const [implied] = await IMPVOL(
      "put",
      100,
      101,
      0.5,
      0.03,
      await BSPRICE("put", 100, 101, 0.5, 0.03, vols, 0.01),
      0.01,
    );
    implied.forEach((vol, i) => expect(Math.abs(vol - vols[0][i])).toBeLessThan(1e-12));
  });

  it.each([
    [
      ["american put", 80, 100, 1, 0.05, 20],
      /is just the exercise value of this American put, so any low vol fits/,
    ],
    [["american put", 80, 100, 1, 0.05, 19], /is below 20, the least this put can be worth/],
    [["american put", 80, 100, 1, 0.05, 101], /is above 100, the most this put can be worth/],
    [
      ["call", 19.23, 15, 0.5, 0.04, 4.05, 0.02],
      /price 4.05 is below 4.3357, the least this call can be worth/,
    ],
    [["call", 100, 90, 0, 0.04, 11], /expiry is 0, so this contract is worth 10 whatever the vol/],
  ])("says why %j has no vol", async (args, reason) => {
    const refusal = await refusalOf(IMPVOL(...args));
    expect(refusal).toMatch(/^#N\/A/);
    expect(refusal).toMatch(reason);
  });
});
