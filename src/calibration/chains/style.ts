/**
 * The exercise style, as prices show it. Among Europeans, call less put is a straight line in the strike, whose slope is
 * a discount factor. Early exercise bends the line and steepens it, so that it reads as a rate that is too low.
 */
import { InputError } from "../../failure";
import type { Curve } from "../../market/curve";
import { leastBy } from "../../math/statistics";
import { zeroRate } from "../implied-yield";
import { exerciseMarkets } from "./early-exercise";
import { showPercent, type Findings } from "./findings";
import { chainMarket } from "./forwards";
import type { Chain, ChainQuote, ExerciseStyle, ExpiryMarket, Series } from "./listed";
import { LEAST_MISS, misfitOf, TRIED_PAIRS, type Misfit } from "./misfit";
import { callLessPut, nearTheMoney, parityForward, paritySlope, spreadOf, tickOf } from "./parity-line";
import { fitParity } from "./parity-markets";
import { isMarketRate, LOOSE_RATE, statedRates } from "./rates";
import { lacksSpot } from "./spot";
import { FEW_PAIRS } from "./stale-pairs";
import { toQuotes } from "./vols";

interface Verdict {
  readonly style: ExerciseStyle;
  /** Set where only options on a future have such prices. */
  readonly isFuture?: boolean;
  readonly reason: string;
}

/** Beside the first, the expiries that are tried: those with the most interest at stake. */
const TRIED_EXPIRIES = 3;
/** One style wins if its misfit is smaller by this factor, and its log likelihood is greater by this much. */
const LEAST_RATIO = 1.5;
const DECISIVE = 7;
/** A spot may be stale by this share. */
const SPOT_DOUBT = 0.0025;
/** An implied rate matches a known one within this, and beyond it shows that prices are discounted. */
const RATE_MARGIN = 0.01;
/** The style changes the answer if it moves a vol at the money by more than this, and out of its spread. */
const MATERIAL_VOL = 0.0025;
const SAME_VOL = 0.001;

const BENT = "The prices: call less put bends with the strike, as early exercise makes it";
const STRAIGHT = "The prices: call less put is straight in the strike, as it is with no early exercise";

const namedSpot = ({ spot, statedSpots }: Chain): number | undefined =>
  spot ?? statedSpots.find(({ isNamed }) => isNamed)?.level;

/** An American call and put are together worth the gap between their strikes. Two strikes must show otherwise. */
function pairsAreUnderValue({ pairs }: Series): boolean {
  if (pairs.length < FEW_PAIRS) return false;
  const near = nearTheMoney(pairs);
  const slope = paritySlope(near);
  const forward = parityForward(near, slope);
  const margin = tickOf(pairs);
  const fresh = pairs.filter(
    (pair) => Math.abs(callLessPut(pair) - slope * (forward - pair.strike)) <= spreadOf(pair) / 2 + margin,
  );
  const [, highestSpot] = fresh.map(({ strike, call }) => strike + call.ask).sort((a, b) => a - b);
  const [, lowestSpot] = fresh.map(({ strike, put }) => strike - put.ask).sort((a, b) => b - a);
  return fresh.length > pairs.length / 2 && lowestSpot > highestSpot + 2 * margin;
}

/** Where there are no calls to set the puts against, the spot must serve. */
export function isUnderExerciseValue(chain: Chain, all: readonly Series[]): boolean {
  if (all.some(({ pairs }) => pairs.length > 0)) return all.some(pairsAreUnderValue);
  const spot = (namedSpot(chain) ?? Infinity) * (1 + SPOT_DOUBT);
  return chain.options.filter(({ side, strike, ask }) => side === "put" && ask < strike - spot).length > 1;
}

function triedSeries(all: readonly Series[]): Series[] {
  const paired = all.filter(({ pairs }) => pairs.length > 1);
  const stake = ({ expiry, pairs }: Series): number => expiry * Math.min(pairs.length, TRIED_PAIRS) ** 2;
  const best = [...paired].sort((a, b) => stake(b) - stake(a)).slice(0, TRIED_EXPIRIES);
  return paired.filter((series, i) => i === 0 || best.includes(series));
}

interface Trial {
  readonly isFuture: boolean;
  readonly nearest: ExpiryMarket;
  /** At the last expiry. */
  readonly rate: number;
  readonly isFixed: boolean;
  /** Whether the rate is the known one, or else a market's; and whether it surely is not. */
  readonly fits: boolean;
  readonly isRuledOut: boolean;
  readonly misfit: Misfit;
}

/** The rate is left free, so that a wrong `known` one can't pass for early exercise. */
function tryStyle(chain: Chain, tried: readonly Series[], known: Curve | null): Trial | null {
  const { markets, rateError } = fitParity({ ...chain, rate: null }, tried);
  if (markets.length === 0) return null;
  const { expiry, rate } = markets[markets.length - 1];
  const isWrong = (margin: number): boolean =>
    known === null
      ? !isMarketRate(rate + margin) && !isMarketRate(rate - margin) && !isMarketRate(rate)
      : Math.abs(rate - zeroRate(known, expiry)) > RATE_MARGIN + margin;
  const misfit = misfitOf(chain, tried.slice(-TRIED_EXPIRIES), markets);
  const [fits, isRuledOut] = [!isWrong(0), isWrong(2 * rateError)];
  return {
    isFuture: chain.isFuture,
    nearest: markets[0],
    rate,
    isFixed: rateError <= LOOSE_RATE,
    fits,
    isRuledOut,
    misfit,
  };
}

/** By the ratio of their likelihoods. */
function beats({ misfit: own }: Trial, { misfit: other }: Trial): boolean {
  const ratio = other.size / own.size;
  return ratio > LEAST_RATIO && own.count * Math.log(ratio) > DECISIVE;
}

/** With one expiry and no spot the yield is unknown, so the Americans are tried on a stock with none, and on a future. */
function tryAmerican(chain: Chain, tried: readonly Series[], known: Curve | null): Trial | null {
  const asGiven = tryStyle({ ...chain, style: "american" }, tried, known);
  const mayBeFuture =
    tried.length === 1 && !chain.isFuture && chain.dividends.length === 0 && namedSpot(chain) === undefined;
  const onFuture = mayBeFuture
    ? tryStyle({ ...chain, style: "american", isFuture: true }, tried, known)
    : null;
  return asGiven && onFuture && beats(onFuture, asGiven) ? onFuture : asGiven;
}

/** "unclear" where they can't be taken as European, and with no spot can't be valued as Americans either. */
function byParity(chain: Chain, tried: readonly Series[], known: Curve | null): Verdict | "unclear" | null {
  const european = tryStyle(chain, tried, known);
  if (!european) return null;
  const reason = `The prices: taken as European, they imply a rate of ${showPercent(european.rate)}`;
  const isDiscounted = european.fits && european.rate >= RATE_MARGIN && (known !== null || european.isFixed);
  // No fit could beat one so close, so the solver is spared.
  if (isDiscounted && european.misfit.size <= LEAST_RATIO * LEAST_MISS) return { style: "european", reason };
  const american = tryAmerican(chain, tried, known);
  if (!american) return null;
  const { isFuture } = american;
  if (beats(american, european)) return { style: "american", isFuture, reason: BENT };
  const isStraighter = beats(european, american);
  if (isStraighter && european.misfit.size < 1 && european.rate > 0)
    return { style: "european", reason: STRAIGHT };
  const expected = known === null ? 0 : zeroRate(known, tried[tried.length - 1].expiry);
  if (european.isRuledOut && european.rate < expected) {
    if (american.fits || (known === null && european.isFixed)) return { style: "american", isFuture, reason };
    if (!isMarketRate(european.rate) && lacksSpot({ ...chain, style: "american" }, european.nearest))
      return "unclear";
  }
  const isEuropean = isDiscounted || (european.fits && (american.isRuledOut || isStraighter));
  return isEuropean ? { style: "european", reason } : null;
}

interface Effect {
  /** How far the style moves the vol, and how far it may without harm. */
  readonly shift: number;
  readonly allowed: number;
  /** The style that gives the file's own vol, if just one does. */
  readonly matched: ExerciseStyle | null;
}

/** What the style does to the vol at the money of the last expiry, on the side where it does the most. */
function effectOfStyle(chain: Chain, all: readonly Series[]): Effect {
  const ends = all.some(({ pairs }) => pairs.length > 1) ? triedSeries(all) : all;
  const [european, american] = (["european", "american"] as const).map((style) => {
    const { spot, markets } = chainMarket({ ...chain, style }, ends);
    const priced = markets.filter((market) => market !== null);
    return { style, market: exerciseMarkets(priced, spot.level, chain)[priced.length - 1] };
  });
  const { expiry, forward } = european.market;
  const options = (["call", "put"] as const).flatMap((wanted) => {
    const listed = ends.flatMap((series) => (series.expiry === expiry ? series.options : []));
    const outside = listed.filter(
      ({ side, strike }) => side === wanted && strike >= forward === (side === "call"),
    );
    return outside.length > 0 ? [leastBy(outside, ({ strike }) => Math.abs(strike - forward))] : [];
  });
  const effects = options.flatMap((option): Effect[] => {
    const [before, after] = [european, american].map(({ style, market }) =>
      toQuotes([{ option, market }], { ...chain, style }).at(0),
    );
    if (!before || !after || before.expiry !== after.expiry) return [];
    const allowed = Math.max(MATERIAL_VOL, (before.askVol ?? 0) - before.vol);
    const shift = Math.abs(after.vol - before.vol);
    const matches = ({ vol }: ChainQuote): boolean =>
      Math.abs(vol - (option.statedVol ?? NaN)) < Math.min(shift / 4, SAME_VOL);
    return [{ shift, allowed, matched: matches(before) ? "european" : matches(after) ? "american" : null }];
  });
  return leastBy(
    [{ shift: 0, allowed: Infinity, matched: null }, ...effects],
    ({ shift, allowed }) => allowed - shift,
  );
}

function askForStyle(): never {
  throw new InputError(
    "chain does not say whether its options are American or European, its prices don't show it, and it changes the vols. " +
      'Add "style=american" or "style=european" to the terms.',
  );
}

export function styleFromPrices(chain: Chain, all: readonly Series[], findings: Findings): Verdict {
  const european = (reason: string): Verdict => ({ style: "european", reason });
  if (chain.quotedAs === "vol") return european("Vols are taken as they are, whatever the style");
  if (chain.wasInCoins) return european("Options priced in coins are European");
  if (isUnderExerciseValue(chain, all))
    return european("The prices: options deep in the money are offered under their exercise value");
  const verdict = byParity(chain, triedSeries(all), chain.rate ?? statedRates(all));
  if (verdict) return verdict === "unclear" ? askForStyle() : verdict;
  const { shift, allowed, matched } = effectOfStyle(chain, all);
  if (shift > allowed)
    return {
      style: matched ?? askForStyle(),
      reason: "The file's own vol at the money, which only this style gives",
    };
  findings.doubt(
    "style",
    `Neither the file nor its prices show the style. "style=american" would move the vols at the money by about ${showPercent(shift)}.`,
  );
  return european("Assumed, because it hardly changes the vols");
}
