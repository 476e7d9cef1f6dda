/** Each expiry's forward and rate from put–call parity, and the spot that goes with them. */
import { InputError } from "../../failure";
import type { Curve } from "../../market/curve";
import { median } from "../../math/statistics";
import { checkSpot, isPlausibleSpot, spotFromForward, zeroRate } from "../implied-yield";
import { exerciseMarkets } from "./early-exercise";
import { forwardWithNoYield, type Chain, type ExpiryMarket, type Series } from "./listed";
import { NO_PREMIUM, parityStep, type ParityStep } from "./parity-fit";
import { nearTheMoney, parityForward, paritySlope } from "./parity-line";
import { PremiumModel } from "./premium-model";
import { smoothRates } from "./rate-smoothing";
import { seamMarkets } from "./seam";

export interface ChainMarket {
  readonly spot: number;
  /** For each series; null where nothing gives its forward. */
  readonly markets: readonly (ExpiryMarket | null)[];
}

const MOST_STEPS = 8;
/** A step that moves no forward and no discount factor by this share is the last. */
const SETTLED = 2e-6;
/** No step moves either by more than this share. */
const LONGEST_STEP = 0.1;
/** A first rate beyond this is noise. */
const WILDEST_RATE = 0.9;
const USUAL_RATE = 0.1;
/** A stated figure this close to the nearest forward beats a likelier one, such as the 500 in an index's name. */
const CLOSE_SPOT = 0.02;

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(value, limit));

function firstGuess({ expiry, pairs }: Series, given: Curve | null): ExpiryMarket {
  const near = nearTheMoney(pairs);
  const implied = given === null && near.length > 1 ? -Math.log(paritySlope(near)) / expiry : 0;
  const rate = given === null ? (Math.abs(implied) < WILDEST_RATE ? implied : 0) : zeroRate(given, expiry);
  return { expiry, rate, forward: parityForward(near, Math.exp(-rate * expiry)) };
}

function spotOf({ spot, statedSpots, dividends }: Chain, nearest: ExpiryMarket): number {
  if (spot !== null) checkSpot(spot, nearest, "chain");
  const discounted = spotFromForward(nearest, { rate: nearest.rate, yield: 0, dividends });
  const plausible = statedSpots.filter((stated) => isPlausibleSpot(stated, nearest));
  return (
    spot ??
    plausible.find((stated) => Math.abs(stated / discounted - 1) < CLOSE_SPOT) ??
    plausible[0] ??
    discounted
  );
}

function refuseWithoutRate(): never {
  throw new InputError(
    "rate is missing, and the chain has too few strikes with both a call and a put to imply it. Give the rate.",
  );
}

function takeSteps(
  markets: readonly ExpiryMarket[],
  steps: readonly ParityStep[],
  fitsRate: boolean,
): ExpiryMarket[] {
  if (fitsRate && steps.every(({ ratePrecision }) => ratePrecision === 0)) refuseWithoutRate();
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
  start: ExpiryMarket[],
  fitsRate: boolean,
  stepsAt: (markets: ExpiryMarket[]) => ParityStep[],
): ExpiryMarket[] {
  let markets = start;
  for (let count = 0; count < MOST_STEPS; count++) {
    const before = markets;
    markets = takeSteps(before, stepsAt(before), fitsRate);
    const movement = ({ expiry, forward, rate }: ExpiryMarket, i: number): number =>
      Math.max(Math.abs(forward / before[i].forward - 1), expiry * Math.abs(rate - before[i].rate));
    if (markets.every((market, i) => movement(market, i) < SETTLED)) break;
  }
  return markets;
}

/** Taken as European, American puts pull the rate down, often below zero. The rate with no yield is a nearer start. */
function withRatesRaised(markets: readonly ExpiryMarket[], chain: Chain): ExpiryMarket[] {
  const last = markets[markets.length - 1];
  const level = forwardWithNoYield({ ...chain, spot: spotOf(chain, markets[0]), rate: 0 }, last.expiry);
  const carry = clamp(Math.log(last.forward / level) / last.expiry, USUAL_RATE);
  return markets.map((market) => ({ ...market, rate: Math.max(market.rate, carry) }));
}

/** The markets of those series that have pairs. An American fit starts from the European one. */
function fitParity(chain: Chain, all: readonly Series[]): ExpiryMarket[] {
  const paired = chain.quotedAs === "price" ? all.filter(({ pairs }) => pairs.length > 0) : [];
  const guesses = paired
    .map((series) => ({ series, guess: firstGuess(series, chain.rate) }))
    .filter(({ guess }) => guess.forward > 0);
  if (guesses.length === 0) return [];
  const fitsRate = chain.rate === null;
  const european = iterate(
    guesses.map(({ guess }) => guess),
    fitsRate,
    (markets) =>
      guesses.map(({ series: { pairs } }, i) =>
        parityStep(
          pairs,
          pairs.map(() => NO_PREMIUM),
          markets[i],
          fitsRate,
        ),
      ),
  );
  if (chain.style === "european") return european;
  const start = fitsRate ? withRatesRaised(european, chain) : european;
  const models = guesses.map(({ series }, i) => new PremiumModel(series.pairs, start[i], fitsRate));
  return iterate(start, fitsRate, (markets) =>
    exerciseMarkets(markets, spotOf(chain, markets[0]), chain.dividends).map((market, i) =>
      parityStep(models[i].pairs, models[i].premiumsIn(market), market, fitsRate),
    ),
  );
}

/** With a flat yield and a flat forward rate between two markets. `netOfDividends` is the spot less those paid by a time. */
function between(
  before: ExpiryMarket,
  after: ExpiryMarket,
  expiry: number,
  netOfDividends: (time: number) => number,
): ExpiryMarket {
  const share = (expiry - before.expiry) / (after.expiry - before.expiry);
  const interest = (1 - share) * before.rate * before.expiry + share * after.rate * after.expiry;
  const [from, to] = [before, after].map((market) => market.forward / netOfDividends(market.expiry));
  return { expiry, rate: interest / expiry, forward: netOfDividends(expiry) * from * (to / from) ** share };
}

/** With no parity at all, forwards are those that the file states, or else the spot's with no yield. */
function withoutParity(chain: Chain, all: readonly Series[]): ChainMarket {
  const { rate: curve, options } = chain;
  const middle = { expiry: 1, forward: median(options.map(({ strike }) => strike)) };
  const spot = chain.spot ?? chain.statedSpots.find((stated) => isPlausibleSpot(stated, middle));
  const states = all.some(({ statedForward }) => statedForward !== null);
  if (spot === undefined && !states) {
    throw new InputError(
      "spot is missing, and the chain has no strike with both a call and a put price to imply it. Give the spot and the rate.",
    );
  }
  if (curve === null) refuseWithoutRate();
  if (spot !== undefined && !states && !isPlausibleSpot(spot, middle)) {
    throw new InputError("spot is nowhere near the strikes of the chain. Check the spot.");
  }
  const markets = all.map(({ expiry, statedForward }) => {
    const forward = states
      ? statedForward
      : forwardWithNoYield({ ...chain, spot: spot ?? NaN, rate: curve }, expiry);
    return forward === null ? null : { expiry, forward, rate: zeroRate(curve, expiry) };
  });
  return { spot: spotOf(chain, markets.filter((market) => market !== null)[0]), markets };
}

/** An expiry with no pair takes the forward that the file states, or one between its neighbours. */
export function chainMarket(chain: Chain, all: readonly Series[]): ChainMarket {
  const byParity = fitParity(chain, all);
  const fitted = byParity.length > 0 ? byParity : seamMarkets(chain, all);
  if (fitted.length === 0) return withoutParity(chain, all);
  const spot = spotOf(chain, fitted[0]);
  const netOfDividends = (time: number): number => forwardWithNoYield({ ...chain, spot, rate: 0 }, time);
  let next = 0;
  const markets = all.map(({ expiry, statedForward }) => {
    if (fitted[next]?.expiry === expiry) return fitted[next++];
    const before = fitted[next - 1] ?? { expiry: 0, forward: spot, rate: 0 };
    const inside = next < fitted.length ? between(before, fitted[next], expiry, netOfDividends) : null;
    const forward = statedForward ?? inside?.forward;
    const rate = chain.rate === null ? (inside ?? before).rate : zeroRate(chain.rate, expiry);
    return forward === undefined ? null : { expiry, forward, rate };
  });
  return { spot, markets };
}
