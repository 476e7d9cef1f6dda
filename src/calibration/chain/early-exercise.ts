/** What early exercise adds to listed American options, from the American solver under a continuous yield. */
import { blackPrice } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import type { OptionTerms } from "../../contracts/terms";
import { isFailure } from "../../failure";
import type { Carry } from "../../market/market";
import { groupBy, leastBy } from "../../math/statistics";
import { DEFAULT_METHOD } from "../../solvers/method";
import { impliedVols, priceOptions } from "../../solvers/pricing";
import { isOutOfTheMoney, midOf, type ExpiryMarket, type ListedOption, type Pair } from "./listed";
import type { Premium } from "./parity-fit";
import { timeValue } from "./parity-line";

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
const MOST_PAIRS = 12;
/** Pairs are taken within this many standard deviations of the forward. */
const PAIR_REACH = 1.25;
const BUMP = 0.005;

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

/** Exercise gains the interest on what is received, and loses that on what is given up. */
export function mayExerciseEarly({ side }: ListedOption, market: ExerciseMarket): boolean {
  const [received, given] = side === "call" ? [market.yield, market.rate] : [market.rate, market.yield];
  return received > Math.min(given, 0);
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
function premiums(
  options: readonly ListedOption[],
  vols: readonly number[],
  market: ExerciseMarket,
): number[] {
  const { expiry, forward, rate } = market;
  const solved = options.flatMap((option, i) =>
    mayExerciseEarly(option, market) && vols[i] > 0 && vols[i] < Infinity ? [i] : [],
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

/** The tightest pair in each of a few runs of strikes around the money. */
function samplePairs(pairs: readonly Pair[], { forward }: ExpiryMarket): Pair[] {
  const distance = ({ strike }: Pair): number => Math.abs(Math.log(strike / forward));
  const byDistance = [...pairs].sort((a, b) => distance(a) - distance(b));
  // At the money, an option is worth 0.4 standard deviations.
  const reach = (PAIR_REACH * timeValue(byDistance[0])) / (0.4 * forward);
  const near = byDistance
    .filter((pair, i) => i < MOST_PAIRS / 2 || distance(pair) < reach)
    .sort((a, b) => a.strike - b.strike);
  const runs = groupBy(near.keys(), (i) => Math.floor((i * MOST_PAIRS) / near.length));
  const spread = ({ call, put }: Pair): number => call.ask - call.bid + put.ask - put.bid;
  return [...runs.values()].map((run) =>
    leastBy(
      run.map((i) => near[i]),
      spread,
    ),
  );
}

/** The premiums of a sample of one expiry's pairs, followed as the fit moves the forward and the rate. */
export class PremiumModel {
  readonly pairs: readonly Pair[];
  /** The call and then the put of each pair, and their latest premiums. */
  private readonly options: readonly ListedOption[];
  private latest: readonly number[];
  private slopes: { market: ExerciseMarket; byLogForward: number[]; byRate: number[] } | null = null;

  constructor(
    all: readonly Pair[],
    start: ExpiryMarket,
    private readonly fitsRate: boolean,
  ) {
    this.pairs = samplePairs(all, start);
    this.options = this.pairs.flatMap(({ call, put }) => [call, put]);
    this.latest = this.options.map(() => 0);
  }

  premiumsIn(market: ExerciseMarket): Premium[] {
    const vols = this.options.map((option, i) => {
      const cheaper = isOutOfTheMoney(option, market.forward) ? i : i ^ 1;
      return europeanVol(this.options[cheaper], market, midOf(this.options[cheaper]) - this.latest[cheaper]);
    });
    this.latest = premiums(this.options, vols, market);
    const { byLogForward, byRate } = this.slopesIn(market, vols);
    const ofPair = (values: readonly number[], i: number): number => values[2 * i] - values[2 * i + 1];
    return this.pairs.map((_, i) => ({
      value: ofPair(this.latest, i),
      byLogForward: ofPair(byLogForward, i),
      byRate: ofPair(byRate, i),
    }));
  }

  /** The spot stays put under both bumps. Rough slopes only slow the fit, so they serve until the market has moved. */
  private slopesIn(market: ExerciseMarket, vols: readonly number[]): NonNullable<PremiumModel["slopes"]> {
    const known = this.slopes;
    if (
      known &&
      Math.abs(known.market.rate - market.rate) + Math.abs(known.market.yield - market.yield) < 2 * BUMP
    )
      return known;
    const slope = (bumped: Partial<ExerciseMarket>, step: number): number[] =>
      premiums(this.options, vols, { ...market, ...bumped }).map(
        (premium, i) => (premium - this.latest[i]) / step,
      );
    const logStep = -BUMP * market.expiry;
    const byLogForward = slope(
      { forward: market.forward * Math.exp(logStep), yield: market.yield + BUMP },
      logStep,
    );
    const byRate = this.fitsRate
      ? slope({ rate: market.rate + BUMP, yield: market.yield + BUMP }, BUMP)
      : this.latest.map(() => 0);
    return (this.slopes = { market, byLogForward, byRate });
  }
}
