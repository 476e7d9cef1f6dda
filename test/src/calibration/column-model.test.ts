import { describe, expect, it } from "vitest";
import { ColumnModel } from "../../../src/calibration/fit/column-model";
import { columnTargets } from "../../../src/calibration/fit/targets";

const KNOTS = [70, 85, 100, 115, 130];
const LOG_VOLS = Float64Array.from([0.35, 0.28, 0.2, 0.17, 0.22], Math.log);

describe("a column's tangent equations", () => {
  it.each([
    ["no drift", 0, []],
    ["drift and a dividend", 0.06, [{ time: 0.3, cash: 4, fraction: 0.01 }]],
  ])("give the derivatives that bumping each knot gives, with %s", (_, rate, dividends) => {
    const carry = { spot: 100, rate, yield: 0, dividends };
    const [column] = columnTargets(
      [75, 90, 100, 120].map((strike) => ({ expiry: 1, strike, vol: 0.22 })),
      carry,
    );
    const model = new ColumnModel(carry, column, KNOTS, null, LOG_VOLS);
    const base = model.evaluate(LOG_VOLS);
    const jacobian = model.jacobian(LOG_VOLS, base);
    KNOTS.forEach((_, knot) => {
      const { vols } = model.evaluate(LOG_VOLS.with(knot, LOG_VOLS[knot] + 1e-5));
      vols.forEach((vol, quote) => {
        const bumped = (vol - base.vols[quote]) / 1e-5;
        expect(Math.abs(jacobian[quote * KNOTS.length + knot] - bumped)).toBeLessThan(
          0.02 * base.vols[quote],
        );
      });
    });
  });
});
