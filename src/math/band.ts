/** A square matrix whose entries lie within `reach` columns of the diagonal. */
export class Band {
  /** `diagonals[reach + offset][row]` is the entry in column row + offset. Entries outside the matrix stay zero. */
  readonly diagonals: readonly Float64Array[];

  constructor(
    readonly size: number,
    readonly reach: number,
  ) {
    this.diagonals = Array.from({ length: 2 * reach + 1 }, () => new Float64Array(size));
  }

  static identity(size: number, reach: number): Band {
    const band = new Band(size, reach);
    band.diagonal(0).fill(1);
    return band;
  }

  diagonal(offset: number): Float64Array {
    return this.diagonals[this.reach + offset];
  }

  clear(): this {
    for (const diagonal of this.diagonals) diagonal.fill(0);
    return this;
  }

  /** Takes the entries of a matrix of the same shape. */
  copy(other: Band): void {
    this.diagonals.forEach((diagonal, i) => diagonal.set(other.diagonals[i]));
  }

  /** Adds `factor` times a matrix of the same size and no greater reach. */
  add(factor: number, other: Band): this {
    for (let offset = -other.reach; offset <= other.reach; offset++) {
      const target = this.diagonal(offset);
      const source = other.diagonal(offset);
      for (let row = 0; row < target.length; row++) target[row] += factor * source[row];
    }
    return this;
  }

  /** Overwrites one row with that of the identity. */
  pinRow(row: number): void {
    for (const diagonal of this.diagonals) diagonal[row] = 0;
    this.diagonal(0)[row] = 1;
  }

  /** Becomes the transpose of a matrix of the same shape. */
  transpose(other: Band): this {
    for (let offset = -this.reach; offset <= this.reach; offset++) {
      const source = other.diagonal(-offset);
      if (offset >= 0) this.diagonal(offset).set(source.subarray(offset));
      else this.diagonal(offset).set(source.subarray(0, offset), Math.min(-offset, this.size));
    }
    return this;
  }

  /** One entry of A·x. */
  rowTimes(row: number, x: Float64Array): number {
    const { diagonals, reach, size } = this;
    const last = Math.min(row + reach, size - 1);
    let sum = 0;
    for (let column = Math.max(row - reach, 0); column <= last; column++) {
      sum += diagonals[reach + column - row][row] * x[column];
    }
    return sum;
  }

  /** out = A·x. The two arrays must differ. */
  multiply(x: Float64Array, out: Float64Array): void {
    if (this.reach === 1) return this.multiplyTridiagonal(x, out);
    out.fill(0);
    for (let offset = -this.reach; offset <= this.reach; offset++) {
      const entries = this.diagonal(offset);
      const end = this.size - Math.max(offset, 0);
      for (let row = Math.max(-offset, 0); row < end; row++) out[row] += entries[row] * x[row + offset];
    }
  }

  /** out += factor·Aᵀ·x. The two arrays must differ. */
  addTransposedProduct(factor: number, x: Float64Array, out: Float64Array): void {
    for (let offset = -this.reach; offset <= this.reach; offset++) {
      const entries = this.diagonal(offset);
      const end = this.size - Math.max(offset, 0);
      for (let row = Math.max(-offset, 0); row < end; row++)
        out[row + offset] += factor * entries[row] * x[row];
    }
  }

  private multiplyTridiagonal(x: Float64Array, out: Float64Array): void {
    const lower = this.diagonals[0];
    const middle = this.diagonals[1];
    const upper = this.diagonals[2];
    const last = this.size - 1;
    out[0] = middle[0] * x[0] + upper[0] * x[1];
    out[last] = lower[last] * x[last - 1] + middle[last] * x[last];
    for (let row = 1; row < last; row++) {
      out[row] = lower[row] * x[row - 1] + middle[row] * x[row] + upper[row] * x[row + 1];
    }
  }
}
