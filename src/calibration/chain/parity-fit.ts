/**
 * One Gauss–Newton step on put–call parity at one expiry. Each pair has the residual
 *   call − put − premium − D·(F − K),
 * where the premium is what early exercise adds to the call less what it adds to the put. The unknowns
 * are ln F and the zero rate. Tukey's biweight gives stale pairs no weight.
 */
import { median } from "../../math/statistics";
import type { ExpiryMarket, Pair } from "./listed";
import { callLessPut, timeValue } from "./parity-line";

/** A pair's early-exercise premium and its derivatives. */
export interface Premium {
  readonly value: number;
  readonly byLogForward: number;
  readonly byRate: number;
}

export const NO_PREMIUM: Premium = { value: 0, byLogForward: 0, byRate: 0 };

export interface ParityStep {
  readonly rateChange: number;
  /** One over the variance of the rate; 0 where the pairs say nothing of it. */
  readonly ratePrecision: number;
  /** The best change in ln F, once the change in the rate is decided. */
  logForwardChange(rateChange: number): number;
}

/** A residual and its derivatives, in units of the pair's own uncertainty. */
interface Row {
  readonly miss: number;
  readonly byLogForward: number;
  readonly byRate: number;
  readonly isNear: boolean;
}

/** The least uncertainty of a pair at the money, as a share of the forward. */
const PRICE_NOISE = 2e-5;
/** The premium rests on a continuous yield, so this share of it is in doubt. */
const PREMIUM_DOUBT = 0.1;
const TUKEY_CUTOFF = 4.685;
const DEVIATIONS_PER_MEDIAN = 1.4826;
const LEAST_SCALE = 0.2;
const REWEIGHTINGS = 8;
/** Fewer pairs than this cannot measure their own scatter. */
const ENOUGH_PAIRS = 5;

function toRows(
  pairs: readonly Pair[],
  premiums: readonly Premium[],
  { expiry, forward, rate }: ExpiryMarket,
): Row[] {
  const discount = Math.exp(-rate * expiry);
  const distances = pairs.map(({ strike }) => Math.abs(strike - forward)).sort((a, b) => a - b);
  const nearWithin = distances[Math.min(distances.length - 1, 24)];
  const width = median(pairs.filter(({ strike }) => Math.abs(strike - forward) <= nearWithin).map(timeValue));
  return pairs.map((pair, i) => {
    const { call, put, strike } = pair;
    const parity = discount * (forward - strike);
    const noise = PRICE_NOISE * forward * Math.sqrt(1 + Math.abs(parity) / width);
    const doubt = Math.hypot(
      (call.ask - call.bid) / 2,
      (put.ask - put.bid) / 2,
      noise,
      PREMIUM_DOUBT * premiums[i].value,
    );
    return {
      miss: (callLessPut(pair) - premiums[i].value - parity) / doubt,
      byLogForward: (discount * forward + premiums[i].byLogForward) / doubt,
      byRate: (premiums[i].byRate - expiry * parity) / doubt,
      isNear: Math.abs(strike - forward) <= nearWithin,
    };
  });
}

/** Least squares with ln F eliminated. The step's precision is for residuals of variance 1. */
function leastSquares(rows: readonly Row[], weights: readonly number[]): ParityStep {
  const dot = (a: (row: Row) => number, b: (row: Row) => number): number =>
    rows.reduce((sum, row, i) => sum + weights[i] * a(row) * b(row), 0);
  const onForward = (row: Row): number => row.byLogForward;
  const norm = dot(onForward, onForward);
  const ratePart = dot(onForward, (row) => row.byRate) / norm;
  const missPart = dot(onForward, (row) => row.miss) / norm;
  const rateAlone = (row: Row): number => row.byRate - ratePart * row.byLogForward;
  const ratePrecision = weights.filter((weight) => weight > 0).length > 1 ? dot(rateAlone, rateAlone) : 0;
  return {
    rateChange: ratePrecision > 0 ? dot(rateAlone, (row) => row.miss) / ratePrecision : 0,
    ratePrecision,
    logForwardChange: (rateChange) => missPart - ratePart * rateChange,
  };
}

function biweights(rows: readonly Row[], misses: readonly number[]): number[] {
  const scatter = DEVIATIONS_PER_MEDIAN * median(misses.filter((_, i) => rows[i].isNear).map(Math.abs));
  const cutoff = TUKEY_CUTOFF * Math.max(scatter, LEAST_SCALE);
  return misses.map((miss) => Math.max(1 - (miss / cutoff) ** 2, 0) ** 2);
}

export function parityStep(
  pairs: readonly Pair[],
  premiums: readonly Premium[],
  market: ExpiryMarket,
  fitsRate: boolean,
): ParityStep {
  const rows = toRows(pairs, premiums, market);
  let misses = rows.map(({ miss }) => miss);
  for (let round = 1; ; round++) {
    const weights = biweights(rows, misses);
    const step = leastSquares(rows, weights);
    const rateChange = fitsRate ? step.rateChange : 0;
    const logForwardChange = step.logForwardChange(rateChange);
    misses = rows.map((row) => row.miss - row.byLogForward * logForwardChange - row.byRate * rateChange);
    if (round < REWEIGHTINGS) continue;
    const count = weights.reduce((sum, weight) => sum + weight, 0);
    const squares = misses.reduce((sum, miss, i) => sum + weights[i] * miss * miss, 0);
    const variance = count >= ENOUGH_PAIRS - 0.5 ? Math.max(squares / (count - 2), 1e-12) : LEAST_SCALE ** 2;
    return { ...step, ratePrecision: step.ratePrecision / variance };
  }
}
