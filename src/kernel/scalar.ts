/**
 * One lane in plain code: for a lone option, and for hosts without WebAssembly SIMD.
 * It does the operations of assembly/kernel.ts in the same order, so both give the same bits.
 */
import { locateBoundaries } from "./free-boundary";
import { bytesFor, growing, layOut, type Lanes, type LaneSupply } from "./lanes";

function factorAndEliminate(this: Lanes, last: number): void {
  const { below, above, values, offset, slope, pivot } = this;
  const speed = this.speed[0];
  const diagonal = speed + this.rate[0];
  let nextSlope = 0;
  let next = offset[last];
  for (let i = last - 1; i > 0; i--) {
    const down = below[i];
    const up = above[i];
    const inverse = 1 / (diagonal + down + up - up * nextSlope);
    pivot[i] = inverse;
    slope[i] = nextSlope = down * inverse;
    offset[i] = next = speed * values[i] * inverse + up * inverse * next;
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

/** For a lane with no floor, which is spared its test. */
function substituteFree({ values, offset, slope }: Lanes, last: number, gain: number, keep: number): void {
  let previous = offset[0];
  if (gain === 1 && keep === 0) {
    for (let i = 1; i < last; i++) values[i] = previous = offset[i] + slope[i] * previous;
    return;
  }
  for (let i = 1; i < last; i++) {
    previous = offset[i] + slope[i] * previous;
    values[i] = gain * previous + keep * values[i];
  }
}

function substitute(this: Lanes, last: number, gain: number, keep: number): void {
  if (this.firstFree[0] === 0) return substituteFree(this, last, gain, keep);
  const { floor, values, offset, slope } = this;
  const blends = gain !== 1 || keep !== 0;
  let previous = offset[0];
  for (let i = 1; i < last; i++) {
    previous = offset[i] + slope[i] * previous;
    if (previous < floor[i]) previous = floor[i];
    values[i] = blends ? gain * previous + keep * values[i] : previous;
  }
}

export function oneLane(rows: number): Lanes {
  return {
    ...layOut(new ArrayBuffer(bytesFor(1, rows)), 1, rows),
    factorAndEliminate,
    eliminate,
    locateBoundaries,
    substitute,
  };
}

export const scalarLanes: LaneSupply = growing(oneLane);
