/**
 * The σ² that each node of a grid should carry.
 *
 * A second difference is the average of V'' under the node's hat function, and σ²V'' is smooth even where
 * σ is not. So a table's node gets 1/σ̄² = that average of 1/σ². Its kinks then leave no error that depends
 * on where they fall between nodes, and a spike narrower than a cell is not missed.
 */
import { countBelow } from "../math/search";
import { floats } from "../math/slab";
import { columnAt } from "./local-table";
import type { VolColumn, Volatility } from "./volatility";
import { surfaceOf } from "./surface";

/** 1/σ² of a column at ascending spots. */
function inverseVariances(
  { levels, vols }: VolColumn,
  spots: Float64Array,
  shift: number,
  out: Float64Array,
): void {
  let above = 0;
  let slope = 0;
  for (let i = 0; i < spots.length; i++) {
    if (above < levels.length && levels[above] < spots[i]) {
      above = countBelow(levels, spots[i]);
      const between = above < levels.length && vols[above] !== vols[above - 1];
      slope = between
        ? Math.log(vols[above] / vols[above - 1]) / Math.log(levels[above] / levels[above - 1])
        : 0;
    }
    const knot = Math.max(above - 1, 0);
    const vol =
      shift + (slope === 0 ? vols[knot] : vols[knot] * Math.exp(slope * Math.log(spots[i] / levels[knot])));
    out[i] = 1 / (vol * vol);
  }
}

/** Replaces 1/σ² at the nodes by σ̄², taking 1/σ² as linear between neighbouring nodes and knots. */
function averageUnderHats(
  { levels, vols }: VolColumn,
  spots: Float64Array,
  shift: number,
  out: Float64Array,
): void {
  const last = spots.length - 1;
  let knot = countBelow(levels, spots[0]);
  let carried = 0;
  let previousWidth = 0;
  for (let i = 0; i < last; i++) {
    const width = spots[i + 1] - spots[i];
    let total = 0;
    let moment = 0;
    for (let from = 0, start = out[i]; from < 1;) {
      const atKnot = knot < levels.length && levels[knot] < spots[i + 1];
      const to = atKnot ? (levels[knot] - spots[i]) / width : 1;
      const end = atKnot ? 1 / (vols[knot++] + shift) ** 2 : out[i + 1];
      total += ((to - from) * (start + end)) / 2;
      moment += ((to - from) * (start * (2 * from + to) + end * (from + 2 * to))) / 6;
      from = to;
      start = end;
    }
    out[i] = (previousWidth + width) / (2 * (carried + (total - moment) * width));
    carried = moment * width;
    previousWidth = width;
  }
  out[last] = previousWidth / (2 * carried);
}

/**
 * The variance of σ + shift at ascending spots, as a function of time.
 * The array that it returns is reused by its next call. `moving` spots are overwritten between calls.
 */
export function varianceAlong(
  vol: Volatility,
  spots: Float64Array,
  shift = 0,
  moving = false,
): (time: number) => Float64Array {
  const variances = floats(spots.length);
  if (typeof vol === "object" && vol.kind === "table") {
    let current: VolColumn | undefined;
    return (time) => {
      const column = columnAt(vol, time);
      if (column === current && !moving) return variances;
      current = column;
      inverseVariances(column, spots, shift, variances);
      averageUnderHats(column, spots, shift, variances);
      return variances;
    };
  }
  const volsAt = surfaceOf(vol).along(spots, moving);
  return (time) => {
    const vols = volsAt(time);
    for (let i = 0; i < vols.length; i++) variances[i] = (vols[i] + shift) * (vols[i] + shift);
    return variances;
  };
}
