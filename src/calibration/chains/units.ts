/** Puts strikes and prices in the same unit. Some files scale their strikes by 1,000, and some price in coins. */
import { InputError, show } from "../../failure";
import { discount } from "../../market/curve";
import { median } from "../../math/statistics";
import { byExpiry, type Chain, type Series } from "./listed";
import { callLessPut, nearTheMoney, parityForward, paritySlope } from "./parity-line";

const STRIKE_SCALE = 1000;
/** Call − put falls by about 1 for each unit of strike, give or take this factor, once discounting is allowed for. */
const SLOPE_FACTOR = 3;
/** In coins, call − put = 1 − K/F, so the line meets strike 0 at 1. */
const COIN_TOLERANCE = 0.1;
const SCALE_TOLERANCE = 0.1;

function isAbout(value: number, expected: number): boolean {
  return value > expected / SLOPE_FACTOR && value < expected * SLOPE_FACTOR;
}

function withStrikesScaled(chain: Chain): Chain {
  return {
    ...chain,
    options: chain.options.map((option) => ({ ...option, strike: option.strike / STRIKE_SCALE })),
  };
}

/** A price in coins is the undiscounted price over the forward, so it says nothing of the rate, which defaults to 0. */
function withCoinsValued(chain: Chain, series: readonly Series[], spot: number | undefined): Chain {
  const rate = chain.rate ?? 0;
  const options = series.flatMap(({ expiry, options: listed, pairs, statedForward }) => {
    const byParity = median(nearTheMoney(pairs).map((pair) => pair.strike / (1 - callLessPut(pair))));
    const forward =
      byParity > 0 && byParity < Infinity
        ? byParity
        : (statedForward ?? (spot ?? NaN) / discount(rate, expiry));
    const coin = forward * discount(rate, expiry);
    return coin > 0
      ? listed.map((option) => ({
          ...option,
          forward: statedForward ?? forward,
          bid: option.bid * coin,
          ask: option.ask * coin,
        }))
      : [];
  });
  return { ...chain, rate, options, wasInCoins: true };
}

/** With no pairs to go by, the strikes are compared with the spot, and so are the dearest prices. */
function bySpot(chain: Chain, series: readonly Series[], spot: number | undefined): Chain {
  const level = spot ?? series[0].statedForward;
  if (level === null) return chain;
  if (isAbout(median(chain.options.map(({ strike }) => strike)), STRIKE_SCALE * level))
    return withStrikesScaled(chain);
  const dearest = chain.options.reduce((most, { bid }) => Math.max(most, bid), 0);
  const hasMoneyOption = chain.options.some(({ side, strike }) =>
    side === "call" ? strike <= 1.02 * level : strike >= 0.98 * level,
  );
  const isInCoins = chain.quotedAs === "price" && hasMoneyOption && dearest < 2 && dearest < level / 2000;
  return isInCoins ? withCoinsValued(chain, series, spot) : chain;
}

/** Why call less put may fall by `slope`, and not by about 1. */
function likelyCause(slope: number): string {
  if (slope < -0.8 && slope > -1.1) return "Its calls and puts seem to be swapped.";
  if (slope > SLOPE_FACTOR)
    return `They may be premiums for a contract of about ${show(slope, 2)} units: divide them by its size.`;
  const scale = [10, 100].find((each) => Math.abs(slope * each - 1) < SCALE_TOLERANCE);
  if (scale) return `Its strikes seem to be written times ${scale}: divide them by that.`;
  return "They are stale, or are not prices in the unit of the strikes. Check that each heading stands over its figures.";
}

/** `name` is that of the columns that hold the prices. */
export function inCommonUnits(chain: Chain, name: string): Chain {
  const series = byExpiry(chain.options);
  const spot = chain.spot ?? chain.statedSpots.at(0)?.level;
  const lines = series
    .filter(({ pairs }) => pairs.length > 1)
    .map(({ pairs, expiry }) => {
      const near = nearTheMoney(pairs);
      const slope = paritySlope(near);
      return { expiry, slope, intercept: slope * parityForward(near, slope) };
    });
  if (chain.quotedAs === "vol" || lines.length === 0) return bySpot(chain, series, spot);
  const slope = median(lines.map((line) => line.slope));
  const intercept = median(lines.map((line) => line.intercept));
  if (
    isAbout(slope, 1) ||
    isAbout(slope, discount(chain.rate ?? 0, median(lines.map(({ expiry }) => expiry))))
  )
    return chain;
  const isDollarStock = spot !== undefined && isAbout(spot, 1);
  if (slope > 0 && Math.abs(intercept - 1) < COIN_TOLERANCE && !isDollarStock)
    return withCoinsValued(chain, series, spot);
  // Prices in a coin that is worth about 1,000 have this slope too.
  const named = chain.spot ?? chain.statedSpots.find(({ isNamed }) => isNamed)?.level;
  const areStrikesTrue =
    named !== undefined && isAbout(median(chain.options.map(({ strike }) => strike)), named);
  if (isAbout(slope, 1 / STRIKE_SCALE) && !areStrikesTrue) return withStrikesScaled(chain);
  throw new InputError(
    `chain breaks put–call parity in its ${name}: call less put falls by ${show(slope, 3)} for each unit of strike, and not by about 1. ` +
      likelyCause(slope),
  );
}
