/** A table's column in the form that is quick to evaluate and to integrate: short segments on which σ is a power of S. */
import { expOfSmall, logOfRatio } from "../math/exponential";
import { floats } from "../math/slab";
import type { VolColumn } from "./volatility";

/** The most by which ln σ and ln S change along a segment that is not flat. */
const MOST_RISE = 0.15;
const MOST_RUN = 0.1;
/** Levels closer than this in ln S are a step, as rounding would swamp the power between them. */
const LEAST_RUN = 1e-12;

const known = new WeakMap<VolColumn, Segments>();
let scratch = new Float64Array(1024);

/**
 * Four numbers for each segment, from S = 0 upwards: the level at which it ends, then ln S, σ and d ln σ / d ln S
 * at its start. The first and the last are flat, and the last ends at infinity.
 */
export type Segments = Float64Array;

function put(at: number, end: number, log: number, vol: number, power: number): number {
  if (at === scratch.length) {
    const full = scratch;
    (scratch = new Float64Array(2 * at)).set(full);
  }
  scratch[at] = end;
  scratch[at + 1] = log;
  scratch[at + 2] = vol;
  scratch[at + 3] = power;
  return at + 4;
}

function putFlat(at: number, end: number, vol: number): number {
  const continues = scratch[at - 1] === 0 && scratch[at - 2] === vol;
  return put(continues ? at - 4 : at, end, 0, vol, 0);
}

function cut({ levels, vols }: VolColumn): Segments {
  let at = put(0, levels[0], 0, vols[0], 0);
  for (let k = 1, log = Math.log(levels[0]); k < levels.length; k++) {
    const run = logOfRatio(levels[k], levels[k - 1]);
    const rise = logOfRatio(vols[k], vols[k - 1]);
    if (rise === 0) at = putFlat(at, levels[k], vols[k]);
    else if (run < LEAST_RUN) at = put(at, levels[k], 0, vols[k - 1], 0);
    else if (run <= MOST_RUN && Math.abs(rise) <= MOST_RISE)
      at = put(at, levels[k], log, vols[k - 1], rise / run);
    else {
      const parts = Math.ceil(Math.max(Math.abs(rise) / MOST_RISE, run / MOST_RUN));
      for (let part = 1, vol = vols[k - 1]; part <= parts; part++, vol *= expOfSmall(rise / parts)) {
        const end = part === parts ? levels[k] : levels[k - 1] * Math.exp((run * part) / parts);
        at = put(at, end, log + (run * (part - 1)) / parts, vol, rise / run);
      }
    }
    log += run;
  }
  at = putFlat(at, Infinity, vols[vols.length - 1]);
  const segments = floats(at);
  segments.set(scratch.subarray(0, at));
  return segments;
}

export function segmentsOf(column: VolColumn): Segments {
  let segments = known.get(column);
  if (!segments) known.set(column, (segments = cut(column)));
  return segments;
}

/** The index at which the segment that holds a spot begins. */
export function segmentAt(segments: Segments, spot: number): number {
  let low = 0;
  // A bisection with no branch to mispredict.
  for (let count = segments.length >> 2, half = count >> 1; half > 0; half = (count -= half) >> 1)
    low += half & -Number(segments[4 * (low + half - 1)] < spot);
  return 4 * low;
}

/** σ at ln S, in the segment that begins at index `at`. */
export function segmentVol(segments: Segments, at: number, log: number): number {
  return segments[at + 2] * expOfSmall(segments[at + 3] * (log - segments[at + 1]));
}
