import { describe, expect, it } from "vitest";
import { BSPRICE, FDGREEK, FDPRICE } from "../../../functions/node";
import { option, valueOf } from "../../support/calls";

const MARKET = { spot: 1.1, strike: null, rate: 0.05, yield: 0.03, vol: 0.1 };
const NAMED = "scheme=tr-bdf2; spacesteps=800; timesteps=200; smoothing=on";

describe("a touch that pays the foreign currency", () => {
  // Seen from the other currency, it is a cash touch on the inverse rate.
  it.each([
    ["up one-touch", "down one-touch", 1.2, null, "expiry"],
    ["down one-touch", "up one-touch", 1, null, "hit"],
    ["down no-touch", "up no-touch", 1, null, "expiry"],
    ["double one-touch", "double one-touch", 1, 1.25, "hit"],
  ])("prices a %s as the other side's %s", async (type, mirrored, barrier, upper, paid) => {
    const inverse = {
      type: mirrored,
      spot: 1 / 1.1,
      rate: 0.03,
      yield: 0.05,
      barrier: 1 / (upper ?? barrier),
    };
    const terms = (level) => `payout=10; paid=${paid}; upper=${upper ? level : "none"}`;
    const wanted =
      1.1 * (await valueOf(BSPRICE(...option({ ...MARKET, ...inverse, terms: terms(1 / barrier) }))));

    const own = { ...MARKET, type: `asset-or-nothing ${type}`, barrier, terms: terms(upper) };
    expect(await valueOf(BSPRICE(...option(own)))).toBeCloseTo(wanted, 11);
    expect(Math.abs((await valueOf(FDPRICE(...option(own)))) - wanted)).toBeLessThan(11e-6);
    expect(await valueOf(FDPRICE(...option({ ...own, settings: NAMED })))).toBeCloseTo(wanted, 3);
    const windowed = { ...own, terms: `${own.terms}; window=0.0001, 1` };
    expect(Math.abs((await valueOf(FDPRICE(...option(windowed)))) - wanted)).toBeLessThan(11e-6);
  });

  it("pays the spot of the day, beyond a barrier that is checked on a date", async () => {
    const touch = {
      ...MARKET,
      type: "asset-or-nothing up one-touch",
      barrier: 1.15,
      terms: "paid=hit; monitoring=0.5",
    };
    const wanted = await valueOf(
      BSPRICE(...option({ ...MARKET, type: "asset-or-nothing call", strike: 1.15, expiry: 0.5 })),
    );
    expect(await valueOf(FDPRICE(...option(touch)))).toBeCloseTo(wanted, 5);
    expect(await valueOf(FDPRICE(...option({ ...touch, settings: NAMED })))).toBeCloseTo(wanted, 3);
  });

  it("is the foreign currency once it has been hit", async () => {
    const hit = option({ ...MARKET, type: "asset-or-nothing up one-touch", barrier: 1, terms: "paid=hit" });
    expect(await FDGREEK([["price", "delta"]], ...hit)).toEqual([[1.1, 1]]);
    expect(await BSPRICE(...hit)).toEqual([[1.1]]);
  });
});

it("a named scheme gives Black and Scholes's phi, which is −T·S·delta", async () => {
  const [[delta]] = await FDGREEK("delta", ...option({ expiry: 2 }));
  const phi = await valueOf(FDGREEK("phi", ...option({ expiry: 2, settings: NAMED })));
  expect(phi / (-200 * delta)).toBeCloseTo(1, 4);
});
