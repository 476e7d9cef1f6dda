/**
 * One TR-BDF2 step of the forward equation, with its tangent and its adjoint.
 *
 * With A = I − γΔt·L the step is w = A⁻¹c, then c' = A⁻¹((1 + √2)w − √2c). L is in proportion to σ² at each
 * node, so the derivative of a solve A·w = r solves A·w' = r' + g·(w − r), where g = ∂ln σ²/∂θ.
 */
import type { Mesh } from "../../forward/mesh";
import { parityAt, type Smile } from "../../forward/smile";
import { floats } from "../../math/slab";
import { GAMMA } from "../../math/tr-bdf2";
import { NodeVols } from "./node-vols";

/** A for one length of step and one place of the nodes, factored. Its end rows are those of the identity. */
export class StepMatrix {
  readonly vols: NodeVols;
  /** Each row's entries beside the diagonal, negated and divided by its pivot. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly inversePivot: Float64Array;

  constructor(
    readonly mesh: Mesh,
    logKnots: Float64Array,
    withDerivatives: boolean,
  ) {
    this.vols = new NodeVols(mesh.offsets, logKnots, withDerivatives);
    this.lower = floats(mesh.size);
    this.upper = floats(mesh.size);
    this.inversePivot = floats(mesh.size);
  }

  /** `origin` is ln F in the middle of the step. */
  factor(logVols: Float64Array, origin: number, length: number): void {
    const { lower, upper, inversePivot } = this;
    const { below, above, size } = this.mesh;
    const { variances } = this.vols;
    this.vols.average(logVols, origin);
    for (let i = 0, previous = 0; i < size; i++) {
      const weight = GAMMA * length * variances[i];
      const down = weight * below[i];
      const up = weight * above[i];
      const inverse = (inversePivot[i] = 1 / (1 + down + up - down * previous));
      lower[i] = down * inverse;
      previous = upper[i] = up * inverse;
    }
  }

  /** Solves in place. The two nodes on either side of F see each other through parity. */
  private solve(smile: Smile, x: Float64Array): void {
    const { lower, upper, inversePivot } = this;
    const { centre, size } = this.mesh;
    x[centre - 1] += (upper[centre - 1] / inversePivot[centre - 1]) * parityAt(smile, centre);
    x[centre] -= (lower[centre] / inversePivot[centre]) * parityAt(smile, centre - 1);
    let carried = 0;
    for (let i = 0; i < size; i++) x[i] = carried = x[i] * inversePivot[i] + lower[i] * carried;
    for (let i = size - 2; i >= 0; i--) x[i] = carried = x[i] + upper[i] * carried;
  }

  /** Steps the smile. Leaves w − c in `first` and c' − w in `second`, which are what g multiplies in its tangent. */
  advance(smile: Smile, first: Float64Array, second: Float64Array): void {
    const { values } = smile;
    second.set(values);
    this.solve(smile, second);
    for (let i = 0; i < values.length; i++) {
      first[i] = second[i] - values[i];
      values[i] = second[i] + Math.SQRT2 * first[i];
    }
    this.solve(smile, values);
    for (let i = 0; i < values.length; i++) second[i] = values[i] - second[i];
  }

  /** Solves for four knots at a time, so that no operation waits for the one before it. The last knot fills spare places. */
  private solveBlock(right: Float64Array, x: Float64Array): void {
    const { lower, upper, inversePivot } = this;
    const { size } = this.mesh;
    const width = (right.length / size) | 0;
    for (let knot = 0; knot < width; knot += 4) {
      const toB = Math.min(1, width - 1 - knot);
      const toC = Math.min(2, width - 1 - knot);
      const toD = Math.min(3, width - 1 - knot);
      let at = knot;
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let i = 0; i < size; i++, at += width) {
        const pivot = inversePivot[i];
        const down = lower[i];
        x[at] = a = right[at] * pivot + down * a;
        x[at + toB] = b = right[at + toB] * pivot + down * b;
        x[at + toC] = c = right[at + toC] * pivot + down * c;
        x[at + toD] = d = right[at + toD] * pivot + down * d;
      }
      for (let i = size - 1; i >= 0; i--) {
        const up = upper[i];
        at -= width;
        a = x[at] + up * a;
        b = x[at + toB] + up * b;
        c = x[at + toC] + up * c;
        x[at + toD] = d = x[at + toD] + up * d;
        x[at + toC] = c;
        x[at + toB] = b;
        x[at] = a;
      }
    }
  }

  /** Steps the smile's derivatives, by node and then knot, given what `advance` left. */
  advanceTangents(block: Float64Array, first: Float64Array, second: Float64Array, spare: Float64Array): void {
    this.vols.addLoads(first, block);
    this.solveBlock(block, spare);
    for (let at = 0; at < block.length; at++) spare[at] += Math.SQRT2 * (spare[at] - block[at]);
    this.vols.addLoads(second, spare);
    this.solveBlock(spare, block);
  }

  private solveTransposed(x: Float64Array): void {
    const { lower, upper, inversePivot } = this;
    for (let i = 1; i < x.length; i++) x[i] += upper[i - 1] * x[i - 1];
    for (let i = x.length - 2; i >= 0; i--) x[i] += lower[i + 1] * x[i + 1];
    for (let i = 0; i < x.length; i++) x[i] *= inversePivot[i];
  }

  /** Turns derivatives by the smile after the step into those by the smile before it. */
  retreat(adjoint: Float64Array): void {
    this.solveTransposed(adjoint);
    const halfway = adjoint.slice();
    this.solveTransposed(halfway);
    for (let i = 0; i < adjoint.length; i++) adjoint[i] = halfway[i] + Math.SQRT2 * (halfway[i] - adjoint[i]);
  }
}
