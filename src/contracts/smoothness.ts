/** Where a contract's price is not smooth in today's market, so that a bump can be kept clear of it. */
import { thresholdOf } from "./layers/lookback";
import { isWatchedNow, type OptionTerms } from "./terms";

/** The spots at which the price or its first two derivatives jump: a live barrier, or a lookback's extreme. */
export function roughLevels(terms: OptionTerms): number[] {
  const { barrier, expiry } = terms;
  if ("extreme" in terms) return terms.monitoring === null ? [thresholdOf(terms)] : [];
  if (!barrier || !isWatchedNow(barrier, expiry)) return [];
  return [barrier.lower, barrier.upper].filter((level) => level > 0 && level < Infinity);
}

/** The time until the first of the contract's own dates: a check, a fixing, an observation, an exercise or expiry. */
export function firstDate(terms: OptionTerms): number {
  const { barrier, exercise, expiry } = terms;
  const firsts = [
    typeof exercise === "string" ? undefined : exercise[0],
    barrier?.monitoring?.[0],
    barrier?.window && (barrier.window.start || barrier.window.end),
    "fixings" in terms ? terms.fixings[0] : undefined,
    "monitoring" in terms ? terms.monitoring?.[0] : undefined,
    "observations" in terms ? terms.observations[0].time : undefined,
  ];
  return Math.min(expiry, ...firsts.filter((time) => time !== undefined));
}
