/**
 * One lane in plain code: for a lone option, and for hosts without WebAssembly SIMD.
 * It does the operations of assembly/kernel.ts in the same order, so both give the same bits.
 */
import { bytesFor, growing, layOut, type Lanes, type LaneSupply } from "./lanes";

function factor(this: Lanes, last: number): void {
  const { below, above, slope, pivot } = this;
  const diagonal = this.speed[0] + this.rate[0];
  let next = 0;
  for (let i = last - 1; i > 0; i--) {
    const inverse = 1 / (diagonal + below[i] + above[i] - above[i] * next);
    pivot[i] = inverse;
    slope[i] = next = below[i] * inverse;
  }
}

function eliminate(this: Lanes, last: number): void {
  const { above, values, offset, pivot } = this;
  const speed = this.speed[0];
  let next = offset[last];
  for (let i = last - 1; i > 0; i--) {
    offset[i] = next = speed * values[i] * pivot[i] + above[i] * pivot[i] * next;
  }
}

function substitute(this: Lanes, last: number, gain: number, keep: number): void {
  const { floor, values, offset, slope } = this;
  let previous = offset[0];
  for (let i = 1; i < last; i++) {
    previous = offset[i] + slope[i] * previous;
    if (previous < floor[i]) previous = floor[i];
    values[i] = gain * previous + keep * values[i];
  }
}

export function oneLane(rows: number): Lanes {
  return { ...layOut(new ArrayBuffer(bytesFor(1, rows)), 1, rows), width: 1, factor, eliminate, substitute };
}

export const scalarLanes: LaneSupply = growing(oneLane);
