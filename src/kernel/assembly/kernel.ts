/**
 * AssemblyScript: the lanes of ../lanes.ts, eight at a time in four f64x2 registers.
 * One tridiagonal solve is a chain of dependent operations; four chains side by side keep the processor busy.
 * No operation is fused or reordered, so each lane gets the bits that ../scalar.ts gives.
 */
import { ABOVE, BELOW, FIRST_ROW, FLOOR, OFFSET, PIVOT, RATE, ROW, SLOPE, SPEED, VALUES } from "./layout";

export { locateBoundaries } from "./free-boundary";

function eliminatePair(at: usize, speed: v128, next: v128): v128 {
  const pivot = v128.load(at, PIVOT);
  const own = f64x2.mul(f64x2.mul(speed, v128.load(at, VALUES)), pivot);
  const offset = f64x2.add(own, f64x2.mul(f64x2.mul(v128.load(at, ABOVE), pivot), next));
  v128.store(at, offset, OFFSET);
  return offset;
}

export function eliminate(last: usize): void {
  const speedA = v128.load(SPEED);
  const speedB = v128.load(SPEED + 16);
  const speedC = v128.load(SPEED + 32);
  const speedD = v128.load(SPEED + 48);
  const edge = FIRST_ROW + last * ROW;
  let a = v128.load(edge, OFFSET);
  let b = v128.load(edge + 16, OFFSET);
  let c = v128.load(edge + 32, OFFSET);
  let d = v128.load(edge + 48, OFFSET);
  for (let at = edge - ROW; at > FIRST_ROW; at -= ROW) {
    a = inline.always(eliminatePair(at, speedA, a));
    b = inline.always(eliminatePair(at + 16, speedB, b));
    c = inline.always(eliminatePair(at + 32, speedC, c));
    d = inline.always(eliminatePair(at + 48, speedD, d));
  }
}

/** `pair` is the lanes' place in a line. The diagonal is added up afresh, as no register is left to hold it. */
function factorPair(at: usize, pair: usize, next: v128): v128 {
  const below = v128.load(at, BELOW);
  const above = v128.load(at, ABOVE);
  const diagonal = f64x2.add(v128.load(pair, SPEED), v128.load(pair, RATE));
  const sum = f64x2.add(f64x2.add(diagonal, below), above);
  const pivot = f64x2.div(f64x2.splat(1), f64x2.sub(sum, f64x2.mul(above, next)));
  const slope = f64x2.mul(below, pivot);
  v128.store(at, pivot, PIVOT);
  v128.store(at, slope, SLOPE);
  return slope;
}

export function factorAndEliminate(last: usize): void {
  const edge = FIRST_ROW + last * ROW;
  let offsetA = v128.load(edge, OFFSET);
  let offsetB = v128.load(edge + 16, OFFSET);
  let offsetC = v128.load(edge + 32, OFFSET);
  let offsetD = v128.load(edge + 48, OFFSET);
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = edge - ROW; at > FIRST_ROW; at -= ROW) {
    a = inline.always(factorPair(at, 0, a));
    b = inline.always(factorPair(at + 16, 16, b));
    c = inline.always(factorPair(at + 32, 32, c));
    d = inline.always(factorPair(at + 48, 48, d));
    offsetA = inline.always(eliminatePair(at, v128.load(SPEED), offsetA));
    offsetB = inline.always(eliminatePair(at + 16, v128.load(SPEED + 16), offsetB));
    offsetC = inline.always(eliminatePair(at + 32, v128.load(SPEED + 32), offsetC));
    offsetD = inline.always(eliminatePair(at + 48, v128.load(SPEED + 48), offsetD));
  }
}

function substitutePair(at: usize, blends: bool, gain: v128, keep: v128, previous: v128): v128 {
  const free = f64x2.add(v128.load(at, OFFSET), f64x2.mul(v128.load(at, SLOPE), previous));
  const solution = f64x2.pmax(free, v128.load(at, FLOOR));
  if (!blends) v128.store(at, solution, VALUES);
  else v128.store(at, f64x2.add(f64x2.mul(gain, solution), f64x2.mul(keep, v128.load(at, VALUES))), VALUES);
  return solution;
}

function substituteRows(last: usize, blends: bool, gain: v128, keep: v128): void {
  let a = v128.load(FIRST_ROW, OFFSET);
  let b = v128.load(FIRST_ROW + 16, OFFSET);
  let c = v128.load(FIRST_ROW + 32, OFFSET);
  let d = v128.load(FIRST_ROW + 48, OFFSET);
  for (let at = FIRST_ROW + ROW; at < FIRST_ROW + last * ROW; at += ROW) {
    a = inline.always(substitutePair(at, blends, gain, keep, a));
    b = inline.always(substitutePair(at + 16, blends, gain, keep, b));
    c = inline.always(substitutePair(at + 32, blends, gain, keep, c));
    d = inline.always(substitutePair(at + 48, blends, gain, keep, d));
  }
}

export function substitute(last: usize, gain: f64, keep: f64): void {
  if (gain === 1 && keep === 0) inline.always(substituteRows(last, false, f64x2.splat(1), f64x2.splat(0)));
  else inline.always(substituteRows(last, true, f64x2.splat(gain), f64x2.splat(keep)));
}
