/**
 * The σ² that each node of a grid should carry.
 *
 * A second difference is the average of V'' under the node's hat function, and σ²V'' is smooth even where
 * σ is not. So a table's node gets 1/σ̄² = that average of 1/σ². Its kinks then leave no error that depends
 * on where they fall between nodes, and a spike narrower than a cell is not missed.
 */
import { floats } from "../math/slab";
import { QuickAverages } from "./hat-integral";
import { segmentAt, segmentsOf, segmentVol, type Segments } from "./hat-segments";
import { columnAt } from "./local-table";
import type { TableVol, VolColumn, Volatility } from "./volatility";
import { surfaceOf } from "./surface";

/** Fills `out` with σ at ascending spots. */
function volsAtNodes(segments: Segments, spots: Float64Array, logs: Float64Array, out: Float64Array): void {
  for (let i = 0, at = segmentAt(segments, spots[0]); i < spots.length; i++) {
    while (segments[at] < spots[i]) at += 4;
    out[i] = segmentVol(segments, at, logs[i]);
  }
}

/**
 * Replaces σ at the nodes by σ̄². The nodes and the segments' ends cut the line into pieces. On each, w = 1/σ² is
 * integrated as the cubic that has its values and slopes at both ends, which is of fourth order in the piece's length.
 */
function averageUnderHats(segments: Segments, spots: Float64Array, shift: number, out: Float64Array): void {
  const last = spots.length - 1;
  let at = segmentAt(segments, spots[0]);
  let node = -1;
  // At the start of the piece: the spot, w, and the slope of w for each unit of the segment's power.
  let from = spots[0];
  let start = 0;
  let startSlope = 0;
  // Over the cell so far: the integral of w, and its moment about the cell's lower node.
  let left = from;
  let total = 0;
  let moment = 0;
  let carried = 0;
  let previousWidth = 0;
  while (node < last) {
    const atKnot = segments[at] < spots[node + 1];
    const to = atKnot ? segments[at] : spots[node + 1];
    const vol = atKnot ? segments[at + 6] : out[node + 1];
    const inverse = 1 / ((vol + shift) * to);
    const end = inverse * to * (inverse * to);
    const endSlope = -2 * end * vol * inverse;
    const length = to - from;
    const bend = segments[at + 3] * length;
    const area = length * (0.5 * (start + end) + (1 / 12) * bend * (startSlope - endSlope));
    total += area;
    moment +=
      (from - left) * area +
      length * length * (0.15 * start + 0.35 * end + bend * ((1 / 30) * startSlope - 0.05 * endSlope));
    from = to;
    start = end;
    startSlope = endSlope;
    if (atKnot) {
      at += 4;
      continue;
    }
    if (node >= 0) {
      const width = to - left;
      const upper = moment / width;
      out[node] = (previousWidth + width) / (2 * (carried + total - upper));
      carried = upper;
      previousWidth = width;
    }
    node++;
    left = to;
    total = moment = 0;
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
  const quick = !moving && surfaceOf(vol).variancesAlong?.(spots, shift);
  if (quick) return quick;
  const variances = floats(spots.length);
  if (typeof vol === "object" && vol.kind === "table") {
    const logs = floats(spots.length);
    let current: VolColumn | undefined;
    return (time) => {
      const column = columnAt(vol, time);
      if (column === current && !moving) return variances;
      if (moving || !current) for (let i = 0; i < spots.length; i++) logs[i] = Math.log(spots[i]);
      current = column;
      const segments = segmentsOf(column);
      volsAtNodes(segments, spots, logs, variances);
      averageUnderHats(segments, spots, shift, variances);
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

/** As `varianceAlong`, for a table on a grid that stands still, and by the quick method wherever that keeps its digits. */
export function quickVarianceAlong(
  table: TableVol,
  spots: Float64Array,
  shift: number,
): (time: number) => Float64Array {
  const quick = new QuickAverages(spots);
  const variances = floats(spots.length);
  let byPieces: ((time: number) => Float64Array) | undefined;
  let current: VolColumn | undefined;
  return (time) => {
    const column = columnAt(table, time);
    if (column === current) return variances;
    if (!quick.suits(column)) return (byPieces ??= varianceAlong(table, spots, shift))(time);
    return quick.fill((current = column), shift, variances);
  };
}
