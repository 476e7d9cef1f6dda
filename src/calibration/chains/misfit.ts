/** How well a parity fit explains pairs from across the strikes, and not just those that it chose to believe. */
import { median } from "../../math/statistics";
import { exerciseMarkets } from "./early-exercise";
import type { Chain, ExpiryMarket, Pair, Series } from "./listed";
import { callLessPut, FEW_PAIRS, spreadOf, tickOf, tightest } from "./parity-line";
import { pairPremiums } from "./premium-model";
import { spotOf } from "./spot";

export interface Misfit {
  /** The root mean square of the misses, in half spreads or else in ticks; NaN with no pairs. */
  readonly size: number;
  readonly count: number;
}

const TRIED_PAIRS = 12;
/** Beside the first, the expiries that are tried: those with the most interest at stake. */
export const TRIED_EXPIRIES = 3;
/** One fit wins if its misfit is smaller by this factor, and its log likelihood is greater by this much. */
export const LEAST_RATIO = 1.5;
const DECISIVE = 7;
export const WITHIN_SPREADS = 1;
/** The rest may be stale. */
const KEPT_SHARE = 0.85;
/** A miss under this is as good as none. */
export const LEAST_MISS = 0.03;

export function triedSeries(all: readonly Series[]): Series[] {
  const paired = all.filter(({ pairs }) => pairs.length > 1);
  const stake = ({ expiry, pairs }: Series): number => expiry * Math.min(pairs.length, TRIED_PAIRS) ** 2;
  const best = [...paired].sort((a, b) => stake(b) - stake(a)).slice(0, TRIED_EXPIRIES);
  return paired.filter((series, i) => i === 0 || best.includes(series));
}

/** By the ratio of their likelihoods. */
export function beats(own: Misfit, other: Misfit): boolean {
  const ratio = other.size / own.size;
  return ratio > LEAST_RATIO && own.count * Math.log(ratio) > DECISIVE;
}

/** `markets` start with the nearest. Only the expiries of `tried` that have `fewest` pairs count. */
export function misfitOf(
  chain: Chain,
  tried: readonly Series[],
  markets: readonly ExpiryMarket[],
  fewest = FEW_PAIRS,
): Misfit {
  const misses = exerciseMarkets(markets, spotOf(chain, markets[0]).level, chain).flatMap((market) => {
    const all = tried.find(({ expiry }) => expiry === market.expiry)?.pairs ?? [];
    if (all.length < fewest) return [];
    const [pairs, tick] = [tightest(all, TRIED_PAIRS), tickOf(all)];
    const premiums = chain.style === "american" ? pairPremiums(pairs, market) : pairs.map(() => 0);
    const line = ({ strike }: Pair): number =>
      Math.exp(-market.rate * market.expiry) * (market.forward - strike);
    const gaps = pairs.map((pair, i) => callLessPut(pair) - premiums[i] - line(pair));
    const centre = median(gaps);
    // Where a price has no spread, the solver's own error must not count as a miss.
    const unit = (pair: Pair): number => Math.max(spreadOf(pair) / 2, 2 * tick, 2e-5 * market.forward);
    return gaps.map((gap, i) => Math.max(Math.hypot(gap - centre, tick / 3) / unit(pairs[i]), LEAST_MISS));
  });
  const kept = misses.sort((a, b) => a - b).slice(0, Math.ceil(KEPT_SHARE * misses.length));
  return { size: Math.hypot(...kept) / Math.sqrt(kept.length), count: kept.length };
}
