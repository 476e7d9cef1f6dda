/**
 * The exercise style, as prices show it. Among Europeans, call less put is a straight line in the strike, whose slope is
 * a discount factor. Early exercise bends the line and steepens it, so that it reads as a rate that is too low.
 */
import { InputError, isFailure } from "../../failure";
import type { Curve } from "../../market/curve";
import { zeroRate } from "../implied-yield";
import { attempt } from "./attempt";
import { showPercent, type Findings } from "./findings";
import type { Chain, ExerciseStyle, ExpiryMarket, Series } from "./listed";
import {
  beats,
  LEAST_MISS,
  LEAST_RATIO,
  misfitOf,
  TRIED_EXPIRIES,
  triedSeries,
  WITHIN_SPREADS,
  type Misfit,
} from "./misfit";
import {
  callLessPut,
  FEW_PAIRS,
  nearTheMoney,
  parityForward,
  paritySlope,
  spreadOf,
  tickOf,
} from "./parity-line";
import { fitParity } from "./parity-markets";
import { HIGHEST_AMERICAN_RATE, isMarketRate, LOOSE_RATE, statedRates } from "./rates";
import { lacksSpot } from "./spot";
import { effectOfStyle, movesRate } from "./style-effect";

interface Verdict {
  readonly style: ExerciseStyle;
  /** Set where only options on a future have such prices. */
  readonly isFuture?: boolean;
  readonly reason: string;
  /** Set where only the rate speaks for Europeans: how Americans, at a higher one, fit the same prices. */
  readonly rival?: { readonly fit: "closer" | "as close" | "no threat"; readonly isFuture: boolean };
}

/** A spot may be stale by this share. */
const SPOT_DOUBT = 0.0025;
/** An implied rate matches a known one within this, and beyond it shows that prices are discounted. */
const RATE_MARGIN = 0.01;
const PAIRS_TO_BEND = 3;
/** Short of winning, one style fits more closely if its misfit is smaller by this factor. */
const CLOSER = 1.15;
/** Over a few strikes the fit of true Americans can be loose, so it must miss by this factor more to count against them. */
const FAR_WORSE = 4;
/** Over fewer pairs than this, Americans can lie as straight as Europeans. */
const MANY_PAIRS = 20;

const OWN_VOL = "The file's own vol at the money, which only this style gives";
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
  const judged = tried.slice(-TRIED_EXPIRIES);
  const isNarrow = judged.every(({ pairs }) => pairs.length < FEW_PAIRS);
  const misfit = misfitOf(chain, judged, markets, isNarrow ? PAIRS_TO_BEND : FEW_PAIRS);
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

/** With one expiry and no spot the yield is unknown, so the Americans are tried on a stock with none, and on a future. */
function tryAmerican(chain: Chain, tried: readonly Series[], known: Curve | null): Trial | null {
  const asGiven = tryStyle({ ...chain, style: "american" }, tried, known);
  const mayBeFuture =
    tried.length === 1 && !chain.isFuture && chain.dividends.length === 0 && namedSpot(chain) === undefined;
  const onFuture = mayBeFuture
    ? tryStyle({ ...chain, style: "american", isFuture: true }, tried, known)
    : null;
  return asGiven && onFuture && beats(onFuture.misfit, asGiven.misfit) ? onFuture : asGiven;
}

/** "unclear" where they can't be taken as European, and with no spot can't be valued as Americans either. */
function byParity(chain: Chain, tried: readonly Series[], known: Curve | null): Verdict | "unclear" | null {
  const european = tryStyle(chain, tried, known);
  if (!european) return null;
  const reason = `The prices: taken as European, they imply a rate of ${showPercent(european.rate)}`;
  const isDiscounted = european.fits && european.rate >= RATE_MARGIN && (known !== null || european.isFixed);
  // No fit could beat one so close over so many strikes, so the solver is spared.
  const { size, count } = european.misfit;
  if (isDiscounted && count >= MANY_PAIRS && size <= LEAST_RATIO * LEAST_MISS)
    return { style: "european", reason };
  const american = tryAmerican(chain, tried, known);
  if (!american) return null;
  const { isFuture } = american;
  if (beats(american.misfit, european.misfit)) return { style: "american", isFuture, reason: BENT };
  const isStraighter = beats(european.misfit, american.misfit);
  if (isStraighter && european.misfit.size < WITHIN_SPREADS && european.rate > 0)
    return { style: "european", reason: STRAIGHT };
  const { expiry } = tried[tried.length - 1];
  const expected = known === null ? 0 : zeroRate(known, expiry);
  if (european.isRuledOut && european.rate < expected) {
    if (american.fits || (known === null && european.isFixed)) return { style: "american", isFuture, reason };
    if (!isMarketRate(european.rate) && lacksSpot({ ...chain, style: "american" }, european.nearest))
      return "unclear";
  }
  if (european.fits && (american.isRuledOut || isStraighter)) return { style: "european", reason };
  if (!isDiscounted) return null;
  const ratio = american.misfit.size / european.misfit.size;
  // A known rate that Europeans imply is a second witness for them.
  const isLikely = known === null && ratio < FAR_WORSE && american.rate <= HIGHEST_AMERICAN_RATE;
  // Where many pairs miss both fits by more than their spreads, stale quotes make the two look alike.
  const isTelling = count < MANY_PAIRS || american.misfit.size < WITHIN_SPREADS;
  const isThreat = isLikely && isTelling && movesRate(american.rate - european.rate, expiry);
  const fit = ratio < 1 / CLOSER ? "closer" : isThreat ? "as close" : "no threat";
  return { style: "european", reason, rival: { fit, isFuture } };
}

const endsOf = (all: readonly Series[]): readonly Series[] =>
  all.some(({ pairs }) => pairs.length > 1) ? triedSeries(all) : all;

function askForStyle(): never {
  throw new InputError(
    "chain does not say whether its options are American or European, its prices don't show it, and it changes the vols, the forward or the rate. " +
      'Add "style=american" or "style=european" to the terms, and "underlying=future" if they are on a future.',
  );
}

/** Europeans at one rate can be Americans at a higher one. Where that matters, something must tell them apart. */
function againstRival(verdict: Verdict, chain: Chain, all: readonly Series[], findings: Findings): Verdict {
  if (!verdict.rival) return verdict;
  const { fit, isFuture } = verdict.rival;
  const [isCloser, isThreat] = [fit === "closer", fit !== "no threat"];
  const effects = attempt(() => effectOfStyle({ ...chain, isFuture }, endsOf(all)));
  if (isFailure(effects)) return isThreat ? askForStyle() : verdict;
  const { isMaterial, matched, summary } = effects;
  if (!isMaterial || matched === "european") return verdict;
  if (isCloser && matched) return { style: matched, isFuture, reason: OWN_VOL };
  if (isThreat || matched) askForStyle();
  findings.doubt("style", `The prices don't rule out Americans. ${summary}`);
  return verdict;
}

export function styleFromPrices(chain: Chain, all: readonly Series[], findings: Findings): Verdict {
  const european = (reason: string): Verdict => ({ style: "european", reason });
  if (chain.quotedAs === "vol") return european("Vols are taken as they are, whatever the style");
  if (chain.wasInCoins) return european("Options priced in coins are European");
  if (isUnderExerciseValue(chain, all))
    return european("The prices: options deep in the money are offered under their exercise value");
  const verdict = byParity(chain, triedSeries(all), chain.rate ?? statedRates(all));
  if (verdict === "unclear") askForStyle();
  if (verdict) return againstRival(verdict, chain, all, findings);
  const { isMaterial, matched, summary } = effectOfStyle(chain, endsOf(all));
  if (isMaterial) return { style: matched ?? askForStyle(), reason: OWN_VOL };
  findings.doubt("style", `Neither the file nor its prices show the style. ${summary}`);
  return european("Assumed, because it hardly changes the vols");
}
