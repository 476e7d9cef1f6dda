/** Tails that decay below this are cut to zero, as arithmetic on subnormal numbers is many times slower. */
export const NEGLIGIBLE = 1e-280;

/**
 * The Thomas algorithm: factor a tridiagonal matrix once, then solve with it many times.
 * It does not pivot, so it suits diagonally dominant or positive definite matrices. Only the constructor allocates.
 */
export class TridiagonalSolver {
  /** Each row's entries below and above the diagonal, divided by its pivot. */
  private readonly below: Float64Array;
  private readonly above: Float64Array;
  private readonly inversePivot: Float64Array;

  constructor(readonly size: number) {
    this.below = new Float64Array(size);
    this.above = new Float64Array(size);
    this.inversePivot = new Float64Array(size);
  }

  /** Row i is lower[i]·x[i−1] + diagonal[i]·x[i] + upper[i]·x[i+1]. The two entries outside the matrix are ignored. */
  factor(lower: Float64Array, diagonal: Float64Array, upper: Float64Array): void {
    const { size, below, above, inversePivot } = this;
    inversePivot[0] = 1 / diagonal[0];
    let previous = (above[0] = upper[0] * inversePivot[0]);
    for (let i = 1; i < size; i++) {
      const inverse = 1 / (diagonal[i] - lower[i] * previous);
      inversePivot[i] = inverse;
      below[i] = lower[i] * inverse;
      previous = above[i] = upper[i] * inverse;
    }
  }

  /** Solves A·x = right. The two arrays may be the same one. */
  solve(right: Float64Array, x: Float64Array): void {
    const { size, below, above, inversePivot } = this;
    let carried = (x[0] = right[0] * inversePivot[0]);
    for (let i = 1; i < size; i++) {
      carried = right[i] * inversePivot[i] - below[i] * carried;
      if (Math.abs(carried) < NEGLIGIBLE) carried = 0;
      x[i] = carried;
    }
    for (let i = size - 2; i >= 0; i--) {
      carried = x[i] - above[i] * carried;
      if (Math.abs(carried) < NEGLIGIBLE) carried = 0;
      x[i] = carried;
    }
  }
}
