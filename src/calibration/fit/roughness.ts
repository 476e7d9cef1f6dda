/** The penalty on a rough column, as a quadratic form in θ = ln σ at its knots. */
import { floats } from "../../math/slab";
import type { Span } from "./request";
import { positionOf, type ColumnTargets } from "./targets";

/** A little of the squared slope beside the squared curvature, so that a lone quote gives a flat column. */
const SLOPE_SHARE = 0.02;
/** Beyond the last quote little holds σ, so its slope there is costly whatever the smoothness. */
const OVERHANG_WEIGHT = 1;

export function spanOf(column: ColumnTargets, knots: readonly number[]): Span {
  const pinned = knots.slice(1).map((next, j) => {
    const middle = Math.sqrt(knots[j] * next);
    let [below, above] = [0, 0];
    for (const { strike, presence } of column.targets)
      if (strike < middle) below = Math.max(below, presence);
      else above = Math.max(above, presence);
    return below * above;
  });
  return { positions: knots.map((level) => positionOf(column, level)), pinned };
}

/** R, by rows, such that θᵀRθ is weight·∫(θ''² + share·θ'²) over the knots' positions, plus the overhangs' cost. */
export function roughnessMatrix(
  { positions, pinned }: Span,
  weight: number,
  overhangWeight = OVERHANG_WEIGHT,
): Float64Array {
  const size = positions.length;
  const matrix = floats(size * size);
  const addSquare = (first: number, terms: number[], factor: number): void => {
    for (let j = 0; j < terms.length; j++)
      for (let k = 0; k < terms.length; k++)
        matrix[(first + j) * size + first + k] += factor * terms[j] * terms[k];
  };
  for (let j = 0; j + 1 < size; j++) {
    const gap = positions[j + 1] - positions[j];
    addSquare(j, [-1, 1], (weight * SLOPE_SHARE + overhangWeight * (1 - pinned[j]) ** 4) / gap);
    if (j + 2 === size) break;
    const next = positions[j + 2] - positions[j + 1];
    const held = 1 - (1 - pinned[j]) * (1 - pinned[j + 1]);
    addSquare(j, [1 / gap, -1 / gap - 1 / next, 1 / next], (2 * weight * held) / (gap + next));
  }
  return matrix;
}

/** R for many weights, in which it is linear. Each call overwrites the last one's matrix. */
export function roughnessByWeight(span: Span): (weight: number) => Float64Array {
  const overhangs = roughnessMatrix(span, 0);
  const perWeight = roughnessMatrix(span, 1, 0);
  const matrix = floats(overhangs.length);
  return (weight) => {
    for (let at = 0; at < matrix.length; at++) matrix[at] = overhangs[at] + weight * perWeight[at];
    return matrix;
  };
}
