/** What early exercise adds to listed American options, from the American solver under a continuous yield. */
import { blackPrice } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import type { OptionTerms } from "../../contracts/terms";
import { isFailure } from "../../failure";
import type { Carry } from "../../market/market";
import { DEFAULT_METHOD } from "../../solvers/method";
import { impliedVols, priceOptions } from "../../solvers/pricing";
import type { ExpiryMarket, ListedOption } from "./listed";

export interface ExerciseMarket extends ExpiryMarket {
  readonly yield: number;
}

export interface PricedOption {
  readonly option: ListedOption;
  readonly market: ExerciseMarket;
  readonly price: number;
}

/**
 * A spot that is stale by 0.2% reads as a yield of 15% over five days. So for early exercise, a yield
 * stays this close to that of the last expiry, and under the limit below.
 */
const YIELD_BAND = 0.03;
const LARGEST_YIELD = 0.5;
/** As a share of the strike: far under the solver's own error. */
const NEGLIGIBLE_PREMIUM = 1e-9;

const within = (value: number, centre: number, reach: number): number =>
  Math.max(centre - reach, Math.min(value, centre + reach));

export function exerciseMarkets(markets: readonly ExpiryMarket[], spot: number): ExerciseMarket[] {
  const yields = markets.map(({ expiry, forward, rate }) =>
    within(rate - Math.log(forward / spot) / expiry, 0, LARGEST_YIELD),
  );
  return markets.map((market, i) => ({
    ...market,
    yield: within(yields[i], yields[yields.length - 1], YIELD_BAND),
  }));
}

function termsOf({ side, strike, expiry }: ListedOption): OptionTerms {
  return { payoff: "vanilla", side, strike, expiry, payout: 1, exercise: "american", barrier: null };
}

function carryOf(market: ExerciseMarket): Carry {
  const spot = market.forward * Math.exp((market.yield - market.rate) * market.expiry);
  return { spot, rate: market.rate, yield: market.yield, dividends: [] };
}

/**
 * Exercise gains the interest on what is received, and loses that on what is given up. Where the loss
 * is the greater, it pays only beyond the level K·r/q, and an option struck there bounds the premium.
 */
export function mayExerciseEarly(
  { side, strike }: ListedOption,
  market: ExerciseMarket,
  vol: number,
): boolean {
  const { expiry, forward, rate, yield: income } = market;
  const [received, given] = side === "call" ? [income, rate] : [rate, income];
  if (received <= 0 || given <= received) return received > Math.min(given, 0);
  const bound =
    income * expiry * blackPrice(side, forward, (strike * rate) / income, vol * Math.sqrt(expiry));
  return bound > NEGLIGIBLE_PREMIUM * strike;
}

/** 0 or Infinity for a price outside a European option's bounds. */
export function europeanVol(
  { side, strike }: ListedOption,
  { expiry, forward, rate }: ExpiryMarket,
  price: number,
): number {
  return impliedDeviation(side, forward, strike, price * Math.exp(rate * expiry)) / Math.sqrt(expiry);
}

/** NaN for a price that no volatility gives. */
export function americanVols(priced: readonly PricedOption[]): number[] {
  const requests = priced.map(({ option, market, price }) => ({
    terms: termsOf(option),
    carry: carryOf(market),
    price,
    method: DEFAULT_METHOD,
    solver: "auto" as const,
  }));
  return impliedVols(requests).map((vol) => (isFailure(vol) ? NaN : vol));
}

/** The premium of each option, at its own vol. */
export function premiums(
  options: readonly ListedOption[],
  vols: readonly number[],
  market: ExerciseMarket,
): number[] {
  const { expiry, forward, rate } = market;
  const solved = options.flatMap((option, i) =>
    vols[i] > 0 && vols[i] < Infinity && mayExerciseEarly(option, market, vols[i]) ? [i] : [],
  );
  const prices = priceOptions(
    solved.map((i) => ({
      terms: termsOf(options[i]),
      market: { ...carryOf(market), vol: vols[i] },
      method: DEFAULT_METHOD,
    })),
  );
  const result = options.map(() => 0);
  solved.forEach((i, j) => {
    const price = prices[j];
    const european =
      Math.exp(-rate * expiry) *
      blackPrice(options[i].side, forward, options[i].strike, vols[i] * Math.sqrt(expiry));
    if (!isFailure(price)) result[i] = Math.max(price - european, 0);
  });
  return result;
}
