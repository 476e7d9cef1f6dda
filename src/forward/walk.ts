/**
 * Lays nodes in y = ln(K/F), outwards from 0. They are spaced by the deviation that the spot gathers at
 * each level, so they crowd where the vol is low, and they run on until the distance ∫dy/deviation is so
 * large that the spot cannot get there.
 */
import { toFailure, type Failure } from "../failure";

export interface Spread {
  /** The interval at the forward, in deviations. */
  readonly spacing: number;
  /** Within this many deviations the spacing is nearly even. Beyond, it grows geometrically. */
  readonly core: number;
  /** The distance to the edges, in deviations. */
  readonly reach: number;
  /** The largest |y|, however high the vol. */
  readonly limit: number;
}

/** The variance of ln S, by y, at the first and the last time that the nodes must resolve. */
export interface Profile {
  first(offset: number): number;
  last(offset: number): number;
  /** Throws if a node here would meet a vol that is no number. */
  probe(offset: number): void;
}

export interface Side {
  readonly offsets: number[];
  /** `last` at each node. */
  readonly variances: number[];
  refusal: Failure | null;
}

const LEAST_DEVIATION = 1e-9;
/** Intervals that differ by more than this would lose the solve its digits. */
const LEAST_SHARE_OF_LAST = 1e-6;
const WIDEST_INTERVAL = 1.5;
const FASTEST_GROWTH = 1.5;
const LEAST_NODES = 4;

function deviationOf(variance: number): number {
  return Math.max(Math.sqrt(variance), LEAST_DEVIATION);
}

/** However wide the distribution, prices bend over about one unit of ln K. */
function scaleOf(deviation: number): number {
  return deviation / Math.sqrt(1 + (deviation * deviation) / 2);
}

function* nodesOutwards(
  direction: 1 | -1,
  { first, last, probe }: Profile,
  { spacing, core, reach, limit }: Spread,
): Generator<[offset: number, variance: number]> {
  const wanted = (scale: number, distance: number): number =>
    spacing * scale * Math.sqrt(1 + (distance / core) ** 2);
  let [offset, interval, firstDistance, lastDistance, travelled] = [0, WIDEST_INTERVAL, 0, 0, 0];
  let deviation = deviationOf(last(0));
  // A lognormal's tails are centred half a variance away from its forward.
  for (let n = 0; n < LEAST_NODES || (travelled < reach + deviation / 2 && Math.abs(offset) < limit); n++) {
    const lastScale = scaleOf(deviation);
    const firstScale = Math.max(scaleOf(deviationOf(first(offset))), LEAST_SHARE_OF_LAST * lastScale);
    interval = Math.min(
      wanted(firstScale, firstDistance),
      wanted(lastScale, lastDistance),
      interval * FASTEST_GROWTH,
      WIDEST_INTERVAL,
    );
    offset += direction * interval;
    probe(offset);
    const variance = last(offset);
    yield [offset, variance];
    const next = deviationOf(variance);
    travelled += interval / Math.max(deviation, next);
    deviation = next;
    firstDistance += interval / firstScale;
    lastDistance += interval / lastScale;
  }
}

/** The nodes on one side. They stop short where a vol formula fails, which matters only if the spot gets there. */
export function walkOut(direction: 1 | -1, profile: Profile, spread: Spread): Side {
  const side: Side = { offsets: [], variances: [], refusal: null };
  try {
    for (const [offset, variance] of nodesOutwards(direction, profile, spread)) {
      side.offsets.push(offset);
      side.variances.push(variance);
    }
  } catch (error) {
    if (side.offsets.length < LEAST_NODES) throw error;
    side.refusal = toFailure(error);
  }
  return side;
}
