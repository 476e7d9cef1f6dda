/**
 * One grid's place in a set of lanes. The kernel wants the exercise region at its first rows, so a call's
 * nodes are stored from the top down. Here, nodes always count upwards.
 */
import { exerciseValueAt, type Linear, type Payoff } from "../../contracts/contract";
import type { Lanes } from "../../kernel/lanes";

export class Slot {
  /** Node i is at origin + i·stride. */
  readonly origin: number;
  readonly stride: number;
  readonly top: number;
  /** The weights of the neighbours at lower and at higher spots. */
  readonly down: Float64Array;
  readonly up: Float64Array;

  constructor(
    readonly lanes: Lanes,
    readonly lane: number,
    readonly nodes: Float64Array,
    reversed: boolean,
  ) {
    const span = (nodes.length - 1) * lanes.stride;
    this.origin = reversed ? lane + span : lane;
    this.top = reversed ? lane : lane + span;
    this.stride = reversed ? -lanes.stride : lanes.stride;
    this.down = reversed ? lanes.above : lanes.below;
    this.up = reversed ? lanes.below : lanes.above;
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
