/** The buckets of a vega grid. A quote is shared linearly between the two on either side of it. */
import type { Quote } from "../calibration/quotes";
import { countBelow } from "../math/search";

/** Each ascends strictly. */
export interface Buckets {
  readonly strikes: readonly number[];
  readonly expiries: readonly number[];
}

const MOST_STRIKES = 15;
const ROUND_STEPS = [1, 2, 2.5, 5, 10];

/** The outer buckets take all that lies beyond them. */
function sharesAlong(axis: readonly number[], at: number): [index: number, share: number][] {
  const above = countBelow(axis, at);
  if (above === 0 || above === axis.length) return [[Math.max(above - 1, 0), 1]];
  const share = (at - axis[above - 1]) / (axis[above] - axis[above - 1]);
  return [
    [above - 1, 1 - share],
    [above, share],
  ];
}

/** For each bucket that has any, the share of each quote in it. A bucket's key counts along the strikes' rows. */
export function bucketShares(
  quotes: readonly Quote[],
  { strikes, expiries }: Buckets,
): Map<number, Map<number, number>> {
  const buckets = new Map<number, Map<number, number>>();
  quotes.forEach(({ strike, expiry }, quote) => {
    for (const [row, byStrike] of sharesAlong(strikes, strike)) {
      for (const [column, byExpiry] of sharesAlong(expiries, expiry)) {
        if (byStrike * byExpiry === 0) continue;
        const key = row * expiries.length + column;
        buckets.set(key, (buckets.get(key) ?? new Map<number, number>()).set(quote, byStrike * byExpiry));
      }
    }
  });
  return buckets;
}

/** Evenly spaced round levels that reach from `lowest` to `highest`. */
export function roundLevels(lowest: number, highest: number): number[] {
  const least = Math.max(highest - lowest, 1e-3 * highest) / (MOST_STRIKES - 2);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * (ROUND_STEPS.find((each) => each * decade >= least) ?? 10);
  const first = Math.max(Math.floor(lowest / step), 1);
  const count = Math.max(Math.ceil(highest / step) - first + 1, 1);
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}
