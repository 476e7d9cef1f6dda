/**
 * A lookback, as a strip of one-touches. With M the highest spot and any level A at or above the highest so far,
 *
 *     max(M, A) = A + ∫ 1{M ≥ L} dL, over the levels L above A,
 *
 * and likewise for the lowest. That is exact under any volatility. Each level of the integral is a layer, a
 * no-touch, and one more layer holds all that is linear.
 */
import { gaussLegendre } from "../../math/gauss-legendre";
import { NOTHING, type Linear } from "../contract";
import { constant, knockedOut, linear, type KnockOut } from "../piecewise";
import type { LookbackTerms } from "../terms";
import { free, gapsOf, type Layer, type Layered, type Scope } from "./layered";

/** Under monitoring on dates, the levels on each grid. With the linear layer they fill whole sets of eight lanes. */
const LEVELS = [15, 23, 31, 39, 47, 63, 79];
const ROUGH_LEVELS = [39, 55, 79, 119, 175, 255];
/** The levels are graded within this many standard deviations, over the time until the spot is first looked at. */
const GRADING = 4;

const ONE = constant(1);

/** 1 for a contract on the highest spot, and −1 for one on the lowest. */
export function directionOf({ payoff, side }: Pick<LookbackTerms, "payoff" | "side">): 1 | -1 {
  return (side === "call") === (payoff === "lookback") ? 1 : -1;
}

/** The extreme once this spot has been seen. */
export function extremeWith(terms: LookbackTerms, spot: number): number {
  return (directionOf(terms) > 0 ? Math.max : Math.min)(terms.extreme, spot);
}

/** The level beyond which a new extreme adds to the payoff. */
export function thresholdOf(terms: LookbackTerms): number {
  return terms.payoff === "lookback" ? extremeWith(terms, terms.strike) : terms.extreme;
}

/** What is paid if the threshold is never passed. */
function lockedIn(terms: LookbackTerms): Linear {
  const direction = directionOf(terms);
  return terms.payoff === "lookback"
    ? { cash: direction * (thresholdOf(terms) - terms.strike), shares: 0 }
    : { cash: direction * terms.extreme, shares: -direction };
}

interface Touch {
  readonly level: number;
  /** In the integral. */
  readonly weight: number;
}

/** The trapezoid rule on the nodes from the threshold, which is one of them. Its error extrapolates with the grid's. */
function stripOnNodes(terms: LookbackTerms, scope: Scope): Touch[] {
  const nodes = directionOf(terms) > 0 ? scope.nodes() : scope.nodes().slice().reverse();
  const threshold = thresholdOf(terms);
  const first = nodes.findIndex((node, i) => directionOf(terms) * (node + nodes[i + 1] - 2 * threshold) > 0);
  if (first < 0) return [];
  return Array.from(nodes.subarray(first, -1), (level, i) => ({
    level,
    weight: Math.abs(nodes[first + i + 1] - nodes[first + Math.max(i - 1, 0)]) / 2,
  }));
}

/** Gauss's rule from the threshold to the end of the grid, graded towards the spot. */
function stripOnDates(terms: LookbackTerms, monitoring: readonly number[], scope: Scope): Touch[] {
  if (monitoring.length === 0) return [];
  const direction = directionOf(terms);
  const ends = monitoring.map((time) => direction * scope.reach(time)[direction > 0 ? 1 : 0]);
  const furthest = direction * ends.reduce((most, end) => Math.max(most, end), -Infinity);
  const width = Math.min(GRADING * scope.deviation(monitoring[0]), scope.deviation(terms.expiry));
  const [from, to] = [thresholdOf(terms), furthest].map((level) =>
    Math.asinh((direction * Math.log(level / scope.spot)) / width),
  );
  if (!(to > from)) return [];
  const counts = scope.rough ? ROUGH_LEVELS : LEVELS;
  return gaussLegendre(counts[Math.min(scope.fineness, counts.length - 1)]).map(({ at, weight }) => {
    const graded = from + at * (to - from);
    const level = scope.spot * Math.exp(direction * width * Math.sinh(graded));
    return { level, weight: weight * (to - from) * level * width * Math.cosh(graded) };
  });
}

/** Under continuous monitoring, `extreme` must already count today's spot. */
export function declareLookback(terms: LookbackTerms): Layered {
  const { monitoring, expiry } = terms;
  const direction = directionOf(terms);
  const checks = monitoring ?? [];
  const times = checks.at(-1) === expiry ? checks : [...checks, expiry];
  const level = thresholdOf(terms);
  const gaps = gapsOf(checks).sort((a, b) => a - b);
  return {
    dates: times.map((time) => ({ time, sharp: true })),
    marks: monitoring
      ? [
          { level, time: expiry, age: gaps[gaps.length >> 1] ?? expiry, kind: "band" },
          { level, time: times[0], age: times[0], kind: "break" },
        ]
      : [{ level, time: expiry, age: expiry, kind: "wall" }],
    unbounded: direction > 0,
    stack(scope) {
      const touches = monitoring ? stripOnDates(terms, monitoring, scope) : stripOnNodes(terms, scope);
      const knockOuts = touches.map(({ level: at }): KnockOut => ({
        lower: direction > 0 ? 0 : at,
        upper: direction > 0 ? at : Infinity,
        paid: NOTHING,
      }));
      const { cash, shares } = lockedIn(terms);
      const ifAllTouched = linear({ cash: touches.reduce((sum, { weight }) => sum + weight, cash), shares });
      const noTouch = (date: number, knockOut: KnockOut, { value }: Layer): Layer =>
        monitoring
          ? free(date < checks.length ? knockedOut(value, knockOut) : value)
          : { value, wall: knockOut };
      return {
        depth: 1 + touches.length,
        weights: [1, ...touches.map(({ weight }) => -weight)],
        before: (date, after) => [
          after[0] ?? free(ifAllTouched),
          ...knockOuts.map((knockOut, i) => noTouch(date, knockOut, after[i + 1] ?? free(ONE))),
        ],
      };
    },
  };
}

/** At expiry. */
export function dueFromLookback(terms: LookbackTerms, spot: number): Linear {
  const { cash, shares } = lockedIn(terms);
  const direction = directionOf(terms);
  const threshold = thresholdOf(terms);
  const passes = terms.monitoring?.length !== 0 && direction * (spot - threshold) > 0;
  return passes ? { cash: cash - direction * threshold, shares: shares + direction } : { cash, shares };
}
