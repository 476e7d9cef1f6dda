/** Calls and puts from the forward solve, within their bounds and convex in the strike. */
import { intrinsicValue, type Side } from "../analytic/black";
import { discount } from "../market/curve";
import { surfaceOf } from "../market/surface";
import { floats } from "../math/slab";
import { discretisationOf } from "./discretisation";
import type { Output, Slice, Snapshot } from "./refine";

export const PRICE_RESOLUTION = { spacing: 0.25, core: 1.5, reach: 6, steps: 5 };

/**
 * Where σ has kinks, two extrapolations can agree by chance. The error is then not taken as less than
 * this share of what the last halving changed.
 */
const DOUBT_AT_KINKS = 0.05;

/** The put at each strike below F and the call at the others, and then the mean of the spot. Undiscounted. */
export function readWings({ smile, unit, marcher }: Snapshot, { expiry, logStrikes }: Slice): Float64Array {
  const wings = floats(logStrikes.length + 1);
  const logUnit = Math.log(unit);
  for (let i = 0; i < logStrikes.length; i++) wings[i] = logStrikes[i] - logUnit;
  marcher.wings(expiry, wings.subarray(0, logStrikes.length));
  for (let i = 0; i < logStrikes.length; i++) wings[i] *= unit;
  wings[logStrikes.length] = unit * (1 - smile.shortfall);
  return wings;
}

/** Which option `readWings` reads. */
export function wingSide(logStrike: number, logUnit: number): Side {
  return logStrike - logUnit < 0 ? "put" : "call";
}

/**
 * Lowers the calls to the greatest convex, falling curve beneath them that starts from the mean at strike 0.
 * The true prices are such a curve, so no price ends further from the truth than the worst one began.
 */
function makeConvex(strikes: readonly number[], timeValues: Float64Array, mean: number): void {
  const strikeAt = (i: number): number => (i < 0 ? 0 : strikes[i]);
  const callAt = (i: number): number => (i < 0 ? mean : timeValues[i] + Math.max(mean - strikes[i], 0));
  const slope = (from: number, to: number): number =>
    (callAt(to) - callAt(from)) / (strikeAt(to) - strikeAt(from));

  const corners = [-1];
  for (let i = 0; i < strikes.length; i++) {
    let top = corners.length - 1;
    while (top > 0 && slope(corners[top - 1], corners[top]) > slope(corners[top], i)) corners.length = top--;
    corners.push(i);
  }
  for (let k = 1; k < corners.length; k++) {
    const [from, to] = [corners[k - 1], corners[k]];
    const rises = callAt(to) > callAt(from);
    if (to === from + 1 && !rises) continue;
    const fall = rises ? 0 : slope(from, to);
    for (let i = from + 1; i <= to; i++) {
      const call = callAt(from) + fall * (strikes[i] - strikeAt(from));
      timeValues[i] = Math.max(call - Math.max(mean - strikes[i], 0), 0);
    }
  }
}

export function priceOutput(side: Side): Output {
  return {
    resolutions: { 2: PRICE_RESOLUTION, 4: { spacing: 0.25, core: 1.5, reach: 6, steps: 2 } },
    negligible: (tolerance) => tolerance / 20,
    read: readWings,
    judge({ unit, values, errors, changes, leak }, { expiry, strikes, logStrikes }, { spot, rate, vol }) {
      const count = strikes.length;
      const mean = Math.max(values[count], 0);
      const factor = discount(rate, expiry);
      const logUnit = Math.log(unit);
      const doubt = discretisationOf(vol).order === 2 && surfaceOf(vol).kinked ? DOUBT_AT_KINKS : 0;
      const lacking = Math.max(leak.put, leak.call) * unit;
      const timeValues = floats(count);
      const scaled = floats(count);
      for (let i = 0; i < count; i++) {
        const intrinsic = intrinsicValue(wingSide(logStrikes[i], logUnit), mean, strikes[i]);
        timeValues[i] = Math.min(Math.max(values[i] - intrinsic, 0), mean, strikes[i]);
        const error = Math.max(errors[i], doubt * Math.abs(changes[i])) + errors[count] + lacking;
        scaled[i] = (factor * error) / Math.max(spot, strikes[i]);
      }
      makeConvex(strikes, timeValues, mean);
      const prices = strikes.map(
        (strike, i) => factor * (timeValues[i] + intrinsicValue(side, mean, strike)),
      );
      return { values: prices, errors: scaled, unsettled: false };
    },
  };
}
