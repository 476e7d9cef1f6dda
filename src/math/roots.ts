/** Roots of a continuous function inside a bracket. Both methods keep the bracket, so both always converge. */

export interface Sample {
  readonly x: number;
  readonly y: number;
}

/** `a` and `b` are samples of `f`, in either order, whose values differ in sign or are zero. `tolerance` is in x. */
export type RootFinder = (f: (x: number) => number, a: Sample, b: Sample, tolerance: number) => number;

/** Picks the next point from the bracket's better end, its other end, and the point last dropped from it. */
type Proposal = (best: Sample, other: Sample, dropped: Sample) => number;

function secant(a: Sample, b: Sample): number {
  return a.x - (a.y * (b.x - a.x)) / (b.y - a.y);
}

function narrow(
  f: (x: number) => number,
  a: Sample,
  b: Sample,
  tolerance: number,
  propose: Proposal,
): number {
  let [best, other, dropped] = [a, b, b];
  for (;;) {
    if (Math.abs(other.y) < Math.abs(best.y)) [best, other] = [other, best];
    if (best.y === 0) return best.x;
    const least = Math.max(tolerance / 2, 2 * Number.EPSILON * Math.abs(best.x), Number.MIN_VALUE);
    if (!(Math.abs(other.x - best.x) > 2 * least)) return secant(best, other);

    // A step of at least half the tolerance crosses the root at the end, which closes the bracket.
    const step = Math.abs(propose(best, other, dropped) - best.x);
    const x = best.x + Math.sign(other.x - best.x) * Math.max(step, least);
    const next = { x, y: f(x) };
    if (next.y > 0 === best.y > 0) [dropped, best] = [best, next];
    else [dropped, other] = [other, next];
  }
}

/** Halves the bracket at each step: one bit for each evaluation. */
export const bisection: RootFinder = (f, a, b, tolerance) =>
  narrow(f, a, b, tolerance, (best, other) => (best.x + other.x) / 2);

/** Where the parabola x(y) through three samples meets y = 0; the secant if two of them share a value. */
function inverseParabola(a: Sample, b: Sample, c: Sample): number {
  if (c.y === a.y || c.y === b.y) return secant(a, b);
  const weightB = (a.y / (b.y - a.y)) * (c.y / (b.y - c.y));
  const weightC = (a.y / (c.y - a.y)) * (b.y / (c.y - b.y));
  return a.x + weightB * (b.x - a.x) + weightC * (c.x - a.x);
}

/**
 * Inverse quadratic interpolation, of order 1.84 at a simple root. It bisects instead whenever a step
 * would leave the bracket or is not under half of the step before last.
 */
export const inverseQuadratic: RootFinder = (f, a, b, tolerance) => {
  let last = Infinity;
  let beforeLast = Infinity;
  return narrow(f, a, b, tolerance, (best, other, dropped) => {
    const width = other.x - best.x;
    const share = (inverseParabola(best, other, dropped) - best.x) / width;
    const step = Math.abs(share * width);
    const trusted = share >= 0 && share < 0.75 && step < beforeLast / 2 && beforeLast > tolerance;
    [beforeLast, last] = trusted ? [last, step] : [Math.abs(width) / 2, Math.abs(width) / 2];
    return best.x + (trusted ? share : 0.5) * width;
  });
};
