/** Direct solves with a band matrix: factor once, solve many times. Work and memory are linear in its size. */
import type { Band } from "./band";
import { NEGLIGIBLE, TridiagonalSolver } from "./tridiagonal";

export interface BandSolver {
  factor(matrix: Band): void;
  /** Solves A·x = right. The two arrays may be the same one. */
  solve(right: Float64Array, x: Float64Array): void;
}

/** Gaussian elimination with row exchanges. It skips the zeros at the ends of each row. */
class PivotingSolver implements BandSolver {
  /** The entry in row i and column j is at i·stride + j + reach. Exchanges can double a row's reach to the right. */
  private readonly entries: Float64Array;
  private readonly stride: number;
  private readonly lastColumn: Int32Array;
  /** For each column, the row that gave its pivot and the last row from which it was eliminated. */
  private readonly pivotRow: Int32Array;
  private readonly lastRow: Int32Array;

  constructor(
    private readonly size: number,
    private readonly reach: number,
  ) {
    this.stride = 3 * reach;
    this.entries = new Float64Array(size * (this.stride + 1));
    this.lastColumn = new Int32Array(size);
    this.pivotRow = new Int32Array(size);
    this.lastRow = new Int32Array(size);
  }

  factor(matrix: Band): void {
    this.load(matrix);
    for (let column = 0; column < this.size; column++) {
      this.exchange(column);
      this.eliminate(column);
    }
  }

  solve(right: Float64Array, x: Float64Array): void {
    const { size, reach, stride, entries, pivotRow, lastRow, lastColumn } = this;
    if (x !== right) x.set(right);
    for (let column = 0; column < size; column++) {
      let value = x[pivotRow[column]];
      if (Math.abs(value) < NEGLIGIBLE) value = 0;
      x[pivotRow[column]] = x[column];
      x[column] = value;
      for (let row = lastRow[column]; row > column; row--)
        x[row] -= entries[row * stride + reach + column] * value;
    }
    for (let row = size - 1; row >= 0; row--) {
      const start = row * stride + reach;
      let value = x[row];
      for (let column = lastColumn[row]; column > row; column--) value -= entries[start + column] * x[column];
      x[row] = Math.abs(value) < NEGLIGIBLE ? 0 : value * entries[start + row];
    }
  }

  private load(matrix: Band): void {
    const { size, reach, stride, entries, lastColumn } = this;
    entries.fill(0);
    for (let offset = -reach; offset <= reach; offset++) {
      const diagonal = matrix.diagonal(offset);
      for (let row = 0; row < size; row++) {
        if (diagonal[row] === 0 && offset !== 0) continue;
        entries[row * stride + reach + row + offset] = diagonal[row];
        lastColumn[row] = row + offset;
      }
    }
  }

  /** Brings the largest entry of a column to the diagonal. */
  private exchange(column: number): void {
    const { reach, stride, entries, lastColumn } = this;
    let best = column;
    let last = column;
    for (let row = column + 1; row <= column + reach && row < this.size; row++) {
      const magnitude = Math.abs(entries[row * stride + reach + column]);
      if (magnitude > 0) last = row;
      if (magnitude > Math.abs(entries[best * stride + reach + column])) best = row;
    }
    this.pivotRow[column] = best;
    this.lastRow[column] = last;
    if (best === column) return;
    const [a, b] = [column * stride + reach, best * stride + reach];
    const [endA, endB] = [lastColumn[column], lastColumn[best]];
    for (let j = Math.max(endA, endB); j >= column; j--) {
      const held = entries[a + j];
      entries[a + j] = entries[b + j];
      entries[b + j] = held;
    }
    lastColumn[column] = endB;
    lastColumn[best] = endA;
  }

  /** Leaves the multipliers below the diagonal, and the pivot's reciprocal on it. */
  private eliminate(column: number): void {
    const { reach, stride, entries, lastColumn } = this;
    const pivot = column * stride + reach;
    const end = lastColumn[column];
    const inverse = (entries[pivot + column] = 1 / entries[pivot + column]);
    for (let row = this.lastRow[column]; row > column; row--) {
      const start = row * stride + reach;
      const multiplier = (entries[start + column] *= inverse);
      if (multiplier === 0) continue;
      for (let j = column + 1; j <= end; j++) entries[start + j] -= multiplier * entries[pivot + j];
      if (lastColumn[row] < end) lastColumn[row] = end;
    }
  }
}

export class ThomasSolver implements BandSolver {
  readonly tridiagonal: TridiagonalSolver;

  constructor(size: number) {
    this.tridiagonal = new TridiagonalSolver(size);
  }

  factor({ diagonals }: Band): void {
    this.tridiagonal.factor(diagonals[0], diagonals[1], diagonals[2]);
  }

  solve(right: Float64Array, x: Float64Array): void {
    this.tridiagonal.solve(right, x);
  }
}

export function bandSolver(size: number, reach: number): BandSolver {
  return reach === 1 ? new ThomasSolver(size) : new PivotingSolver(size, reach);
}
