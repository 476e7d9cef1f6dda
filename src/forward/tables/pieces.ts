/**
 * A table's column as 1/σ², ready to integrate. Between two knots that is an exponential in ln S, so its value
 * halfway, which Simpson's rule needs, is the geometric mean of its ends.
 */
import type { VolColumn } from "../../market/volatility";

/** Simpson's rule errs by 1e-6 on a piece over which ln σ² changes by this much. Steeper ones are cut up. */
const STEEPEST_PIECE = 0.25;

/** 1/σ² by ln S. It is `values[k]` at `knots[k]`, and its logarithm has `slopes[k]` on the way there. */
export interface Pieces {
  readonly knots: Float64Array;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

const piecesByColumn = new WeakMap<VolColumn, Pieces>();

function cutUp({ levels, vols }: VolColumn): Pieces {
  const [knots, values, slopes] = [[Math.log(levels[0])], [1 / (vols[0] * vols[0])], [0]];
  for (let k = 1; k < levels.length; k++) {
    const from = knots[knots.length - 1];
    const width = Math.log(levels[k]) - from;
    const rise = 2 * Math.log(vols[k - 1] / vols[k]);
    const count = Math.max(Math.ceil(Math.abs(rise) / STEEPEST_PIECE), 1);
    for (let left = count - 1; left >= 0; left--) {
      knots.push(from + width * (1 - left / count));
      values.push((left > 0 ? Math.exp((-rise * left) / count) : 1) / (vols[k] * vols[k]));
      slopes.push(width > 0 ? rise / width : 0);
    }
  }
  return {
    knots: new Float64Array(knots),
    values: new Float64Array(values),
    slopes: new Float64Array(slopes),
  };
}

export function piecesOf(column: VolColumn): Pieces {
  let pieces = piecesByColumn.get(column);
  if (!pieces) piecesByColumn.set(column, (pieces = cutUp(column)));
  return pieces;
}

/** 1/σ² at a point that has `above` knots below it. */
export function valueAt({ knots, values, slopes }: Pieces, above: number, logLevel: number): number {
  if (above === knots.length) return values[above - 1];
  const slope = slopes[above];
  return slope === 0 ? values[above] : values[above] * Math.exp(slope * (logLevel - knots[above]));
}
