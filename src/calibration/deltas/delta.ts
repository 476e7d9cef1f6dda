/**
 * Black's delta as desks quote it, and the strike that has a given one.
 *
 * With y = ln(K/F), s = σ√T, d± = −y/s ± s/2, and ω = 1 for a call and −1 for a put, a delta's size is
 *   D·Φ(ωd₊), or D·eʸ·Φ(ωd₋) where it is adjusted for a premium that is paid in the underlying.
 * D is the yield's discount factor for a spot delta, and 1 for a forward delta.
 */
import type { Side } from "../../analytic/black";
import { NoAnswerError, show } from "../../failure";
import { millsRatio, normalCdf, SQRT_TWO_PI } from "../../math/normal";
import { inverseQuadratic } from "../../math/roots";
import type { DeltaScale } from "./conventions";

export interface Delta {
  readonly side: Side;
  /** Positive, for a put too. */
  readonly size: number;
}

/** Φ is under the smallest double at −FAR, and is 1 at FAR. */
const FAR = 40;
const PRECISION = 1e-14;

const signOf = (side: Side): number => (side === "call" ? 1 : -1);

/** The size of the delta at y = `offset`. */
export function deltaAt(
  { expiry, factor, isAdjusted }: DeltaScale,
  side: Side,
  offset: number,
  vol: number,
): number {
  const s = vol * Math.sqrt(expiry);
  const d = -offset / s + (isAdjusted ? -s : s) / 2;
  return factor * (isAdjusted ? Math.exp(offset) : 1) * normalCdf(signOf(side) * d);
}

export function refuseDelta({ side, size }: Delta, expiry: number, largest: number): never {
  const signed = (value: number): string => show(signOf(side) * value);
  throw new NoAnswerError(
    `No strike gives a ${side} the delta ${signed(size)} at expiry ${show(expiry)}. The largest possible is ${signed(largest)}.`,
  );
}

function logCdf(z: number): number {
  return z < 0 ? Math.log(millsRatio(-z) / SQRT_TWO_PI) - (z * z) / 2 : Math.log1p(-normalCdf(-z));
}

/** The root of `f` between two points at which it differs in sign. */
export function rootBetween(f: (x: number) => number, a: number, b: number): number {
  return inverseQuadratic(f, { x: a, y: f(a) }, { x: b, y: f(b) }, PRECISION);
}

/** The d₋ at which an adjusted call's delta is greatest: there φ(d₋) = s·Φ(d₋). */
function peakOf(s: number): number {
  return rootBetween((z) => logCdf(z) + (z * z) / 2 + Math.log(s * SQRT_TWO_PI), -s - 1, FAR);
}

/** The strike with this delta at one vol. An adjusted call has two, and this is the upper. */
export function strikeAt(scale: DeltaScale, delta: Delta, vol: number): number {
  const { expiry, factor, isAdjusted } = scale;
  const [s, sign] = [vol * Math.sqrt(expiry), signOf(delta.side)];
  if (!(s > 0))
    throw new NoAnswerError("At expiry 0 a delta is 0 or 1, so it fixes no strike. Use a later expiry.");
  // The unknown is z, the argument of Φ, with which the delta rises.
  const offsetAt = (z: number): number => -sign * z * s + ((isAdjusted ? -s : s) * s) / 2;
  const target = Math.log(delta.size / factor);
  const miss = (z: number): number => logCdf(z) + (isAdjusted ? offsetAt(z) : 0) - target;
  const highest = !isAdjusted ? FAR : sign > 0 ? peakOf(s) : FAR + s + Math.max(target, 0) / s;
  if (!(miss(highest) > 0)) refuseDelta(delta, expiry, delta.size * Math.exp(miss(highest)));
  const strike = scale.forward * Math.exp(offsetAt(rootBetween(miss, -FAR - 2 * s, highest)));
  if (strike > 0 && strike < Infinity) return strike;
  throw new NoAnswerError(
    `The strike is beyond the range of numbers, at a vol of ${show(100 * vol)}%. Check the vol.`,
  );
}

/** The strike at which a straddle has no delta. */
export function neutralStrike({ forward: level, expiry, isAdjusted }: DeltaScale, vol: number): number {
  return level * Math.exp(((isAdjusted ? -vol : vol) * vol * expiry) / 2);
}
