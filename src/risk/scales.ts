/** The scales on which a contract's price bends, which size its bumps. */
import type { Quote } from "../calibration/quotes";
import { directionOf } from "../contracts/layers/lookback";
import { firstDate, roughLevels } from "../contracts/smoothness";
import { isWatchedNow, type OptionTerms } from "../contracts/terms";
import { curveBreaks } from "../market/curve";
import type { Carry } from "../market/market";
import { groupBy, leastBy } from "../math/statistics";
import type { Scales } from "./stencil";

interface Summary {
  readonly spot: number;
  /** The quote nearest the spot, for each expiry in order. */
  readonly atTheMoney: readonly Quote[];
  readonly lowestVol: number;
  readonly volRoom: number;
}

const summaries = new WeakMap<readonly Quote[], Summary>();

/** How far the quotes can fall together before one is 0, or the total variance of a term structure falls. */
export function volRoom(quotes: readonly Quote[]): number {
  const isTermStructure = quotes.every(({ expiry }, i) => expiry !== quotes[i - 1]?.expiry);
  return quotes.reduce((room, { expiry, vol }, i) => {
    const before = (isTermStructure && quotes[i - 1]) || { expiry: 0, vol: 0 };
    const [from, to] = [Math.sqrt(before.expiry), Math.sqrt(expiry)];
    return Math.min(room, vol, (vol * to - before.vol * from) / (to - from));
  }, Infinity);
}

function summaryOf(quotes: readonly Quote[], spot: number): Summary {
  let summary = summaries.get(quotes);
  if (summary?.spot === spot) return summary;
  const live = quotes.filter(({ expiry }) => expiry > 0);
  const atTheMoney = [...groupBy(live, ({ expiry }) => expiry).values()].map((smile) =>
    leastBy(smile, ({ strike }) => Math.abs(strike - spot)),
  );
  summary = {
    spot,
    atTheMoney,
    lowestVol: leastBy(atTheMoney, ({ vol }) => vol).vol,
    volRoom: volRoom(live),
  };
  summaries.set(quotes, summary);
  return summary;
}

/** The vol at the money, at the quoted expiry nearest to `time`. `quotes` ascend in expiry. */
export function typicalVol(quotes: readonly Quote[], spot: number, time: number): number {
  return leastBy(summaryOf(quotes, spot).atTheMoney, ({ expiry }) => Math.abs(expiry - time)).vol;
}

/** A barrier that is checked on dates bends the price only once the spot can be this many deviations nearer. */
const DEVIATIONS_TO_BARRIER = 2;

function firstKink(terms: OptionTerms, spot: number, vol: number): number {
  const { barrier, expiry } = terms;
  if ("extreme" in terms) return firstDate(terms);
  const observed = "observations" in terms ? terms.observations[0].time : expiry;
  if (!barrier || isWatchedNow(barrier, expiry)) return observed;
  const distance = Math.min(
    ...[barrier.lower, barrier.upper].map((level) => Math.abs(Math.log(level / spot))),
  );
  return Math.min(observed, Math.max(firstDate(terms), (distance / (DEVIATIONS_TO_BARRIER * vol)) ** 2));
}

/** A spot on a lookback's extreme has room on the side where that stays the extreme. */
function roomTowards(side: 1 | -1, terms: OptionTerms, spot: number): number {
  const facesExtreme = "extreme" in terms && directionOf(terms) === side;
  const distances = roughLevels(terms).map((level) => side * (level / spot - 1));
  return Math.min(...distances.filter((distance) => distance > 0 || (distance === 0 && facesExtreme)));
}

export function scalesOf(terms: OptionTerms, carry: Carry, quotes: readonly Quote[]): Scales {
  const { spot, dividends } = carry;
  const vol = typicalVol(quotes, spot, terms.expiry);
  return {
    spot,
    vol,
    lowestVol: summaryOf(quotes, spot).lowestVol,
    volRoom: summaryOf(quotes, spot).volRoom,
    firstKink: firstKink(terms, spot, vol),
    firstEvent: Math.min(firstDate(terms), dividends[0]?.time ?? Infinity),
    firstBreak: Math.min(...[carry.rate, carry.yield].map((curve) => curveBreaks(curve)[0] ?? Infinity)),
    up: roomTowards(1, terms, spot),
    down: roomTowards(-1, terms, spot),
  };
}
