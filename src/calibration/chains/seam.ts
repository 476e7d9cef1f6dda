/**
 * The forward of a chain that lists only puts below the money and calls above it, and so has no parity.
 * A forward that is too high raises the puts' vols and lowers the calls'. The right one leaves no step
 * between them: the highest divided difference of the vols across the seam is zero.
 */
import { differenceWeights } from "../../math/lagrange";
import { zeroRate } from "../implied-yield";
import { europeanVol, exerciseMarkets, premiums } from "./early-exercise";
import { midOf, type Chain, type ExpiryMarket, type ListedOption, type Series } from "./listed";

const EACH_SIDE = 3;
const FEWEST_EACH_SIDE = 2;
/** In standard deviations. Across a wider gap, a step can't be told from a skew. */
const WIDEST_GAP = 1.5;
const MOST_STEPS = 20;
const BUMP = 1e-7;
const SETTLED = 1e-10;
/** Each pass takes out the early-exercise premiums at the forward of the pass before. */
const AMERICAN_PASSES = 3;

/** The last puts and as many of the first calls; none unless every put is struck below every call. */
function aroundSeam({ options }: Series): ListedOption[] {
  const puts = options.filter(({ side }) => side === "put").length;
  const count = Math.min(puts, options.length - puts, EACH_SIDE);
  const isSplit = options.every(({ side }, i) => (side === "put") === i < puts);
  return isSplit && count >= FEWEST_EACH_SIDE ? options.slice(puts - count, puts + count) : [];
}

/** By Newton's method; null if it does not settle. */
function joined(options: ListedOption[], prices: number[], start: ExpiryMarket): ExpiryMarket | null {
  const weights = differenceWeights(options.map(({ strike }) => Math.log(strike)));
  const volsAt = (forward: number): number[] =>
    options.map((option, i) => europeanVol(option, { ...start, forward }, prices[i]));
  const stepAt = (forward: number): number =>
    volsAt(forward).reduce((sum, vol, i) => sum + weights[i] * vol, 0);
  let { forward } = start;
  for (let count = 0; count < MOST_STEPS && forward > 0; count++) {
    const step = stepAt(forward);
    const change = (step * BUMP) / (step - stepAt(forward * (1 + BUMP)));
    if (Math.abs(change) < SETTLED) {
      const call = options.length / 2;
      const gap = Math.log(options[call].strike / options[call - 1].strike);
      const deviation = Math.min(...volsAt(forward)) * Math.sqrt(start.expiry);
      return gap <= WIDEST_GAP * deviation ? { ...start, forward } : null;
    }
    forward *= 1 + change;
  }
  return null;
}

function seamMarket(chain: Chain, series: Series, rate: number): ExpiryMarket | null {
  const options = aroundSeam(series);
  if (options.length === 0) return null;
  const [put, call] = options.slice(options.length / 2 - 1);
  const { expiry } = series;
  // Parity, as if the two were struck halfway between their strikes.
  const forward = (put.strike + call.strike) / 2 + (midOf(call) - midOf(put)) * Math.exp(rate * expiry);
  let prices = options.map(midOf);
  let market = joined(options, prices, { expiry, forward, rate });
  for (let pass = 0; market && chain.style === "american" && pass < AMERICAN_PASSES; pass++) {
    const spot = chain.spot ?? market.forward * Math.exp(-rate * expiry);
    const [exercise] = exerciseMarkets([market], spot, chain);
    const vols = options.map((option, i) => europeanVol(option, exercise, prices[i]));
    prices = premiums(options, vols, exercise).map((premium, i) => midOf(options[i]) - premium);
    market = joined(options, prices, market);
  }
  return market;
}

/** The markets of those series that have a seam. It says nothing of the rate, and stated forwards beat it. */
export function seamMarkets(chain: Chain, all: readonly Series[]): ExpiryMarket[] {
  const { rate, quotedAs } = chain;
  if (rate === null || quotedAs !== "price" || all.some(({ statedForward }) => statedForward !== null))
    return [];
  return all.flatMap((series) => seamMarket(chain, series, zeroRate(rate, series.expiry)) ?? []);
}
