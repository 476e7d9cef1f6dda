/**
 * What happens on a date, going back in time. Each event maps the value after it, as a function of the spot,
 * to the value before it, and says where it has put a kink or a jump. Only the result is put on the grid.
 */
import { exerciseValueAt, isHit, type Barrier, type Contract, type Payoff } from "../../contracts/contract";
import { SMOOTH, type Piecewise } from "../../contracts/piecewise";
import type { Stop } from "../../grid/timeline";
import { spotAfterDividend, type Dividend } from "../../market/market";
import { lagrangeAt, stencilStart } from "../../math/lagrange";
import { inverseQuadratic } from "../../math/roots";

/** Cubic between the nodes, never across the node `wall`, and straight beyond the ends. */
export function throughNodes(spots: Float64Array, values: Float64Array, wall: number): Piecewise {
  const last = spots.length - 1;
  const beyond = (end: number, inner: number, spot: number): number =>
    values[end] + ((values[inner] - values[end]) * (spot - spots[end])) / (spots[inner] - spots[end]);
  let expected = 0;
  return {
    breaks: wall < 0 ? SMOOTH : [spots[wall]],
    at(spot) {
      // Most calls ask for the nodes themselves, in order.
      if (spot === spots[expected]) return values[expected++];
      if (spot <= spots[0]) return ((expected = 1), beyond(0, 1, spot));
      if (spot >= spots[last]) return beyond(last, last - 1, spot);
      const [from, to] = wall < 0 ? [0, last] : spot < spots[wall] ? [0, wall] : [wall, last];
      const points = Math.min(4, to - from + 1);
      const first = stencilStart(spots, spot, points, from, to);
      expected = Math.min(spot === spots[first + 2] ? first + 3 : first + 2, last);
      return lagrangeAt(spots, values, first, points, spot).value;
    },
  };
}

export function beforeDividend(after: Piecewise, dividend: Dividend): Piecewise {
  return {
    at: (spot) => after.at(spotAfterDividend(spot, dividend)),
    breaks: [0, ...after.breaks].map((level) => (level + dividend.cash) / (1 - dividend.fraction)),
  };
}

function beforeBarrierCheck(after: Piecewise, barrier: Barrier, onHit: Piecewise): Piecewise {
  return {
    at: (spot) => (isHit(barrier, spot) ? onHit.at(spot) : after.at(spot)),
    breaks: [
      barrier.lower,
      barrier.upper,
      ...after.breaks.filter((level) => !isHit(barrier, level)),
      ...onHit.breaks.filter((level) => isHit(barrier, level)),
    ],
  };
}

export interface Exercised extends Piecewise {
  /** The spots at which exercise starts or stops being best, ascending. */
  readonly switches: readonly number[];
  /** Whether it is best at the lowest node. */
  readonly atLowest: boolean;
}

function beforeExercise(after: Piecewise, payoff: Payoff, spots: Float64Array): Exercised {
  // A gain that is only rounding is none, and so is exercising for nothing.
  const gain = (spot: number): number => {
    const paid = exerciseValueAt(payoff, spot);
    return paid > 0
      ? paid - after.at(spot) - 1e-12 * (paid + spot)
      : -Math.abs(after.at(spot)) - Number.MIN_VALUE;
  };
  const switches: number[] = [];
  let previous = gain(spots[0]);
  const atLowest = previous > 0;
  for (let i = 1; i < spots.length; i++) {
    const current = gain(spots[i]);
    if (current > 0 !== previous > 0) {
      const [a, b] = [
        { x: spots[i - 1], y: previous },
        { x: spots[i], y: current },
      ];
      switches.push(inverseQuadratic(gain, a, b, 1e-7 * (b.x - a.x)));
    }
    previous = current;
  }
  const at = (spot: number): number => {
    const paid = exerciseValueAt(payoff, spot);
    return paid > 0 ? Math.max(after.at(spot), paid) : after.at(spot);
  };
  return { at, breaks: [...after.breaks, ...switches], switches, atLowest };
}

export interface Crossing {
  /** The value once the dividend has been paid, which is what a knock-in on this date receives. */
  readonly exDividend: Piecewise;
  readonly before: Piecewise;
  /** The exercise decision on this date, if there is one. */
  readonly decision: Exercised | null;
}

/** A dividend can carry the spot over a barrier that is otherwise the edge of the grid. */
export function isChecked(barrier: Barrier, stop: Stop): boolean {
  return barrier.dates ? stop.monitored : stop.dividend !== null;
}

/** `onHit` is the value after a hit on this date, where the contract has a barrier. */
export function crossStop(
  after: Piecewise,
  stop: Stop,
  contract: Contract,
  onHit: Piecewise,
  spots: Float64Array,
): Crossing {
  const { barrier, payoff } = contract;
  let value = after;
  let decision: Exercised | null = null;
  if (stop.exercisable && contract.exerciseDates.length > 0)
    value = decision = beforeExercise(value, payoff, spots);
  const checked = barrier && isChecked(barrier, stop);
  if (checked) value = beforeBarrierCheck(value, barrier, onHit);
  const exDividend = value;
  if (stop.dividend) value = beforeDividend(value, stop.dividend);
  if (contract.american && (checked || stop.dividend))
    value = decision = beforeExercise(value, payoff, spots);
  return { exDividend, before: value, decision };
}
