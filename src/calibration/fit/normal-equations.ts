/** A sum of squares near a point, as value − 2·downhill·s + sᵀ·matrix·s for a step s, and the steps that lower it. */
import { solvePositiveDefinite } from "../../math/cholesky";
import { floats } from "../../math/slab";

export interface Quadratic {
  readonly matrix: Float64Array;
  readonly downhill: Float64Array;
}

export interface DampedStep {
  readonly step: Float64Array;
  /** How much the sum would fall with the least damping. */
  readonly gain: number;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>, from = 0): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[from + j];
  return sum;
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = floats(values.length);
  copy.set(values);
  return copy;
}

/** Of Σ weight·error², where the errors have the derivatives `jacobian`, by error and then unknown. */
export function downhillOf(
  jacobian: Float64Array,
  weights: ArrayLike<number>,
  errors: ArrayLike<number>,
): Float64Array {
  const size = (jacobian.length / weights.length) | 0;
  const downhill = floats(size);
  for (let i = 0; i < weights.length; i++)
    for (let j = 0, pull = weights[i] * errors[i]; j < size; j++)
      downhill[j] -= pull * jacobian[i * size + j];
  return downhill;
}

/** Gauss and Newton's matrix for the same sum. */
export function normalMatrix(jacobian: Float64Array, weights: ArrayLike<number>): Float64Array {
  const size = (jacobian.length / weights.length) | 0;
  const matrix = floats(size * size);
  const last = weights.length - 1;
  // Four errors at a time, for a quarter of the passes over the matrix. The last repeats with no weight.
  for (let i = 0; i <= last; i += 4) {
    const a = i * size;
    const b = Math.min(i + 1, last) * size;
    const c = Math.min(i + 2, last) * size;
    const d = Math.min(i + 3, last) * size;
    for (let j = 0; j < size; j++) {
      const byA = weights[i] * jacobian[a + j];
      const byB = i + 1 <= last ? weights[i + 1] * jacobian[b + j] : 0;
      const byC = i + 2 <= last ? weights[i + 2] * jacobian[c + j] : 0;
      const byD = i + 3 <= last ? weights[i + 3] * jacobian[d + j] : 0;
      for (let k = 0, at = j * size; k <= j; k++)
        matrix[at + k] +=
          byA * jacobian[a + k] + byB * jacobian[b + k] + byC * jacobian[c + k] + byD * jacobian[d + k];
    }
  }
  for (let j = 0; j < size; j++) for (let k = 0; k < j; k++) matrix[k * size + j] = matrix[j * size + k];
  return matrix;
}

/** Adds xᵀ·penalty·x, at the point x. */
export function penalised(
  { matrix, downhill }: Quadratic,
  penalty: Float64Array,
  x: Float64Array,
): Quadratic {
  const sum = { matrix: copyOf(matrix), downhill: copyOf(downhill) };
  for (let j = 0; j < x.length; j++) sum.downhill[j] -= dot(x, penalty, j * x.length);
  for (let at = 0; at < matrix.length; at++) sum.matrix[at] += penalty[at];
  return sum;
}

/** How much a step lowers the sum. */
export function gainOf({ matrix, downhill }: Quadratic, step: Float64Array): number {
  let gain = 0;
  for (let j = 0; j < step.length; j++)
    gain += step[j] * (2 * downhill[j] - dot(step, matrix, j * step.length));
  return gain;
}

/** The step to the least of the sum plus damping·|step|². */
export function bestStep({ matrix, downhill }: Quadratic, damping: number): Float64Array {
  const [damped, step] = [copyOf(matrix), copyOf(downhill)];
  for (let at = 0; at < damped.length; at += step.length + 1) damped[at] += damping + 1e-12 * damped[at];
  solvePositiveDefinite(damped, step);
  return step;
}

/**
 * Levenberg's step. The damping is in proportion to the gain, which keeps the step shorter than
 * `reach` without a trial, and vanishes as the descent converges.
 */
export function dampedStep(quadratic: Quadratic, leastDamping: number, reach: number): DampedStep {
  const gain = dot(bestStep(quadratic, leastDamping), quadratic.downhill);
  return { step: bestStep(quadratic, leastDamping + gain / (4 * reach * reach)), gain };
}
