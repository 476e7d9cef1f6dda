/** Explores a local-volatility surface: how far a number of standard deviations goes, and what lies on the way. */
import { InputError } from "../../failure";
import type { Centre } from "../../grid/stretched";
import { segmentAt, segmentsOf, segmentVol } from "../../market/hat-segments";
import type { TableVol, Volatility } from "../../market/volatility";
import { surfaceOf } from "../../market/surface";
import { countBelow } from "../../math/search";

/** Below this, neighbouring nodes would differ by little more than rounding. */
export const LEAST_DEVIATION = 1e-8;

/** In standard deviations, and at most this far in ln S too. */
const STRIDE = 0.75;
/** A change of σ by this factor within one stride is looked at more closely. */
const STEEP = 1.6;
/** A cliff further away than this many deviations is met too seldom to need nodes. */
const NEAR = 3;

/** The standard deviation that ln S would have at expiry if it kept the volatility of one level. */
export type DeviationAt = (spot: number) => number;

function deviationUnderTable({ times, columns }: TableVol, expiry: number): DeviationAt {
  const count = Math.min(countBelow(times, expiry) + 1, times.length);
  const inForce = columns.slice(0, count).map(segmentsOf);
  return (spot) => {
    const log = Math.log(spot);
    let variance = 0;
    for (let i = 0, start = 0; i < count; start = times[i++]) {
      const sigma = segmentVol(inForce[i], segmentAt(inForce[i], spot), log);
      variance += ((i + 1 < count ? times[i] : expiry) - start) * sigma * sigma;
    }
    return Math.max(Math.sqrt(variance), LEAST_DEVIATION);
  };
}

export function deviationByLevel(vol: Volatility, breaks: readonly number[], expiry: number): DeviationAt {
  if (typeof vol === "object" && vol.kind === "table") return deviationUnderTable(vol, expiry);
  const surface = surfaceOf(vol);
  const ends = [...breaks.filter((time) => time > 0 && time < expiry), expiry];
  const samples = surface.variesInTime ? 2 : 1;
  return (spot) => {
    let variance = 0;
    let start = 0;
    for (const end of ends) {
      const length = (end - start) / samples;
      for (let i = 0.5; i < samples; i++) {
        const sigma = surface.at(spot, start + i * length);
        variance += length * sigma * sigma;
      }
      start = end;
    }
    return Math.max(Math.sqrt(variance), LEAST_DEVIATION);
  };
}

/** Closes in on the stretch between two values of ln S that holds most of the change in σ, if it is a short one. */
function cliffBetween(deviationAt: DeviationAt, from: number, to: number): Centre | null {
  const heightAt = (y: number): number => Math.log(deviationAt(Math.exp(y)));
  const stride = Math.abs(to - from);
  let [start, middle, end] = [heightAt(from), heightAt((from + to) / 2), heightAt(to)];
  for (let round = 0; round < 12; round++) {
    const quarter = (to - from) / 4;
    const heights = [start, heightAt(from + quarter), middle, heightAt(from + 3 * quarter), end];
    const rises = [0, 1, 2].map((i) => Math.abs(heights[i + 2] - heights[i]));
    const steepest = Math.max(...rises);
    if (steepest < 0.7 * Math.abs(end - start)) break;
    const first = rises.indexOf(steepest);
    [start, middle, end] = heights.slice(first);
    from += first * quarter;
    to = from + 2 * quarter;
  }
  const width = Math.abs(to - from);
  return width < 0.6 * stride ? { at: (from + to) / 2, width } : null;
}

/**
 * How far in ln S, up to `most`, is `deviations` from a level, each measured with the volatility on the way.
 * A stride that lands where a formula is negative is shortened: the spot slows down as σ falls to zero, and
 * never gets there. Adds the cliffs that it passes to `cliffs`.
 */
export function walk(
  deviationAt: DeviationAt,
  from: number,
  sign: 1 | -1,
  deviations: number,
  most: number,
  cliffs: Centre[],
): number {
  let distance = 0;
  let here = deviationAt(from);
  let stride = STRIDE;
  for (let left = deviations; left > 0.01 && distance < most;) {
    const length = Math.min(stride, left) * Math.min(here, 1);
    try {
      const there = deviationAt(from * Math.exp(sign * (distance + length)));
      const deviation = Math.max(here, there);
      if (deviation > STEEP * Math.min(here, there) && left > deviations - NEAR) {
        const y = Math.log(from) + sign * distance;
        const cliff = cliffBetween(deviationAt, y, y + sign * length);
        if (cliff) cliffs.push(cliff);
      }
      // The drift of ln S, ±σ²/2, makes each stride a little cheaper.
      left -= length / deviation / (1 + deviation / (2 * deviations));
      distance += length;
      here = there;
    } catch (error) {
      if (!(error instanceof InputError) || stride < 1e-3) throw error;
      stride /= 2;
    }
  }
  return distance;
}
