import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ARBCHECK, BSPRICE, DUPIREGRID, IMPVOL, OPTIONCHAIN } from "../../../functions/node";
import { modelVol } from "../../support/chain-model";
import { cboe, ROWS } from "../chains/layouts";

const NONE = [
  ["kind", "expiry", "strike", "size"],
  ["none", "", "", ""],
];
const MARKET = [100, 0.05, 0.01];

const published = (name) =>
  readFileSync(new URL(`../../fixtures/published/${name}.csv`, import.meta.url), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
const steps = (from, to, count) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const quoteAt = (expiry, strike) => [
  expiry,
  strike,
  modelVol(Math.log(strike / 100) - 0.04 * expiry, expiry),
];
const surface = (expiries, strikes) =>
  expiries.flatMap((expiry) => strikes.map((strike) => quoteAt(expiry, strike)));
const callPrice = async ([expiry, strike, vol]) =>
  (await BSPRICE("call", 100, strike, expiry, 0.05, vol, 0.01))[0][0];

async function repriced(quotes, index, price) {
  const [expiry, strike] = quotes[index];
  const [[vol]] = await IMPVOL("call", 100, strike, expiry, 0.05, price, 0.01);
  return quotes.with(index, [expiry, strike, vol]);
}

describe("ARBCHECK", () => {
  it("finds the one butterfly in the SX5E quotes", async () => {
    const [, ...found] = await ARBCHECK(published("sx5e-2010"), 2772.7, 0);
    expect(found).toEqual([["butterfly", 4.778, expect.closeTo(1829.15, 2), expect.any(Number)]]);
  });

  it("finds TSLA's 21 butterflies, and nothing in the other published quotes", async () => {
    const [, ...found] = await ARBCHECK(published("tsla-19m"), 356.7306, 0);
    expect(found.map(([kind]) => kind)).toEqual(Array(21).fill("butterfly"));
    expect(await ARBCHECK(published("spx-1995"), 590, 0.06, 0.0262)).toEqual(NONE);
    expect(await ARBCHECK(published("jaeckel-1"), 1, 0)).toEqual(NONE);
  });

  it("raises no false alarm on ragged quotes, in full or rounded to a basis point", async () => {
    const point = fc.tuple(
      fc.constantFrom(0.01, 0.011, 0.25, 0.2501, 1, 5),
      fc.integer({ min: 300, max: 2500 }),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(point, { minLength: 5, maxLength: 300, size: "max" }),
        fc.boolean(),
        async (points, isRounded) => {
          const quotes = [[1, 1000], ...points].map(([expiry, tenths]) => quoteAt(expiry, tenths / 10));
          const table = quotes.map(([expiry, strike, vol]) => [
            expiry,
            strike,
            isRounded ? Number(vol.toFixed(4)) : vol,
          ]);
          expect(await ARBCHECK(table, ...MARKET)).toEqual(NONE);
        },
      ),
      { seed: 7, numRuns: 100 },
    );
    const dense = surface([0.1, 0.1001], steps(60, 140, 801)).map(([expiry, strike, vol]) => [
      expiry,
      strike,
      Number(vol.toFixed(4)),
    ]);
    expect(await ARBCHECK(dense, ...MARKET)).toEqual(NONE);
  });

  it("passes the implied vols of a local volatility with cash dividends", async () => {
    const dividends = [
      [0.3, 4],
      [0.8, 4],
    ];
    const grid = await DUPIREGRID(
      100,
      [steps(60, 150, 91)],
      [[0.1, 0.29, 0.31, 0.79, 0.81, 2]],
      0.05,
      "0.2*(100/S)^0.5",
      0.01,
      null,
      "implied",
      dividends,
    );
    expect(await ARBCHECK(grid, ...MARKET, null, dividends)).toEqual(NONE);
  });

  const clean = surface([0.5, 1, 2], steps(80, 120, 9));
  const planted = (test) =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(2),
        fc.integer({ min: 1, max: 7 }),
        fc.integer({ min: 1, max: 500 }),
        (slice, place, size) => test(9 * slice + place, size / 1000),
      ),
      { seed: 8, numRuns: 50 },
    );

  it("finds a planted butterfly, and what it pays", () =>
    planted(async (index, size) => {
      const wings = ((await callPrice(clean[index - 1])) + (await callPrice(clean[index + 1]))) / 2;
      const found = await ARBCHECK(await repriced(clean, index, wings + size), ...MARKET);
      expect(found.filter(([kind]) => kind === "butterfly")).toEqual([
        ["butterfly", ...clean[index].slice(0, 2), expect.closeTo(size, 9)],
      ]);
    }));

  it("finds a planted call spread that costs less than nothing, or more than it can pay", () =>
    planted(async (index, size) => {
      const [expiry, strike] = clean[index];
      const rising = await repriced(clean, index, (await callPrice(clean[index - 1])) + size);
      expect(await ARBCHECK(rising, ...MARKET)).toContainEqual([
        "call-spread",
        expiry,
        strike,
        expect.closeTo(size, 9),
      ]);
      const steep = await repriced(
        clean,
        index,
        (await callPrice(clean[index + 1])) + 5 * Math.exp(-0.05 * expiry) + size,
      );
      expect(await ARBCHECK(steep, ...MARKET)).toContainEqual([
        "call-spread",
        expiry,
        strike + 5,
        expect.closeTo(size, 9),
      ]);
    }));

  it("finds total variance that falls, at the later expiry, whatever strikes each has", async () => {
    const strikes = fc.uniqueArray(fc.integer({ min: 90, max: 112 }), { minLength: 5, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(strikes, strikes, async (early, late) => {
        const quotes = [
          ...early.map((strike) => [0.5, strike, 0.4]),
          ...late.map((strike) => [1, strike, 0.2]),
        ];
        const [, ...found] = await ARBCHECK(quotes, ...MARKET);
        expect(found.map(([kind, expiry]) => [kind, expiry])).toEqual(found.map(() => ["calendar", 1]));
      }),
      { seed: 9, numRuns: 100 },
    );
    const [, [, , , size]] = await ARBCHECK(
      [
        [0.5, 100, 0.3],
        [1, 100, 0.2],
      ],
      100,
      0,
    );
    const [[early], [late]] = await BSPRICE("call", 100, 100, [[0.5], [1]], 0, [[0.3], [0.2]]);
    expect(size).toBeCloseTo(early - late, 10);
  });

  it("reports two vols for one option as a call spread", async () => {
    const [, ...found] = await ARBCHECK(
      [
        [1, 100, 0.2],
        [1, 100, 0.21],
      ],
      ...MARKET,
    );
    const size = (await callPrice([1, 100, 0.21])) - (await callPrice([1, 100, 0.2]));
    expect(found).toEqual([["call-spread", 1, 100, expect.closeTo(size, 10)]]);
  });

  it("counts only what pays after the spread, between strikes however far apart", async () => {
    const quoted = (halfSpread) => [
      ["expiry", "strike", "vol", "bid vol", "ask vol"],
      ...steps(90, 110, 21).map((strike) => {
        const vol = 0.22 - 0.0004 * (strike - 100) ** 2;
        return [1, strike, vol, vol - halfSpread, vol + halfSpread];
      }),
    ];
    expect(await ARBCHECK(quoted(0.02), 100, 0)).toEqual(NONE);
    expect(await ARBCHECK(quoted(0.003), 100, 0)).toContainEqual(["butterfly", 1, 100, expect.any(Number)]);
  });

  it("needs nothing but a chain's quotes, and shows a stale one", async () => {
    expect(await ARBCHECK(await OPTIONCHAIN(cboe()))).toEqual(NONE);
    const stale = ROWS.with(10, {
      ...ROWS[10],
      put: { bid: ROWS[10].put.bid + 1, ask: ROWS[10].put.ask + 1 },
    });
    expect((await ARBCHECK(await OPTIONCHAIN(cboe(stale)))).slice(1)).toEqual([
      ["butterfly", 155 / 365, 180, expect.any(Number)],
    ]);
  });
});
