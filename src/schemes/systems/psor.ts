/**
 * Projected successive over-relaxation for min(L·x − right, x − floor) = 0: Gauss–Seidel sweeps, each update
 * stretched by ω and then raised to the floor. A row's ω is 2/(1 + √(1 − ρ²)), where ρ is the Jacobi radius
 * of a matrix made of copies of that row. Where the drift dominates, ρ is imaginary and ω is under 1.
 */
import { NoAnswerError } from "../../failure";
import { Band } from "../../math/band";

/** Sweeps end when no node moves by more than this fraction of its size. */
const TOLERANCE = 1e-13;
/** Node updates allowed over a whole march, and sweeps in one solve. */
const MOST_UPDATES = 1e9;
const MOST_SWEEPS = 20_000;
const LARGEST_SQUARED_RADIUS = 0.9999;

export class Psor {
  private readonly matrix: Band;
  /** ω over the diagonal entry, for each row. */
  private readonly gain: Float64Array;
  /** The size of a node whose value is near zero. */
  private readonly scale: number;
  private updates = 0;

  constructor(
    private readonly floor: Float64Array,
    reach: number,
  ) {
    this.matrix = new Band(floor.length, reach);
    this.gain = new Float64Array(floor.length);
    const paid = floor.filter((value) => value > 0).sort();
    this.scale = paid.length > 0 ? paid[paid.length >> 1] : 1;
  }

  factor(matrix: Band): void {
    this.matrix.copy(matrix);
    for (let row = 0; row < matrix.size; row++) {
      let below = 0;
      let above = 0;
      for (let offset = 1; offset <= matrix.reach; offset++) {
        below += matrix.diagonal(-offset)[row];
        above += matrix.diagonal(offset)[row];
      }
      const middle = matrix.diagonal(0)[row];
      const squaredRadius = Math.min((4 * below * above) / middle ** 2, LARGEST_SQUARED_RADIUS);
      this.gain[row] = 2 / (1 + Math.sqrt(1 - squaredRadius)) / middle;
    }
  }

  solve(right: Float64Array, x: Float64Array, guess: Float64Array): void {
    x.set(guess);
    for (let sweeps = 0; sweeps < MOST_SWEEPS && this.updates < MOST_UPDATES; sweeps++) {
      this.updates += x.length;
      if (this.sweep(right, x) <= TOLERANCE) return;
    }
    throw new NoAnswerError(
      "american=psor did not converge on this grid. Use more timesteps or fewer spacesteps, or american=exact.",
    );
  }

  /** Returns the largest relative change. */
  private sweep(right: Float64Array, x: Float64Array): number {
    const { matrix, gain, floor, scale } = this;
    let largest = 0;
    for (let i = 0; i < x.length; i++) {
      const value = Math.max(x[i] + gain[i] * (right[i] - matrix.rowTimes(i, x)), floor[i]);
      largest = Math.max(largest, Math.abs(value - x[i]) / (Math.abs(value) + scale));
      x[i] = value;
    }
    return largest;
  }
}
