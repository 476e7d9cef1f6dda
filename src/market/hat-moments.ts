/** Integrals against w = 1/σ² of a table's column, over a stretch of a cell or two. */
import { segmentAt, segmentsOf, segmentVol, type Segments } from "./hat-segments";
import type { VolColumn } from "./volatility";

/** Gauss's rule with three points, on [0, 1]. */
const POINTS = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

export const MOMENTS = 5;

/** w = 1/(σ + shift)². It carries the kinks of gamma and of the density: either one, divided by w, is smooth. */
export class InverseVariance {
  private readonly segments: Segments;

  constructor(
    column: VolColumn,
    private readonly shift: number,
  ) {
    this.segments = segmentsOf(column);
  }

  at(spot: number): number {
    const vol = segmentVol(this.segments, segmentAt(this.segments, spot), Math.log(spot)) + this.shift;
    return 1 / (vol * vol);
  }

  /** Adds ∫ w·sᵏ ds to `moments[k]`, for s = (S − centre)/unit from the spot `from` to the spot `to`, in either order. */
  addMoments(moments: Float64Array, from: number, to: number, centre: number, unit: number): void {
    const { segments, shift } = this;
    const high = Math.max(from, to);
    const scale = (to < from ? -1 : 1) / unit;
    for (let low = Math.min(from, to), at = segmentAt(segments, low); low < high; at += 4) {
      const end = Math.min(segments[at], high);
      for (let point = 0; point < POINTS.length; point++) {
        const spot = low + POINTS[point] * (end - low);
        const vol = segmentVol(segments, at, Math.log(spot)) + shift;
        const s = (spot - centre) / unit;
        let term = (WEIGHTS[point] * (end - low) * scale) / (vol * vol);
        for (let k = 0; k < MOMENTS; k++, term *= s) moments[k] += term;
      }
      low = end;
    }
  }
}
