import { describe, expect, it } from "vitest";
import { BSPRICE, FDGREEK, FDPRICE } from "../../../functions/node";
import { refusalOf, valueOf } from "../../support/calls";

const price = (...args) => valueOf(FDPRICE(...args));
const exact = (...args) => valueOf(BSPRICE(...args));
const missOf = async (...args) => Math.abs((await price(...args)) - (await exact(...args)));

describe("expiry and vol at their extremes", () => {
  it("gives the payoff at expiry 0", async () => {
    const types = [
      [
        "call",
        "american put",
        "digital call",
        "asset-or-nothing call",
        "down-and-in call",
        "down-and-out call",
      ],
    ];
    expect(await FDPRICE(types, 110, 100, 0, 0.05, 0.2, 0, null, 90)).toEqual([[10, 0, 1, 110, 0, 10]]);
  });

  const extremes = [0.5 / 365, 1, 30].flatMap((expiry) => [1e-5, 0.01, 4].map((vol) => [expiry, vol]));

  it.each(extremes)("is within the tolerance at expiry %s and vol %s", async (expiry, vol) => {
    const forward = 100 * Math.exp(0.03 * expiry);
    expect(await missOf("call", 100, forward, expiry, 0.05, vol, 0.02)).toBeLessThan(1e-6 * forward);
    expect(await missOf("digital put", 100, forward, expiry, 0.05, vol, 0.02)).toBeLessThan(1e-6);
    expect(await missOf("down-and-out call", 100, 100, expiry, 0.05, vol, 0.02, null, 90)).toBeLessThan(1e-4);
  });

  it("prices a very long American put as the perpetual", async () => {
    const power = (2 * 0.3) / 0.2 ** 2;
    const boundary = (100 * power) / (power + 1);
    expect(await price("american put", 100, 100, 30, 0.3, 0.2)).toBeCloseTo(
      (100 - boundary) * (boundary / 100) ** power,
      4,
    );
  });

  it("exercises an American with no vol at the best time on the forward's path", async () => {
    const best = Math.log((0.1 * 100) / (0.05 * 110)) / 0.05;
    const value = 110 * Math.exp(-0.05 * best) - 100 * Math.exp(-0.1 * best);
    expect(await price("american call", 110, 100, 30, 0.1, 1e-5, 0.05)).toBeCloseTo(value, 4);
  });

  it("pays a rebate when a forward with no vol reaches the barrier", async () => {
    const rebate = await price("up-and-out call", 100, 100, 2, 0.1, 1e-5, 0, null, 110, null, "rebate=5");
    expect(Math.abs(rebate - (5 * 100) / 110)).toBeLessThan(1e-4);
  });
});

describe("a spot at a barrier", () => {
  const at = (type, spot) => [type, spot, 100, 1, 0.05, 0.2, 0, null, 90, null, "rebate=3"];

  it.each([90, 80])(
    "has hit it at %s: a knock-out is its rebate, and a knock-in the plain option",
    async (spot) => {
      expect(await price(...at("down-and-out call", spot))).toBe(3);
      expect(await price(...at("american down-and-in put", spot))).toBe(
        await price("american put", spot, 100, 1, 0.05, 0.2),
      );
    },
  );

  it.each([90.000000001, 90.001])("has not hit it at %s", async (spot) => {
    expect(await missOf(...at("down-and-out call", spot))).toBeLessThan(1e-4);
    expect(await missOf(...at("down-and-in put", spot))).toBeLessThan(1e-4);
  });

  it("lets an American exercise just before it is knocked out", async () => {
    expect(await price(...at("american down-and-out put", 90.000001))).toBeCloseTo(10, 4);
  });

  it.each([60, 85, 120, 150])("prices a strike of %s against barriers at 85 and 120", async (strike) => {
    for (const type of ["double-knock-out call", "double-knock-in put"]) {
      expect(await missOf(type, 100, strike, 0.5, 0.05, 0.2, 0, null, 85, null, "upper=120")).toBeLessThan(
        1e-4,
      );
    }
  });
});

describe("dividends at their extremes", () => {
  const paying = (type, dividends) => price(type, 100, 100, 1, 0.05, 0.2, 0, null, null, dividends);

  it("ignores one today or after expiry", async () => {
    expect(
      await paying("american call", [
        [0, 5],
        [1.01, 5],
      ]),
    ).toBe(await paying("american call", null));
  });

  it("counts one at expiry, which an American call exercises ahead of", async () => {
    expect(
      Math.abs((await paying("call", [[1, 5]])) - (await exact("call", 100, 105, 1, 0.05, 0.2))),
    ).toBeLessThan(1e-4);
    expect(
      Math.abs((await paying("american call", [[1, 5]])) - (await exact("call", 100, 100, 1, 0.05, 0.2))),
    ).toBeLessThan(1e-4);
  });

  it("takes one an instant from now off the spot", async () => {
    expect(
      Math.abs((await paying("put", [[1e-7, 5]])) - (await exact("put", 95, 100, 1, 0.05, 0.2))),
    ).toBeLessThan(1e-4);
  });

  it("drops the spot to zero, and no further, for one that is larger", async () => {
    expect(await paying("call", [[0.5, 1000]])).toBeCloseTo(0, 6);
    expect(await paying("put", [[0.5, 1000]])).toBeCloseTo(100 * Math.exp(-0.05), 4);
    expect(await paying("american put", [[0.01, 1000]])).toBeCloseTo(100 * Math.exp(-0.05 * 0.01), 4);
  });

  it("keeps parity with a forward that is floored at zero, for one as large as the spot", async () => {
    const survivor = await exact("call", 100, 100, 0.5, 0.05, 0.2);
    const parity = (await paying("call", [[0.5, 100]])) - (await paying("put", [[0.5, 100]]));
    expect(Math.abs(parity - (survivor - 100 * Math.exp(-0.05)))).toBeLessThan(2e-4);
  });

  it("knocks out on a drop through the barrier", async () => {
    const call = await price(
      "down-and-out call",
      100,
      50,
      1,
      0.05,
      0.1,
      0,
      null,
      70,
      [[0.01, 50]],
      "rebate=2",
    );
    expect(call).toBeCloseTo(2 * Math.exp(-0.05 * 0.01), 4);
  });
});

describe("when the work runs out", () => {
  // A spot a hair above a barrier, carried away from it by a drift of sixty standard deviations.
  const hard = (settings) => [
    "down-and-out put",
    100,
    75763,
    28.244,
    0.18534,
    0.021177,
    -0.05,
    settings,
    99.999,
  ];

  it("refuses a tolerance that the caller set, with the error reached", async () => {
    expect(await refusalOf(FDPRICE(...hard("tolerance=1e-9")))).toMatch(
      /^#N\/A The solver ran out of work at an estimated error of /,
    );
  });

  it("does not offer a price whose error is as large as itself", async () => {
    const refusal = await refusalOf(FDPRICE("lookback call", 100, 110, 5, 0.04, 2.5));
    expect(refusal).toContain("No tolerance would give a useful price");
  });

  it("otherwise returns a price whose error shows what was reached", async () => {
    const [[value, error]] = await FDGREEK([["price", "error"]], ...hard(null));
    expect(error).toBeLessThan(1e-4 * 75763);
    expect(Math.abs(value - (await exact(...hard(null))))).toBeLessThan(2 * error);
  });
});
