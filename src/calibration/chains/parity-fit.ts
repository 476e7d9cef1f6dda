/**
 * One Gauss–Newton step on put–call parity at one expiry. Each pair has the residual
 *   call − put − premium − D·(F − K),
 * where the premium is what early exercise adds to the call less what it adds to the put. The unknowns
 * are ln F and the zero rate. Tukey's biweight gives stale pairs no weight.
 */
import { median } from "../../math/statistics";
import type { ExpiryMarket, Pair } from "./listed";
import { callLessPut, tickOf, timeValue } from "./parity-line";

/** A pair's early-exercise premium and its derivatives. */
export interface Premium {
  readonly value: number;
  readonly byLogForward: number;
  readonly byRate: number;
}

export const NO_PREMIUM: Premium = { value: 0, byLogForward: 0, byRate: 0 };

interface Scatter {
  /** Of the residuals, in units of their uncertainty. */
  readonly variance: number;
  /** Whether there were enough pairs to measure it. */
  readonly isMeasured: boolean;
}

export type ParityStep = Step & Scatter;

interface Step {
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
  readonly premium: number;
  readonly doubt: number;
  readonly isNear: boolean;
}

/** The least uncertainty of a pair at the money, as a share of the forward. */
const PRICE_NOISE = 2e-5;
/** The premium rests on a continuous yield, so this share of it is in doubt. */
const PREMIUM_DOUBT = 0.05;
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
      premium: premiums[i].value / doubt,
      doubt,
      isNear: Math.abs(strike - forward) <= nearWithin,
    };
  });
}

type Vector = readonly number[];

function dot(a: Vector, b: Vector, weights: Vector): number {
  return weights.reduce((sum, weight, i) => sum + weight * a[i] * b[i], 0);
}

/** What is left of `vector` once `basis` explains what it can. A `ridge` holds that back. */
function without(vector: Vector, basis: Vector, weights: Vector, ridge = 0): number[] {
  const share = dot(vector, basis, weights) / (dot(basis, basis, weights) + ridge);
  return vector.map((value, i) => value - share * basis[i]);
}

/**
 * Weighted least squares, for residuals of variance 1. Under a skew the premiums are all off by much the
 * same factor, which would pass for a rate, so the rate is fitted with that factor left free.
 */
function leastSquares(rows: readonly Row[], weights: Vector, fitsRate: boolean): Step & { misses: Vector } {
  const [miss, byLogForward, byRate, premium] = (["miss", "byLogForward", "byRate", "premium"] as const).map(
    (key) => rows.map((row) => row[key]),
  );
  const premiumAlone = without(premium, byLogForward, weights);
  const alone = (vector: Vector): Vector =>
    without(without(vector, byLogForward, weights), premiumAlone, weights, 1);
  const rateAlone = alone(byRate);
  const ratePrecision =
    fitsRate && weights.filter(Boolean).length > 1 ? Math.max(dot(rateAlone, byRate, weights), 0) : 0;
  const rateChange = ratePrecision > 0 ? dot(rateAlone, miss, weights) / ratePrecision : 0;
  const missAfter = (change: number): Vector => miss.map((value, i) => value - change * byRate[i]);
  return {
    rateChange,
    ratePrecision,
    logForwardChange: (change) =>
      dot(missAfter(change), byLogForward, weights) / dot(byLogForward, byLogForward, weights),
    misses: alone(missAfter(rateChange)),
  };
}

function biweights(rows: readonly Row[], misses: readonly number[]): number[] {
  const scatter = DEVIATIONS_PER_MEDIAN * median(misses.filter((_, i) => rows[i].isNear).map(Math.abs));
  const cutoff = TUKEY_CUTOFF * Math.max(scatter, LEAST_SCALE);
  return misses.map((miss) => Math.max(1 - (miss / cutoff) ** 2, 0) ** 2);
}

/** Rounded prices can fall exactly on a line by chance, so their scatter is taken as no less than the rounding's. */
function scatterOf(rows: readonly Row[], weights: Vector, misses: Vector, tick: number): Scatter {
  const count = weights.reduce((sum, weight) => sum + weight, 0);
  const squares = misses.reduce((sum, miss, i) => sum + weights[i] * miss * miss, 0);
  const measured = squares / Math.max(count - 2, 1);
  if (count < ENOUGH_PAIRS - 0.5)
    return { variance: Math.max(measured, LEAST_SCALE ** 2), isMeasured: false };
  const rounding =
    rows.reduce((sum, { doubt }, i) => sum + weights[i] * (tick / doubt) ** 2, 0) / (48 * count);
  return { variance: Math.max(measured, rounding, 1e-12), isMeasured: true };
}

export function parityStep(
  pairs: readonly Pair[],
  premiums: readonly Premium[],
  market: ExpiryMarket,
  fitsRate: boolean,
): ParityStep {
  const rows = toRows(pairs, premiums, market);
  let misses: Vector = rows.map(({ miss }) => miss);
  for (let round = 1; ; round++) {
    const weights = biweights(rows, misses);
    const step = leastSquares(rows, weights, fitsRate);
    misses = step.misses;
    if (round < REWEIGHTINGS) continue;
    const { variance, isMeasured } = scatterOf(rows, weights, misses, tickOf(pairs));
    return { ...step, ratePrecision: step.ratePrecision / variance, variance, isMeasured };
  }
}
