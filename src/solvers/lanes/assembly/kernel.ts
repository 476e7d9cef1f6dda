/**
 * AssemblyScript: the lanes of ../lanes.ts, eight at a time in four f64x2 registers.
 * One tridiagonal solve is a chain of dependent operations; four chains side by side keep the processor busy.
 * No operation is fused or reordered, so each lane gets the bits that ../scalar.ts gives.
 */

const ROW: usize = 64;
const SPEED: usize = 0;
const RATE: usize = ROW;
const BELOW: usize = 2 * ROW;

/** `size` is the bytes in one array. The arrays follow `below` in this order. */
const ABOVE: usize = 1;
const FLOOR: usize = 2;
const VALUES: usize = 3;
const OFFSET: usize = 4;
const SLOPE: usize = 5;
const PIVOT: usize = 6;

function factorPair(at: usize, size: usize, diagonal: v128, next: v128): v128 {
  const below = v128.load(at);
  const above = v128.load(at + ABOVE * size);
  const sum = f64x2.add(f64x2.add(diagonal, below), above);
  const inverse = f64x2.div(f64x2.splat(1), f64x2.sub(sum, f64x2.mul(above, next)));
  const slope = f64x2.mul(below, inverse);
  v128.store(at + PIVOT * size, inverse);
  v128.store(at + SLOPE * size, slope);
  return slope;
}

export function factor(size: usize, last: usize): void {
  const diagonalA = f64x2.add(v128.load(SPEED), v128.load(RATE));
  const diagonalB = f64x2.add(v128.load(SPEED + 16), v128.load(RATE + 16));
  const diagonalC = f64x2.add(v128.load(SPEED + 32), v128.load(RATE + 32));
  const diagonalD = f64x2.add(v128.load(SPEED + 48), v128.load(RATE + 48));
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = BELOW + (last - 1) * ROW; at > BELOW; at -= ROW) {
    a = inline.always(factorPair(at, size, diagonalA, a));
    b = inline.always(factorPair(at + 16, size, diagonalB, b));
    c = inline.always(factorPair(at + 32, size, diagonalC, c));
    d = inline.always(factorPair(at + 48, size, diagonalD, d));
  }
}

function eliminatePair(at: usize, size: usize, speed: v128, next: v128): v128 {
  const pivot = v128.load(at + PIVOT * size);
  const own = f64x2.mul(f64x2.mul(speed, v128.load(at + VALUES * size)), pivot);
  const offset = f64x2.add(own, f64x2.mul(f64x2.mul(v128.load(at + ABOVE * size), pivot), next));
  v128.store(at + OFFSET * size, offset);
  return offset;
}

export function eliminate(size: usize, last: usize): void {
  const speedA = v128.load(SPEED);
  const speedB = v128.load(SPEED + 16);
  const speedC = v128.load(SPEED + 32);
  const speedD = v128.load(SPEED + 48);
  const edge = BELOW + last * ROW + OFFSET * size;
  let a = v128.load(edge);
  let b = v128.load(edge + 16);
  let c = v128.load(edge + 32);
  let d = v128.load(edge + 48);
  for (let at = BELOW + (last - 1) * ROW; at > BELOW; at -= ROW) {
    a = inline.always(eliminatePair(at, size, speedA, a));
    b = inline.always(eliminatePair(at + 16, size, speedB, b));
    c = inline.always(eliminatePair(at + 32, size, speedC, c));
    d = inline.always(eliminatePair(at + 48, size, speedD, d));
  }
}

function substitutePair(at: usize, size: usize, gain: v128, keep: v128, previous: v128): v128 {
  const free = f64x2.add(v128.load(at + OFFSET * size), f64x2.mul(v128.load(at + SLOPE * size), previous));
  const solution = f64x2.pmax(free, v128.load(at + FLOOR * size));
  const values = at + VALUES * size;
  v128.store(values, f64x2.add(f64x2.mul(gain, solution), f64x2.mul(keep, v128.load(values))));
  return solution;
}

export function substitute(size: usize, last: usize, gain: f64, keep: f64): void {
  const gains = f64x2.splat(gain);
  const keeps = f64x2.splat(keep);
  const edge = BELOW + OFFSET * size;
  let a = v128.load(edge);
  let b = v128.load(edge + 16);
  let c = v128.load(edge + 32);
  let d = v128.load(edge + 48);
  for (let at = BELOW + ROW; at < BELOW + last * ROW; at += ROW) {
    a = inline.always(substitutePair(at, size, gains, keeps, a));
    b = inline.always(substitutePair(at + 16, size, gains, keeps, b));
    c = inline.always(substitutePair(at + 32, size, gains, keeps, c));
    d = inline.always(substitutePair(at + 48, size, gains, keeps, d));
  }
}
