/** The penalty on a rough column, as a quadratic form in θ = ln σ at its knots. */
import { floats } from "../../math/slab";

/** A little of the squared slope beside the squared curvature, so that a lone quote gives a flat column. */
const SLOPE_SHARE = 0.02;
/** Beyond the last quote little holds σ, so its slope there is costly whatever the smoothness. */
const OVERHANG_WEIGHT = 1;

/** R, by rows, such that θᵀRθ is weight·∫(θ''² + share·θ'²) over the knots' positions, plus the overhangs' cost. */
export function roughnessMatrix(positions: readonly number[], weight: number): Float64Array {
  const size = positions.length;
  const matrix = floats(size * size);
  const addSquare = (first: number, terms: number[], factor: number): void =>
    terms.forEach((a, j) =>
      terms.forEach((b, k) => (matrix[(first + j) * size + first + k] += factor * a * b)),
    );
  for (let j = 0; j + 1 < size; j++) {
    const gap = positions[j + 1] - positions[j];
    const overhangs = j === 0 || j === size - 2;
    addSquare(j, [-1, 1], (weight * SLOPE_SHARE + (overhangs ? OVERHANG_WEIGHT : 0)) / gap);
    if (j + 2 === size) break;
    const next = positions[j + 2] - positions[j + 1];
    addSquare(j, [1 / gap, -1 / gap - 1 / next, 1 / next], (2 * weight) / (gap + next));
  }
  return matrix;
}
