/** What the passing of time does to a contract's terms. As with today, what happens on the last day of it is past. */
import { SAME_TIME } from "../market/market";
import { isHit } from "./contract";
import { paidAtHit } from "./declare";
import { observe } from "./layers/autocall";
import { extremeWith } from "./layers/lookback";
import type { BarrierTerms, OptionTerms, PlainTerms } from "./terms";

export interface Elapsed {
  readonly terms: OptionTerms;
  /** The cash that the holder received on the way, with no interest: coupons, a repayment, a rebate. */
  readonly paid: number;
}

/** A barrier that counts only between two times, which may lie outside the contract's life. */
export function withinWindow(barrier: BarrierTerms, from: number, to: number, expiry: number): BarrierTerms {
  const always = { ...barrier, window: undefined };
  const isInside = (time: number): boolean => time >= from - SAME_TIME && time <= to + SAME_TIME;
  if (barrier.monitoring) return { ...always, monitoring: barrier.monitoring.filter(isInside) };
  const [start, end] = [from > SAME_TIME ? from : 0, to < expiry - SAME_TIME ? to : expiry];
  if (end - start > SAME_TIME)
    return start === 0 && end === expiry ? always : { ...barrier, window: { start, end } };
  return { ...always, monitoring: isInside(end) && (end > SAME_TIME || end === expiry) ? [end] : [] };
}

/**
 * The terms of a contract that has lasted `elapsed` years with no hit, no call and no change in the coupons that it
 * owes. The fixings and the extremes that it has recorded on the way are all `spot`.
 */
export function survivingTerms(terms: OptionTerms, elapsed: number, spot: number): OptionTerms {
  if (elapsed === 0) return terms;
  const expiry = terms.expiry - elapsed > SAME_TIME ? terms.expiry - elapsed : 0;
  const isLeft = (time: number): boolean => time > elapsed + SAME_TIME || time === terms.expiry;
  const shifted = (time: number): number => (time === terms.expiry ? expiry : time - elapsed);
  const later = (times: readonly number[]): number[] => times.filter(isLeft).map(shifted);

  let { barrier } = terms;
  if (barrier?.monitoring) barrier = { ...barrier, monitoring: later(barrier.monitoring) };
  else if (barrier?.window)
    barrier = withinWindow(barrier, shifted(barrier.window.start), shifted(barrier.window.end), expiry);
  const common = {
    expiry,
    barrier,
    exercise: typeof terms.exercise === "string" ? terms.exercise : later(terms.exercise),
  };

  switch (terms.payoff) {
    case "asian": {
      const fixings = later(terms.fixings);
      const passed = terms.fixings.length - fixings.length;
      const fixed = terms.fixed + passed;
      const average = passed > 0 ? (terms.fixed * terms.average + passed * spot) / fixed : terms.average;
      return { ...terms, ...common, fixings, fixed, average };
    }
    case "lookback":
    case "floating lookback": {
      const monitoring = terms.monitoring && later(terms.monitoring);
      const seen = monitoring === null || monitoring.length !== terms.monitoring?.length;
      const extreme = seen ? extremeWith(terms, spot) : terms.extreme;
      return { ...terms, ...common, monitoring, extreme, startsToday: false };
    }
    case "autocall": {
      const left = terms.observations.filter(({ time }) => isLeft(time));
      return {
        ...terms,
        ...common,
        observations: left.map(({ time, trigger }) => ({ time: shifted(time), trigger })),
      };
    }
    default:
      return { ...terms, ...common };
  }
}

/** The terms as they would have been read at another spot: a lookback that starts today starts there. */
export function startedAt(terms: OptionTerms, spot: number): OptionTerms {
  return "extreme" in terms && terms.startsToday ? { ...terms, extreme: spot } : terms;
}

/** A contract that has nothing more to pay. */
function ended({ side, strike, expiry }: OptionTerms): PlainTerms {
  return { payoff: "touch", side, strike, expiry, payout: 0, exercise: "european", barrier: null };
}

function isCheckedWithin({ monitoring, window }: BarrierTerms, elapsed: number): boolean {
  return (monitoring ? (monitoring[0] ?? Infinity) : (window?.start ?? 0)) <= elapsed + SAME_TIME;
}

/**
 * What the holder has after `elapsed` years in which the spot stood at `spot`: every barrier, fixing and observation
 * on the way has seen it. Nothing is exercised, and what is due at expiry is left to be priced.
 */
export function termsAfter(terms: OptionTerms, elapsed: number, spot: number): Elapsed {
  let later = survivingTerms(terms, elapsed, spot);
  const { barrier } = terms;
  if (barrier && isHit(barrier, spot) && isCheckedWithin(barrier, elapsed)) {
    const paid = paidAtHit(terms, barrier);
    if (paid) return { terms: ended(later), paid: paid.cash + paid.shares * spot };
    later = { ...later, barrier: null };
  }
  if (terms.payoff !== "autocall" || later.payoff !== "autocall") return { terms: later, paid: 0 };

  let paid = 0;
  for (const observation of terms.observations.slice(0, -later.observations.length)) {
    const seen = observe(later, observation, spot);
    paid += seen.paid;
    if (seen.called) return { terms: ended(later), paid };
    later = { ...later, missed: seen.missed };
  }
  return { terms: later, paid };
}
