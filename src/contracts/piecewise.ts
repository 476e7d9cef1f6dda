/** Values as functions of the spot, and the ways in which a date puts them together. */
import { countBelow } from "../math/search";
import { isHit, linearAt, payoffAt, type Linear, type Payoff } from "./contract";

/** A function of the spot that is smooth except at its breaks. */
export interface Piecewise {
  at(spot: number): number;
  /** The same at many ascending spots, where that is quicker than a call for each. */
  fill?(spots: Float64Array, values: Float64Array): void;
  readonly breaks: readonly number[];
}

/** Levels on or beyond which a value is replaced by an amount. */
export interface KnockOut {
  /** 0 where there is none. */
  readonly lower: number;
  /** Infinity where there is none. */
  readonly upper: number;
  readonly paid: Linear;
}

export const SMOOTH: readonly number[] = [];

export function fill(value: Piecewise, spots: Float64Array, values: Float64Array): void {
  if (value.fill) value.fill(spots, values);
  else for (let i = 0; i < spots.length; i++) values[i] = value.at(spots[i]);
}

export function constant(cash: number): Piecewise {
  return { at: () => cash, breaks: SMOOTH };
}

export function linear(amount: Linear): Piecewise {
  return { at: (spot) => linearAt(amount, spot), breaks: SMOOTH };
}

export function atExpiry(payoff: Payoff): Piecewise {
  return {
    at: (spot) => payoffAt(payoff, spot),
    fill(spots, values) {
      for (let i = 0; i < spots.length; i++) values[i] = payoffAt(payoff, spots[i]);
    },
    breaks: payoff.strike === null ? SMOOTH : [payoff.strike],
  };
}

export function plus(a: Piecewise, b: Piecewise): Piecewise {
  return { at: (spot) => a.at(spot) + b.at(spot), breaks: [...a.breaks, ...b.breaks] };
}

/** `above` holds on the level itself. */
export function split(level: number, below: Piecewise, above: Piecewise): Piecewise {
  if (level === 0 || level === Infinity) return level === 0 ? above : below;
  return {
    at: (spot) => (spot < level ? below.at(spot) : above.at(spot)),
    breaks: [...below.breaks.filter((at) => at < level), level, ...above.breaks.filter((at) => at > level)],
  };
}

export function knockedOut(alive: Piecewise, knockOut: KnockOut): Piecewise {
  const { lower, upper, paid } = knockOut;
  return {
    at: (spot) => (isHit(knockOut, spot) ? linearAt(paid, spot) : alive.at(spot)),
    fill(spots, values) {
      fill(alive, spots, values);
      for (let i = 0; lower > 0 && i < spots.length && spots[i] <= lower; i++)
        values[i] = linearAt(paid, spots[i]);
      for (let i = countBelow(spots, upper); i < spots.length; i++) values[i] = linearAt(paid, spots[i]);
    },
    breaks: [lower, upper, ...alive.breaks.filter((level) => !isHit(knockOut, level))],
  };
}
