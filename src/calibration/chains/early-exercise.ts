/** What early exercise adds to listed American options, from the American solver at a flat vol. */
import { blackPrice } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import type { OptionTerms } from "../../contracts/terms";
import { isFailure } from "../../failure";
import { dividendsUpTo, type Carry, type Dividend } from "../../market/market";
import { DEFAULT_METHOD } from "../../requests/method";
import { impliedVols, priceOptions } from "../../pricing";
import { spotFromForward } from "../implied-yield";
import {
  forwardWithNoYield,
  type Chain,
  type ExerciseStyle,
  type ExpiryMarket,
  type ListedOption,
} from "./listed";

export interface ExerciseMarket extends ExpiryMarket {
  /** What the forward implies beyond `dividends`, which are those up to the expiry. */
  readonly yield: number;
  readonly dividends: readonly Dividend[];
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

export function exerciseMarkets(
  markets: readonly ExpiryMarket[],
  spot: number,
  { dividends, isFuture }: Chain,
): ExerciseMarket[] {
  if (isFuture) return markets.map((market) => ({ ...market, yield: market.rate, dividends }));
  const yields = markets.map(({ expiry, forward, rate }) =>
    within(
      Math.log(forwardWithNoYield({ spot, rate, dividends }, expiry) / forward) / expiry,
      0,
      LARGEST_YIELD,
    ),
  );
  return markets.map((market, i) => ({
    ...market,
    yield: within(yields[i], yields[yields.length - 1], YIELD_BAND),
    dividends: dividendsUpTo(dividends, market.expiry),
  }));
}

function termsOf({ side, strike, expiry }: ListedOption): OptionTerms {
  return { payoff: "vanilla", side, strike, expiry, payout: 1, exercise: "american", barrier: null };
}

function carryOf(market: ExerciseMarket): Carry {
  const carry = { rate: market.rate, yield: market.yield, dividends: market.dividends };
  return { ...carry, spot: spotFromForward(market, carry) };
}

interface OptionAtVol extends Omit<PricedOption, "price"> {
  readonly vol: number;
}

/** NaN where the solver gives no price. */
function solvedPrices(options: readonly OptionAtVol[], exercise: ExerciseStyle): number[] {
  const requests = options.map(({ option, market, vol }) => ({
    terms: { ...termsOf(option), exercise },
    market: { ...carryOf(market), vol },
    method: DEFAULT_METHOD,
  }));
  return priceOptions(requests).map((price) => (isFailure(price) ? NaN : price));
}

/** A cash dividend leaves no formula, and makes the spot's vol differ from the Black vol on the forward. */
function europeanPrices(options: readonly OptionAtVol[]): number[] {
  const needsSolver = ({ market, vol }: OptionAtVol): boolean => vol > 0 && paysCash(market);
  const solved = solvedPrices(options.filter(needsSolver), "european");
  let next = 0;
  return options.map((each) => {
    if (needsSolver(each)) return solved[next++];
    const { expiry, forward, rate } = each.market;
    const { side, strike } = each.option;
    return Math.exp(-rate * expiry) * blackPrice(side, forward, strike, each.vol * Math.sqrt(expiry));
  });
}

function paysCash({ dividends }: ExerciseMarket): boolean {
  return dividends.some(({ cash }) => cash > 0);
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
  if (side === "call" && market.dividends.length > 0) return true;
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

/** The Black vol of the European that goes with each American price; NaN for a price that no volatility gives. */
export function americanVols(priced: readonly PricedOption[]): number[] {
  const requests = priced.map(({ option, market, price }) => ({
    terms: termsOf(option),
    carry: carryOf(market),
    price,
    method: DEFAULT_METHOD,
    solver: "auto" as const,
  }));
  const solved = impliedVols(requests).map((vol, i) => ({ ...priced[i], vol: isFailure(vol) ? NaN : vol }));
  const prices = europeanPrices(solved);
  return solved.map(({ option, market, vol }, i) =>
    vol > 0 && paysCash(market) ? europeanVol(option, market, prices[i]) : vol,
  );
}

/** The premium of each option, at its own vol. */
export function premiums(
  options: readonly ListedOption[],
  vols: readonly number[],
  market: ExerciseMarket,
): number[] {
  const solved = options.flatMap((option, i) =>
    vols[i] > 0 && vols[i] < Infinity && mayExerciseEarly(option, market, vols[i]) ? [i] : [],
  );
  const atVols = solved.map((i) => ({ option: options[i], market, vol: vols[i] }));
  const [americans, europeans] = [solvedPrices(atVols, "american"), europeanPrices(atVols)];
  const result = options.map(() => 0);
  solved.forEach((i, j) => {
    if (americans[j] > europeans[j]) result[i] = americans[j] - europeans[j];
  });
  return result;
}
