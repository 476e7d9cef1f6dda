import { describe, expect, it } from "vitest";
import { BSPRICE, DUPIREGRID, FDPRICE } from "../../../functions/node";
import { Mesh } from "../../../src/forward/mesh";
import { smileToday } from "../../../src/forward/smile";
import { planUnderTable } from "../../../src/forward/tables/plan";
import { TableStepper } from "../../../src/forward/tables/stepper";
import { column, row } from "../../support/calls";
import { cellsOf, RATES, steps, worstOf } from "../../support/tables";

/** The worst difference between a labelled table and a bare one, as a share of max(spot, strike). */
const gap = (table, prices) =>
  worstOf(cellsOf(table).map(({ strike, value }, i) => (value - prices.flat()[i]) / Math.max(100, strike)));

/** A power of the spot is a straight line between two levels, so this table is the formula exactly. */
const POWER = "0.25*(S/100)^-0.5";
const POWER_TABLE = [["local", 1], ...[0.3, 10000].map((level) => [level, 0.25 * (level / 100) ** -0.5])];

/** Like a fit of an index: its first column covers a day, and σ changes several-fold within 3% of the spot. */
const TIMES = [1 / 365, 1 / 52, 1 / 12, 0.25, 1, 2];
const SHARP = [
  ["local", ...TIMES],
  ...steps(-4, 3, 36).map((u) => {
    const y = Math.sinh(u) / 40;
    const vol = (time) => Math.min(0.1 * Math.hypot(1, y / 0.05 / Math.sqrt(time) - 0.5), 2);
    return [100 * Math.exp(y), ...TIMES.map(vol)];
  }),
];

describe("the forward solve under a table", () => {
  it("converges at fourth order or better while its nodes move through the table", () => {
    const vol = { kind: "table", times: [1], columns: [{ levels: [1, 1e4], vols: [2, 0.02] }] } as const;
    const market = { spot: 100, rate: 0.1, yield: 0, dividends: [], vol };
    const [stage] = planUnderTable(market, vol, [1], {
      spacing: 0.4,
      core: 2,
      reach: 7,
      limit: 20,
      steps: 2,
    });
    const [a, b, c] = [1, 2, 3].map((level) => {
      const smile = smileToday(new Mesh(stage.offsets, level));
      new TableStepper(market, vol, stage, smile).march(level, () => {});
      return smile.values[smile.mesh.centre];
    });
    expect(Math.log2((b - a) / (c - b))).toBeGreaterThan(3.8);
  });

  it.each([
    ["call", 1e-4],
    ["implied", 1e-5],
    ["density", 1e-6],
  ])("gives the %s of the formula that the table spells", async (output, allowed) => {
    const solve = async (vol) =>
      cellsOf(await DUPIREGRID(100, [steps(60, 160, 21)], row(0.25, 1), RATES, vol, 0.01, null, output));
    const [table, formula] = [await solve(POWER_TABLE), await solve(POWER)];
    expect(worstOf(table.map(({ value }, i) => value - formula[i].value))).toBeLessThan(allowed);
  });

  it.each([1e-4, 0.2, 4])("matches Black–Scholes at a flat %d, from half a day to 30 years", async (vol) => {
    const expiries = row(0.5 / 365, 0.25, 30);
    const strikes = column(20, 99.5, 100, 100 * Math.exp(0.01), 110, 100 * Math.exp(1.2), 900);
    const table = await DUPIREGRID(
      100,
      strikes,
      expiries,
      0.05,
      [
        ["local", 1],
        [100, vol],
      ],
      0.01,
    );
    expect(gap(table, await BSPRICE("call", 100, strikes, expiries, 0.05, vol, 0.01))).toBeLessThan(1e-6);
  });

  it("gives a term structure's vols out to 7.5 deviations, and beyond is right or refuses", async () => {
    const vol = [
      ["local", 0.02, 1],
      [100, 0.4, 0.1],
    ];
    const exact = (expiry) => Math.sqrt((0.16 * 0.02 + 0.01 * (expiry - 0.02)) / expiry);
    const strikes = steps(-2, 2, 801).map((y) => 100 * Math.exp(y));
    const table = await DUPIREGRID(100, [strikes], row(0.05, 1), 0, vol, 0, null, "implied");
    for (const { strike, expiry, value } of cellsOf(table)) {
      const distance = Math.abs(Math.log(strike / 100)) / (exact(expiry) * Math.sqrt(expiry));
      if (distance < 7.5 || typeof value === "number")
        expect(Math.abs(value / exact(expiry) - 1)).toBeLessThan(distance < 6 ? 5e-5 : 5e-4);
      else expect(value.message).toContain("so far from the forward");
    }
  });

  it.each([
    ["a sharp first column", SHARP],
    [
      "a step in σ",
      [
        ["local", 1],
        [104.99, 0.1],
        [105, 0.6],
      ],
    ],
    [
      "a narrow spike",
      [
        ["local", 1],
        [94, 0.2],
        [95, 3],
        [96, 0.2],
      ],
    ],
    [
      "a narrow trough",
      [
        ["local", 1],
        [94, 0.3],
        [95, 0.03],
        [96, 0.3],
      ],
    ],
  ])("agrees with FDPRICE under %s", async (_, vol) => {
    const [strikes, expiries] = [column(90, 95.2, 100, 105.1), row(0.01, 0.7)];
    const table = await DUPIREGRID(100, strikes, expiries, 0.04, vol, 0.01);
    expect(gap(table, await FDPRICE("call", 100, strikes, expiries, 0.04, vol, 0.01))).toBeLessThan(2e-6);
  });
});
