/**
 * ½σ²S²V″ + drift·S·V′ by three-point differences in S, which are exact for cash and for shares.
 * With a = S/(cell below) and b = S/(cell above), the neighbours' weights are
 *
 *     down = a²/(a + b)·(σ²b − drift),     up = b²/(a + b)·(σ²a + drift).
 *
 * Where `monotone` is asked for, σ² is raised wherever one of them would otherwise be negative.
 */
import { floats } from "../../math/slab";
import type { Slot } from "./slot";

function raised(variance: number, a: number, b: number, drift: number): number {
  return variance * b < drift ? drift / b : variance * a < -drift ? -drift / a : variance;
}

export function setConstantOperator(slot: Slot, variance: number, drift: number, monotone: boolean): void {
  const { nodes, stride, down, up } = slot;
  const pull = monotone ? drift : 0;
  let inverseCell = 1 / (nodes[1] - nodes[0]);
  for (let i = 1, at = slot.origin + stride; i < nodes.length - 1; i++, at += stride) {
    const a = nodes[i] * inverseCell;
    inverseCell = 1 / (nodes[i + 1] - nodes[i]);
    const b = nodes[i] * inverseCell;
    const here = raised(variance, a, b, pull);
    const share = 1 / (a + b);
    down[at] = a * a * share * (here * b - drift);
    up[at] = b * b * share * (here * a + drift);
  }
}

/** For a variance that changes from step to step: the divisions are done once. */
export class LocalOperator {
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  /** a²/(a + b) and b²/(a + b). */
  private readonly downs: Float64Array;
  private readonly ups: Float64Array;

  constructor(
    nodes: Float64Array,
    readonly variancesAt: (time: number) => Float64Array,
  ) {
    const a = (this.a = floats(nodes.length));
    const b = (this.b = floats(nodes.length));
    const downs = (this.downs = floats(nodes.length));
    const ups = (this.ups = floats(nodes.length));
    for (let i = 1; i < nodes.length - 1; i++) {
      a[i] = nodes[i] / (nodes[i] - nodes[i - 1]);
      b[i] = nodes[i] / (nodes[i + 1] - nodes[i]);
      const share = 1 / (a[i] + b[i]);
      downs[i] = a[i] * a[i] * share;
      ups[i] = b[i] * b[i] * share;
    }
  }

  set({ origin, stride, down, up }: Slot, time: number, drift: number, monotone: boolean): void {
    const { a: lower, b: upper, downs, ups } = this;
    const variances = this.variancesAt(time);
    const last = variances.length - 1;
    for (let i = 1, at = origin + stride; i < last; i++, at = (at + stride) | 0) {
      const a = lower[i];
      const b = upper[i];
      const variance = monotone ? raised(variances[i], a, b, drift) : variances[i];
      down[at] = downs[i] * (variance * b - drift);
      up[at] = ups[i] * (variance * a + drift);
    }
  }
}
