import { describe, expect, it } from "vitest";
import { BSGREEKS, FDGREEK, FDGREEKS, FDPRICE, FDSTRATEGY, IMPVOL } from "../../../functions/node";
import { inPlaceEngine } from "../../../functions/engine/in-place";
import { callFunction } from "../../../functions/worksheet/call";
import { column, row, valueOf } from "../../support/calls";
import { SKEW, skewQuotes, SX5E, SX5E_SPOT } from "../../support/quoted-market";

const QUOTES = skewQuotes();
const FLAT = QUOTES.map((quote, i) => (i === 0 ? quote : quote.with(2, 0.2)));
const { rate } = SKEW;
const ALL = row("delta", "gamma", "theta", "vega", "rho", "phi", "vanna", "volga");

function expectNear(values, expected, share) {
  values.forEach((value, i) => expect(Math.abs(value / expected[i] - 1), `measure ${i}`).toBeLessThan(share));
}

describe("Greeks against the quotes", () => {
  it.each([
    [0.274, 1],
    [1.769, 0.9],
    [1.769, 1.1],
  ])(
    "are a vanilla's Black–Scholes Greeks on SX5E, at expiry %d and %d of the spot",
    async (expiry, share) => {
      const contract = ["put", SX5E_SPOT, share * SX5E_SPOT, expiry, 0];
      const [, [price, delta, gamma, theta, vega]] = await FDGREEKS(...contract, SX5E);
      const [, exact] = await BSGREEKS(...contract, await IMPVOL(...contract, price));
      expect(Math.abs(delta - exact[1])).toBeLessThan(0.005);
      expectNear([vega], [exact[4]], 0.015);
      expectNear([gamma, theta], exact.slice(2, 4), 0.1);
    },
  );

  it.each([
    ["call", 120, 1, null],
    ["american put", 80, 1, null],
    ["digital call", 101, "3D", null],
    ["down-and-out call", 105, 1, 99.8],
  ])("are those of a constant vol under flat quotes: %s", async (type, strike, expiry, barrier) => {
    const greeks = async (vol) =>
      (await FDGREEK(ALL, type, 100, strike, expiry, rate, vol, SKEW.yield, null, barrier))[0];
    const [market, constant] = [await greeks(FLAT), await greeks(0.2)];
    expectNear(market.slice(0, 6), constant, 0.04);
    expectNear(market.slice(6), constant.slice(6), 0.1);
  });

  it("agree with bumping a barrier's own arguments", async () => {
    const price = (spot, quotes, given = rate) =>
      valueOf(FDPRICE("down-and-in put", spot, 100, 1, given, quotes, SKEW.yield, null, 80));
    const [up, middle, down] = [await price(101, QUOTES), await price(100, QUOTES), await price(99, QUOTES)];
    const vega =
      ((await price(
        100,
        skewQuotes(() => 0.005),
      )) -
        (await price(
          100,
          skewQuotes(() => -0.005),
        ))) /
      0.01;
    const rho = ((await price(100, QUOTES, rate + 1e-3)) - (await price(100, QUOTES, rate - 1e-3))) / 2e-3;
    const [greeks] = await FDGREEK(
      row("delta", "gamma", "vega", "rho"),
      "down-and-in put",
      100,
      100,
      1,
      rate,
      QUOTES,
      null,
      null,
      80,
    );
    expectNear(greeks, [(up - down) / 2, up - 2 * middle + down, vega, rho], 0.02);
  });

  it("are as good under a named scheme, whose grid stays put as the market moves", async () => {
    const greeks = async (settings) =>
      (await FDGREEKS("put", 100, 97, 1, rate, QUOTES, null, settings))[1].slice(0, 6);
    expectNear(await greeks("scheme=cn"), await greeks(null), 0.01);
  });

  it.each([
    ["up one-touch", 101, "paid=hit"],
    ["down-and-out call", 99, "rebate=3"],
    ["lookback call", null, null],
    ["floating lookback call", null, null],
    ["asian put", null, "fixings=monthly"],
  ])("keep clear of the level at which %s has a kink", async (type, barrier, terms) => {
    const greeks = async (vol) =>
      (
        await FDGREEK(
          row("delta", "gamma", "vega"),
          type,
          100,
          98,
          0.75,
          rate,
          vol,
          0.02,
          null,
          barrier,
          null,
          terms,
        )
      )[0];
    const [market, constant] = [
      await greeks([
        ["expiry", "vol"],
        [1, 0.2],
      ]),
      await greeks(0.2),
    ];
    market.forEach((greek, i) =>
      expect(Math.abs(greek - constant[i])).toBeLessThan(0.01 * Math.abs(constant[i]) + 2e-5),
    );
  });

  it("bump a term structure upwards only, where its forward variance can't fall", async () => {
    const vega = await valueOf(
      FDGREEK("vega", "call", 100, 100, 1, rate, [
        ["expiry", "vol"],
        [0.5, 0.3],
        [1, 0.213],
      ]),
    );
    expectNear([vega], await FDGREEK("vega", "call", 100, 100, 1, rate, 0.213), 1e-3);
  });

  it("share a few moves of the fit across a book of many expiries", async () => {
    const moves = new Set();
    const engine = {
      ...inPlaceEngine,
      shared(kind, input, key) {
        if (kind === "movedFit") moves.add(key);
        return inPlaceEngine.shared(kind, input, key);
      },
    };
    await callFunction("FDGREEKS", ["put", 100, 100, column(0.25, 0.5, 1, 1.5, 2), rate, QUOTES], engine);
    // Two each for the spot, the vol and the rate, and one for time.
    expect(moves.size).toBe(7);
  });

  it("leave a barrier that has been hit as it is", async () => {
    const [, knockedIn] = await FDGREEKS("down-and-in put", 100, 100, 1, rate, QUOTES, null, null, 100);
    expect(knockedIn).toEqual((await FDGREEKS("put", 100, 100, 1, rate, QUOTES))[1]);
    expect((await FDGREEKS("down-and-out put", 100, 110, 1, rate, QUOTES, null, null, 100))[1]).toEqual(
      Array(7).fill(0),
    );
  });

  it("are the same for an option alone, in a book and as a leg", async () => {
    const [, alone] = await FDGREEKS("put", 102, 95, 0.5, rate, QUOTES);
    expect((await FDGREEKS("put", 102, 95, column("1W", 0.5), rate, QUOTES))[2]).toEqual(alone);
    expect((await FDSTRATEGY([[1, "put", 95, 0.5]], 102, rate, QUOTES))[1].slice(1)).toEqual(alone);
  });
});
