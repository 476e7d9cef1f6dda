import { describe, expect, it } from "vitest";
import * as functions from "../../../functions/node";
import { optionOf, REFERENCE_FILES, referenceCases, scaleOf } from "../../support/reference";
import { refusalOf, valueOf } from "../../support/calls";

const { BSPRICE, FDGREEK, FDPRICE } = functions;

async function priced(file, settings = null) {
  const rows = [];
  for (const row of referenceCases(file)) {
    const [[price, error]] = await FDGREEK([["price", "error"]], ...optionOf(row, settings));
    rows.push({ ...row, error, miss: Math.abs(price - row.price), scale: scaleOf(row) });
  }
  return rows;
}

const shareOf = (rows, holds) => rows.filter(holds).length / rows.length;

describe("the default solver on the reference prices", () => {
  it.each(REFERENCE_FILES)(
    "has 98 in 100 of %s within the tolerance, and all within three times it",
    async (file) => {
      const rows = await priced(file);
      expect(
        shareOf(rows, ({ miss, scale, accuracy }) => miss <= 1e-6 * scale + accuracy),
      ).toBeGreaterThanOrEqual(0.98);
      expect(rows.filter(({ miss, scale, accuracy }) => !(miss <= Math.max(3e-6 * scale, accuracy)))).toEqual(
        [],
      );
    },
  );

  it("keeps the one reference that is less exact than that within bounds from closed forms", async () => {
    const row = referenceCases("american-barrier").find(({ id }) => id === "open-american-barrier-009");
    // Exercising only at the barrier gives a floor. The plain American's whole premium is the most that can be added.
    const floor = await valueOf(
      BSPRICE(...optionOf({ ...row, exercise: "european", rebate: row.barrier - row.strike })),
    );
    const plain = { ...row, barrierType: undefined, barrier: undefined };
    const premium =
      (await valueOf(FDPRICE(...optionOf(plain)))) -
      (await valueOf(BSPRICE(...optionOf({ ...plain, exercise: "european" }))));
    const price = await valueOf(FDPRICE(...optionOf(row)));
    expect(row.price).toBeLessThan(floor);
    expect(price).toBeGreaterThan(floor);
    expect(price).toBeLessThan(floor + premium);
  });

  it("has a true error within twice its estimate in 98% of cases, and the estimate is not the tolerance", async () => {
    const rows = (await Promise.all(REFERENCE_FILES.map((file) => priced(file)))).flat();
    expect(shareOf(rows, ({ miss, error, accuracy }) => miss <= 2 * error + accuracy)).toBeGreaterThanOrEqual(
      0.98,
    );
    expect(shareOf(rows, ({ error, scale }) => error <= 1e-6 * scale)).toBe(1);
    expect(shareOf(rows, ({ error, scale }) => error < 0.5e-6 * scale)).toBeGreaterThan(0.5);
  });

  it.each([
    ["european", 1e-9],
    ["barrier", 1e-8],
    ["american", 1e-4],
    ["american", 1e-7],
  ])("prices %s to a tolerance of %s", async (file, tolerance) => {
    const rows = await priced(file, `tolerance=${tolerance}`);
    expect(
      shareOf(rows, ({ miss, scale, accuracy }) => miss <= tolerance * scale + accuracy),
    ).toBeGreaterThanOrEqual(0.98);
  });
});

describe("inputs on which other pricers failed", () => {
  const cases = referenceCases("field-cases");

  it.each(cases.filter((one) => !one.error))(
    "$about",
    async ({ call: [name, ...args], expect: value, within }) => {
      expect(Math.abs((await valueOf(functions[name](...args))) - value)).toBeLessThanOrEqual(within);
    },
  );

  it.each(cases.filter((one) => one.error))("$about", async ({ call: [name, ...args], error, mentions }) => {
    const refusal = await refusalOf(functions[name](...args));
    expect(refusal).toContain(error);
    expect(refusal).toContain(mentions);
  });
});

// Sinan's local volatility. The values were recomputed independently, as his own tables are for another model.
describe("under a local volatility in S and t", () => {
  const vol = "(1+t/30)*(0.1+0.4*EXP(-S/50))";
  const worst = (row, expected) => Math.max(...row.map((value, i) => Math.abs(value - expected[i])));

  it("prices calls", async () => {
    const [calls] = await FDPRICE("call", [[80, 85, 90, 95, 100, 105, 110, 115, 120]], 100, 1, 0.01, vol);
    const expected = [
      0.7513523, 1.475907, 2.6469606, 4.3759082, 6.7299784, 9.7150127, 13.2761453, 17.3150233, 21.7151601,
    ];
    expect(worst(calls, expected)).toBeLessThan(1e-4);
  });

  it.each([
    [vol, [0.228565, 1.227527, 3.50956, 5.462125]],
    [0.157, [0.047244, 0.705837, 3.10425, 5.431394]],
  ])("prices down-and-in puts at vol %s", async (sigma, expected) => {
    const [puts] = await FDPRICE("down-and-in put", 100, 100, 1, 0.01, sigma, 0, null, [[60, 70, 80, 90]]);
    expect(worst(puts, expected)).toBeLessThan(1e-4);
  });
});
