/** The forward and the rate of each expiry that has pairs, fitted together to put–call parity. */
import type { Curve } from "../../market/curve";
import { median } from "../../math/statistics";
import { zeroRate } from "../implied-yield";
import { exerciseMarkets } from "./early-exercise";
import { forwardWithNoYield, type Chain, type ExpiryMarket, type Series } from "./listed";
import { NO_PREMIUM, parityStep, type ParityStep } from "./parity-fit";
import { nearTheMoney, parityForward, paritySlope } from "./parity-line";
import { PremiumModel, type Held } from "./premium-model";
import { smoothRates } from "./rate-smoothing";
import { spotOf } from "./spot";

export interface ParityFit {
  readonly markets: readonly ExpiryMarket[];
  /** The standard error of the level of the rates: Infinity where they were given, or nothing fixes them. */
  readonly rateError: number;
}

const MOST_STEPS = 8;
/** A step that moves no forward and no discount factor by this share is the last. */
const SETTLED = 2e-6;
/** No step moves either by more than this share. */
const LONGEST_STEP = 0.1;
/** A first rate beyond this is noise. */
const WILDEST_RATE = 0.9;
const USUAL_RATE = 0.1;

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(value, limit));

function firstGuess({ expiry, pairs }: Series, given: Curve | null): ExpiryMarket {
  const near = nearTheMoney(pairs);
  const implied = given === null && near.length > 1 ? -Math.log(paritySlope(near)) / expiry : 0;
  const rate = given === null ? (Math.abs(implied) < WILDEST_RATE ? implied : 0) : zeroRate(given, expiry);
  return { expiry, rate, forward: parityForward(near, Math.exp(-rate * expiry)) };
}

/** Last trades miss parity by far more than any spread. Among such, an expiry with too few pairs to show it says nothing of the rate. */
function withPooledScatter(steps: readonly ParityStep[]): readonly ParityStep[] {
  const pooled = median(steps.filter(({ isMeasured }) => isMeasured).map(({ variance }) => variance));
  return pooled > 1 ? steps.map((step) => (step.isMeasured ? step : { ...step, ratePrecision: 0 })) : steps;
}

function takeSteps(
  markets: readonly ExpiryMarket[],
  steps: readonly ParityStep[],
  fitsRate: boolean,
): ExpiryMarket[] {
  const estimates = markets.map(({ expiry, rate }, i) => ({
    expiry,
    rate: rate + steps[i].rateChange,
    precision: steps[i].ratePrecision,
  }));
  const rates = fitsRate ? smoothRates(estimates) : markets.map(({ rate }) => rate);
  return markets.map(({ expiry, forward, rate }, i) => {
    const change = fitsRate ? clamp(clamp(rates[i], WILDEST_RATE) - rate, LONGEST_STEP / expiry) : 0;
    return {
      expiry,
      rate: rate + change,
      forward: forward * Math.exp(clamp(steps[i].logForwardChange(change), LONGEST_STEP)),
    };
  });
}

function iterate(
  start: readonly ExpiryMarket[],
  fitsRate: boolean,
  stepsAt: (markets: readonly ExpiryMarket[]) => ParityStep[],
): ParityFit {
  let [markets, precision] = [start, 0];
  for (let count = 0; count < MOST_STEPS; count++) {
    const [before, steps] = [markets, withPooledScatter(stepsAt(markets))];
    markets = takeSteps(before, steps, fitsRate);
    precision = steps.reduce((sum, { ratePrecision }) => sum + ratePrecision, 0);
    const movement = ({ expiry, forward, rate }: ExpiryMarket, i: number): number =>
      Math.max(Math.abs(forward / before[i].forward - 1), expiry * Math.abs(rate - before[i].rate));
    if (markets.every((market, i) => movement(market, i) < SETTLED)) break;
  }
  return { markets, rateError: 1 / Math.sqrt(precision) };
}

/**
 * Taken as European, American puts pull the rate down, often below zero. The rate with no yield is a nearer start.
 * Without a spot or an earlier expiry to give that, the rate is about as far above zero as it seems below.
 */
function withRatesRaised(markets: readonly ExpiryMarket[], chain: Chain, hasSpot: boolean): ExpiryMarket[] {
  const last = markets[markets.length - 1];
  const level = forwardWithNoYield({ ...chain, spot: spotOf(chain, markets[0]).level, rate: 0 }, last.expiry);
  const showsCarry = !chain.isFuture && (hasSpot || 2 * markets[0].expiry < last.expiry);
  const carry = clamp(
    showsCarry ? Math.log(last.forward / level) / last.expiry : Math.abs(last.rate),
    USUAL_RATE,
  );
  return markets.map((market) => ({ ...market, rate: Math.max(market.rate, carry) }));
}

/** An American fit starts from the European one. */
export function fitParity(chain: Chain, all: readonly Series[]): ParityFit {
  const paired = chain.quotedAs === "price" ? all.filter(({ pairs }) => pairs.length > 0) : [];
  const guesses = paired
    .map((series) => ({ series, guess: firstGuess(series, chain.rate) }))
    .filter(({ guess }) => guess.forward > 0);
  if (guesses.length === 0) return { markets: [], rateError: Infinity };
  const fitsRate = chain.rate === null;
  // Any two pairs lie on a line, so nothing would show that two pairs of trades were hours apart.
  const showsRate = ({ length }: Series["pairs"]): boolean => fitsRate && (length > 2 || !chain.isTraded);
  const european = iterate(
    guesses.map(({ guess }) => guess),
    fitsRate,
    (markets) =>
      guesses.map(({ series: { pairs } }, i) =>
        parityStep(
          pairs,
          pairs.map(() => NO_PREMIUM),
          markets[i],
          showsRate(pairs),
        ),
      ),
  );
  if (chain.style === "european") return european;
  const hasSpot = !spotOf(chain, european.markets[0]).isImplied;
  const start = fitsRate ? withRatesRaised(european.markets, chain, hasSpot) : european.markets;
  const heldAt = (i: number): Held => (chain.isFuture ? "carry" : hasSpot || i > 0 ? "spot" : "yield");
  const models = guesses.map(
    ({ series }, i) => new PremiumModel(series.pairs, start[i], fitsRate, heldAt(i)),
  );
  return iterate(start, fitsRate, (markets) =>
    exerciseMarkets(markets, spotOf(chain, markets[0]).level, chain).map((market, i) =>
      parityStep(models[i].pairs, models[i].premiumsIn(market), market, showsRate(guesses[i].series.pairs)),
    ),
  );
}
