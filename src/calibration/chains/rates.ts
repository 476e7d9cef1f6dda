/** Whether the rates that parity implies may be believed, and those that the file states. */
import { InputError } from "../../failure";
import type { ZeroCurve } from "../../market/curve";
import { leastBy } from "../../math/statistics";
import { showPercent } from "./findings";
import type { Chain, ExpiryMarket, Series } from "./listed";
import { misfitOf, WITHIN_SPREADS } from "./misfit";
import { fitParity, type ParityFit } from "./parity-markets";
import { lacksSpot } from "./spot";

/** The franc's −0.75% is the lowest policy rate there has been. Above the upper end, the caller must vouch for it. */
const LOWEST_RATE = -0.0125;
const HIGHEST_RATE = 0.25;
/** A dividend that the fit does not know of can pass for a high rate, unless other expiries contradict it. */
export const HIGHEST_AMERICAN_RATE = 0.12;
/** With no spot the yield is unknown, and passes for a negative one. */
const LOWEST_WITHOUT_SPOT = -0.005;
const FEW_EXPIRIES = 3;
/** Between one expiry and another. */
const WIDEST_SPREAD = 0.05;
/** Standard errors: beyond the first a rate is not returned, and within the second it beats a stated one. */
export const LOOSE_RATE = 0.01;
export const FIRM_RATE = 0.0025;

export const isMarketRate = (rate: number): boolean => rate >= LOWEST_RATE && rate <= HIGHEST_RATE;

export function statedRates(all: readonly Series[]): ZeroCurve | null {
  const points = all.flatMap(({ expiry, statedRate }) =>
    statedRate !== null && isMarketRate(statedRate) ? [{ expiry, statedRate }] : [],
  );
  if (points.length === 0) return null;
  return { times: points.map(({ expiry }) => expiry), zeroRates: points.map(({ statedRate }) => statedRate) };
}

/** Whether quotes miss an American fit by more than their spreads, and not because they are European after all. */
function isUnexplained(chain: Chain, all: readonly Series[], markets: readonly ExpiryMarket[]): boolean {
  const hasSpreads = chain.options.some(({ bid, ask }) => bid < ask);
  if (!hasSpreads || !(misfitOf(chain, all, markets).size > WITHIN_SPREADS)) return false;
  const european = { ...chain, style: "european" } as const;
  const straight = fitParity(european, all).markets;
  return straight.some(({ rate }) => rate < 0) || misfitOf(european, all, straight).size > WITHIN_SPREADS;
}

/** What is wrong with the fitted rates, as the middle of a sentence; null if nothing is. */
export function rateFault(
  { markets, rateError }: ParityFit,
  chain: Chain,
  all: readonly Series[],
): string | null {
  if (!(rateError < Infinity)) return "the chain has too few strikes with both a call and a put to imply it";
  if (rateError > LOOSE_RATE) return `the quotes fix it only to within ${showPercent(2 * rateError)}`;
  const isAmerican = chain.style === "american";
  const [low, high] = [1, -1].map((sign) => leastBy(markets, ({ rate }) => sign * rate).rate);
  const lowest = lacksSpot(chain, markets[0]) ? LOWEST_WITHOUT_SPOT : LOWEST_RATE;
  const wild = [low, high].find(
    (rate) => !isMarketRate(rate) || (isAmerican && (rate > HIGHEST_AMERICAN_RATE || rate < lowest)),
  );
  if (wild !== undefined) return `the quotes imply ${showPercent(wild)}, which is hardly a market's`;
  if (high - low > WIDEST_SPREAD)
    return `the quotes imply anything from ${showPercent(low)} to ${showPercent(high)}`;
  return isAmerican && markets.length <= FEW_EXPIRIES && isUnexplained(chain, all, markets)
    ? "early exercise does not explain the quotes at any rate, as when a dividend is due"
    : null;
}

export function askForRate(fault: string, chain: Chain, fit: ParityFit): never {
  const nearest = fit.markets.at(0);
  const isStock = chain.style === "american" && !chain.isFuture;
  const spot = nearest && lacksSpot(chain, nearest) ? " and the spot" : "";
  const dividends =
    isStock && chain.dividends.length === 0
      ? ", and the dividends if the underlying pays any before an expiry"
      : "";
  const mayBeAmerican =
    chain.style === "european" &&
    fit.rateError <= LOOSE_RATE &&
    fit.markets.some(({ rate }) => rate < LOWEST_RATE);
  const which = chain.isStyleKnown ? "if that is what they are" : 'or else "style=european"';
  const style = mayBeAmerican ? `, and add "style=american" to the terms, ${which}` : "";
  throw new InputError(
    `rate is missing, and ${fault}. Give the rate${spot}${dividends}${style}. ${chain.standIn ?? ""}`.trim(),
  );
}
