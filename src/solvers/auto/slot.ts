/**
 * One grid's place in a set of lanes. The kernel wants the exercise region at its first rows, so a call's
 * nodes are stored from the top down. Here, nodes always count upwards.
 */
import { exerciseValueAt, type Linear, type Payoff } from "../../contracts/contract";
import type { Lanes } from "../lanes/lanes";

export class Slot {
  /** Node i is at origin + i·stride. */
  readonly origin: number;
  readonly stride: number;
  readonly top: number;

  constructor(
    readonly lanes: Lanes,
    readonly lane: number,
    private readonly nodes: Float64Array,
    reversed: boolean,
  ) {
    const span = (nodes.length - 1) * lanes.width;
    this.origin = reversed ? lane + span : lane;
    this.top = reversed ? lane : lane + span;
    this.stride = reversed ? -lanes.width : lanes.width;
  }

  write(array: Float64Array, source: Float64Array, factor: number): void {
    const { nodes, stride } = this;
    for (let i = 0, at = this.origin; i < nodes.length; i++, at += stride) array[at] = source[i] * factor;
  }

  read(array: Float64Array, target: Float64Array, factor: number): Float64Array {
    const { nodes, stride } = this;
    for (let i = 0, at = this.origin; i < nodes.length; i++, at += stride) target[i] = array[at] * factor;
    return target;
  }

  /**
   * ½σ²S²V″ + drift·S·V′ by three-point differences in S, which are exact for cash and for shares.
   * If `monotone`, σ² is raised wherever a neighbour's weight would otherwise be negative.
   */
  setOperator(variances: Float64Array | number, drift: number, monotone: boolean): void {
    const { nodes, stride, lanes } = this;
    const down = stride > 0 ? lanes.below : lanes.above;
    const up = stride > 0 ? lanes.above : lanes.below;
    let inverseCell = 1 / (nodes[1] - nodes[0]);
    for (let i = 1, at = this.origin + stride; i < nodes.length - 1; i++, at += stride) {
      const left = nodes[i] * inverseCell;
      inverseCell = 1 / (nodes[i + 1] - nodes[i]);
      const right = nodes[i] * inverseCell;
      let variance = typeof variances === "number" ? variances : variances[i];
      if (monotone && variance * right < drift) variance = drift / right;
      if (monotone && variance * left < -drift) variance = -drift / left;
      const share = 1 / (left + right);
      down[at] = left * left * share * (variance * right - drift);
      up[at] = right * right * share * (variance * left + drift);
    }
  }

  setLinearFloor({ cash, shares }: Linear, spotScale: number, valueScale: number): void {
    const { nodes, stride } = this;
    const { floor } = this.lanes;
    const constant = cash / valueScale;
    const slope = (shares * spotScale) / valueScale;
    for (let i = 0, at = this.origin; i < nodes.length; i++, at += stride)
      floor[at] = constant + slope * nodes[i];
  }

  /** No floor where exercise pays nothing, nor anywhere if `payoff` is null. */
  setPayoffFloor(payoff: Payoff | null, spotScale: number, valueScale: number): void {
    const { nodes, stride } = this;
    const { floor } = this.lanes;
    for (let i = 0, at = this.origin; i < nodes.length; i++, at += stride) {
      const paid = payoff ? exerciseValueAt(payoff, nodes[i] * spotScale) : 0;
      floor[at] = paid > 0 ? paid / valueScale : -Infinity;
    }
  }

  setEdges(low: number, high: number): void {
    const { floor, offset } = this.lanes;
    offset[this.origin] = Math.max(low, floor[this.origin]);
    offset[this.top] = Math.max(high, floor[this.top]);
  }

  /** The kernel solves the inner rows only. */
  copyEdges(): void {
    const { values, offset } = this.lanes;
    values[this.origin] = offset[this.origin];
    values[this.top] = offset[this.top];
  }
}
