/** The implied volatility of a vanilla with no barrier, whose price rises with the volatility. */
import { blackVega } from "../analytic/black";
import { impliedDeviation } from "../analytic/implied-vol";
import { NoAnswerError, show } from "../failure";
import { discount } from "../market/curve";
import { forward } from "../market/market";
import { priceBounds } from "../contracts/bounds";
import type { ImpliedVolRequest } from "../requests/requests";
import { checkVanillaPrice, showBound, zeroVolValue } from "./limits";

export const LEAST_VOL = 1e-6;
export const MOST_VOL = 20;
const MOST_ROUNDS = 60;

/** By Black's formula: for a European with no cash dividends. */
export function europeanVol(request: ImpliedVolRequest): number {
  const { terms, carry, price } = request;
  const { side, strike, expiry } = terms;
  const level = forward(carry, expiry);
  const worth = discount(carry.rate, expiry);
  const least = worth * Math.max(side === "call" ? level - strike : strike - level, 0);
  const most = worth * (side === "call" ? level : strike);
  checkVanillaPrice(request, least, most);
  const deviation = impliedDeviation(side, level, strike, price / worth);
  if (!(deviation < Infinity)) checkVanillaPrice(request, least, price);
  return deviation / Math.sqrt(expiry);
}

export interface Start {
  /** The value with no volatility. */
  readonly least: number;
  /** The vol at which a European would have this price, and its vega there. */
  readonly vol: number;
  readonly vega: number;
}

/** Checks the price against its bounds, and makes a first guess. */
export function startOf(request: ImpliedVolRequest): Start {
  const { terms, carry, price } = request;
  const { side, strike, expiry } = terms;
  const least = zeroVolValue(terms, carry);
  checkVanillaPrice(request, least, priceBounds(terms, carry).most);
  const level = Math.max(forward(carry, expiry), carry.spot / 100);
  const worth = discount(carry.rate, expiry);
  const root = Math.sqrt(expiry);
  const european = impliedDeviation(side, level, strike, price / worth) / root;
  const vol = european > 0 && european < MOST_VOL ? Math.max(european, 2 * LEAST_VOL) : 0.5;
  return { least, vol, vega: worth * root * blackVega(level, strike, vol * root) };
}

export function refuseBeyondSearch(
  { terms, price }: ImpliedVolRequest,
  vol: number,
  priceThere: number,
): never {
  throw new NoAnswerError(
    `price ${show(price, 12)} is ${price > priceThere ? "above" : "below"} ${showBound(priceThere, price)}, ` +
      `which this ${terms.side} is worth at a vol of ${show(100 * vol)}%. Check the price, the rate and the yield.`,
  );
}

/**
 * The secant method, kept inside a bracket. It works on the square root of the time value, which is nearly
 * straight where an American leaves its exercise value. `accuracy` is relative to the vol.
 */
export function* secantVol<Pause>(
  request: ImpliedVolRequest,
  start: Start,
  accuracy: number,
  priceAt: (vol: number) => Generator<Pause, number, void>,
): Generator<Pause, number, void> {
  const target = Math.sqrt(request.price - start.least);
  let [low, high] = [0, Infinity];
  let { vol } = start;
  let previous: { vol: number; miss: number } | null = null;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const price = yield* priceAt(vol);
    const root = Math.sqrt(Math.max(price - start.least, 0));
    const miss = root - target;
    if (miss === 0) return vol;
    if (miss > 0 ? vol <= LEAST_VOL : vol >= MOST_VOL) refuseBeyondSearch(request, vol, price);
    if (miss > 0) high = vol;
    else low = vol;

    const slope: number = previous ? (miss - previous.miss) / (vol - previous.vol) : start.vega / (2 * root);
    const step = root > 0 ? -miss / slope : NaN;
    const inside = vol + step > low && vol + step < high;
    // The secant's next error is about the product of its last two steps.
    const lastStep = previous ? Math.abs(vol - previous.vol) : vol;
    if (inside && Math.abs(step) * Math.max(10 * lastStep, 1e-3 * vol) < accuracy * vol * vol)
      return vol + step;
    if (high - low < accuracy * vol) return (low + high) / 2;

    if (root > 0) previous = { vol, miss };
    const next = inside && round % 6 < 5 ? vol + step : high === Infinity ? 2 * vol : (low + high) / 2;
    vol = Math.min(Math.max(next, vol / 4, LEAST_VOL), 4 * vol, MOST_VOL);
  }
  throw new NoAnswerError(
    `No vol was found for price ${show(request.price, 12)}: the price hardly changes with the vol.`,
  );
}
