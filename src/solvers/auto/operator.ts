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

export function setConstantOperator(slot: Slot, variance: number, drift: number, monotone: boolean): void {
  const { nodes, stride, down, up } = slot;
  const pull = monotone ? drift : 0;
  let inverseCell = 1 / (nodes[1] - nodes[0]);
  for (let i = 1, at = slot.origin + stride; i < nodes.length - 1; i++, at += stride) {
    const a = nodes[i] * inverseCell;
    inverseCell = 1 / (nodes[i + 1] - nodes[i]);
    const b = nodes[i] * inverseCell;
    const raised = variance * b < pull ? pull / b : variance * a < -pull ? -pull / a : variance;
    const share = 1 / (a + b);
    down[at] = a * a * share * (raised * b - drift);
    up[at] = b * b * share * (raised * a + drift);
  }
}

/** For a variance that changes from step to step: the divisions are done once. */
export class LocalOperator {
  /** For each node: a, b, a²/(a + b) and b²/(a + b). */
  private readonly geometry: Float64Array;

  constructor(
    nodes: Float64Array,
    readonly variancesAt: (time: number) => Float64Array,
  ) {
    const geometry = (this.geometry = floats(4 * nodes.length));
    for (let i = 1; i < nodes.length - 1; i++) {
      const a = (geometry[4 * i] = nodes[i] / (nodes[i] - nodes[i - 1]));
      const b = (geometry[4 * i + 1] = nodes[i] / (nodes[i + 1] - nodes[i]));
      geometry[4 * i + 2] = (a * a) / (a + b);
      geometry[4 * i + 3] = (b * b) / (a + b);
    }
  }

  set(slot: Slot, time: number, drift: number, monotone: boolean): void {
    const { geometry } = this;
    const { stride, down, up } = slot;
    const variances = this.variancesAt(time);
    for (let i = 1, at = slot.origin + stride; i < variances.length - 1; i++, at += stride) {
      const a = geometry[4 * i];
      const b = geometry[4 * i + 1];
      const variance = monotone ? Math.max(variances[i], drift > 0 ? drift / b : -drift / a) : variances[i];
      down[at] = geometry[4 * i + 2] * (variance * b - drift);
      up[at] = geometry[4 * i + 3] * (variance * a + drift);
    }
  }
}
