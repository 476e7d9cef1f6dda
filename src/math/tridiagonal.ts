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
    const { size, below, inversePivot } = this;
    let carried = 0;
    for (let i = 0; i < size; i++) {
      carried = right[i] * inversePivot[i] - below[i] * carried;
      if (carried < NEGLIGIBLE && carried > -NEGLIGIBLE) carried = 0;
      x[i] = carried;
    }
    this.substituteBack(x);
  }

  /**
   * Solves A·x = B·y, where B has the given three diagonals and `first` and `last` replace the product's end
   * entries. Elimination waits on each row in turn, so the product costs little when it shares that pass.
   */
  solveProduct(
    diagonals: readonly Float64Array[],
    y: Float64Array,
    first: number,
    last: number,
    x: Float64Array,
  ): void {
    const { below, inversePivot } = this;
    const lower = diagonals[0];
    const middle = diagonals[1];
    const upper = diagonals[2];
    const end = this.size - 1;
    let carried = (x[0] = first * inversePivot[0]);
    let before = +y[0];
    let here = +y[1];
    for (let i = 1; i < end; i++) {
      const after = y[i + 1];
      carried =
        (lower[i] * before + middle[i] * here + upper[i] * after) * inversePivot[i] - below[i] * carried;
      if (carried < NEGLIGIBLE && carried > -NEGLIGIBLE) carried = 0;
      x[i] = carried;
      before = here;
      here = after;
    }
    x[end] = last * inversePivot[end] - below[end] * carried;
    this.substituteBack(x);
  }

  private substituteBack(x: Float64Array): void {
    const { above } = this;
    let carried = +x[this.size - 1];
    for (let i = this.size - 2; i >= 0; i--) {
      carried = x[i] - above[i] * carried;
      if (carried < NEGLIGIBLE && carried > -NEGLIGIBLE) carried = 0;
      x[i] = carried;
    }
  }
}
