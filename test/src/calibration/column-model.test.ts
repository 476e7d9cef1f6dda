import { describe, expect, it } from "vitest";
import { ColumnModel } from "../../../src/calibration/fit/column-model";

const knots = [70, 85, 100, 115, 130];
const layout = { levels: knots, vols: [0.35, 0.28, 0.2, 0.17, 0.22] };
const UNKNOWNS = Float64Array.from(layout.vols, Math.log);
const AIMS = [75, 90, 100, 120].map((strike) => ({ expiry: 1, strike, vol: 0.22 }));

describe("a column's tangent equations", () => {
  it.each([
    ["no drift", 0, [], 5],
    ["drift and a dividend", 0.06, [{ time: 0.3, cash: 4, fraction: 0.01 }], 5],
    ["vols near their bound", 0, [], 0.3],
  ])("give the derivatives that bumping each knot gives, with %s", (_, rate, dividends, highest) => {
    const frame = { knots, layout, steps: 12, drift: 0, bounds: { lowest: -5, highest: Math.log(highest) } };
    const model = new ColumnModel({ spot: 100, rate, yield: 0, dividends }, AIMS, 1, frame, null);
    const base = model.evaluate(UNKNOWNS);
    const { ofVols } = model.differentiate();
    knots.forEach((_, knot) => {
      const { vols } = model.evaluate(UNKNOWNS.with(knot, UNKNOWNS[knot] + 1e-5));
      vols.forEach((vol, quote) => {
        const bumped = (vol - base.vols[quote]) / 1e-5;
        expect(Math.abs(ofVols[quote * knots.length + knot] - bumped)).toBeLessThan(0.005 * base.vols[quote]);
      });
    });
  });
});
