/** Where a named scheme's grid ends: where the caller says, on a barrier, or some deviations past the spot and the strike. */
import { InputError, show } from "../../failure";
import type { Domain, End } from "../../grid/even-nodes";
import { curveBreaks } from "../../market/curve";
import { accruedCarry, dividendsUpTo, forward, type Market } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import { SCHEME_DEFAULTS } from "../../requests/scheme-options";
import type { Settings } from "./settings";

/** −1 looks down from the spot, and 1 up. */
type Direction = -1 | 1;

const LEAST_DEVIATION = 1e-6;
const STRIDES = 20;
/** A local vol is averaged over at least this many times. */
const TIME_SAMPLES = 16;

/** What a domain has to hold. */
export interface Coverage {
  readonly market: Market;
  readonly expiry: number;
  /** Levels around which the grid is laid. */
  readonly anchors: readonly number[];
  /** 0 and Infinity where there is none. An absorbing barrier is the grid's end; any other lies inside it. */
  readonly barrier: { readonly lower: number; readonly upper: number; readonly absorbs: boolean } | null;
}

/** The standard deviation of ln S at expiry, if the spot kept the volatility of one level. */
function deviationAt({ market, expiry }: Coverage, level: number): number {
  const surface = surfaceOf(market.vol);
  const cuts = surface.variesInTime
    ? Array.from({ length: TIME_SAMPLES }, (_, i) => (expiry * i) / TIME_SAMPLES)
    : [0, ...surface.breaks.filter((time) => time < expiry)];
  const variance = cuts.reduce((sum, start, i) => {
    const end = cuts[i + 1] ?? expiry;
    return sum + (end - start) * surface.at(level, (start + end) / 2) ** 2;
  }, 0);
  return Math.max(Math.sqrt(variance), LEAST_DEVIATION);
}

/**
 * The level that lies a number of deviations from another, each stride measured with the local vol where it
 * starts. However high the vol, a martingale grows by e^x with a chance under e^−x, which caps the distance.
 */
function levelBeyond(coverage: Coverage, level: number, direction: Direction, deviations: number): number {
  const furthest = Math.min(deviations ** 2 / 2 + 4, 100);
  const strides = surfaceOf(coverage.market.vol).variesInSpot ? STRIDES : 1;
  let distance = 0;
  for (let stride = 0; stride < strides && distance < furthest; stride++) {
    distance += (deviations / strides) * deviationAt(coverage, level * Math.exp(direction * distance));
  }
  return level * Math.exp(direction * Math.min(distance, furthest));
}

function outermost(levels: readonly number[], direction: Direction): number {
  return levels.reduce((a, b) => (direction * (b - a) > 0 ? b : a));
}

/**
 * `stdevs` past the anchors. Under a strong drift it is also kept nearly as far past the forward, and past the
 * levels that drift onto an anchor, where the strike's kink lies before expiry.
 */
function naturalEnd(coverage: Coverage, direction: Direction, stdevs: number): number {
  const { market, expiry, anchors } = coverage;
  const turns = [market.rate, market.yield].flatMap(curveBreaks).filter((time) => time < expiry);
  const exDates = dividendsUpTo(market.dividends, expiry).flatMap(({ time }) => [time * (1 - 1e-6), time]);
  const forwards = [...turns, ...exDates, expiry].map((time) =>
    Math.max(forward(market, time), market.spot / 1e3),
  );
  const anchor = outermost(anchors, direction);
  const sources = [0, ...turns].map(
    (time) => anchor * Math.exp(accruedCarry(market, time) - accruedCarry(market, expiry)),
  );
  return outermost(
    [
      levelBeyond(coverage, anchor, direction, stdevs),
      levelBeyond(coverage, outermost([...forwards, ...sources], direction), direction, 0.8 * stdevs),
    ],
    direction,
  );
}

function endOf(coverage: Coverage, settings: Settings, direction: Direction): End {
  const name = direction < 0 ? "smin" : "smax";
  const given = settings.method[name];
  const free = { level: given ?? naturalEnd(coverage, direction, settings.stdevs), isBarrier: false };
  const { barrier } = coverage;
  const level = direction < 0 ? barrier?.lower : barrier?.upper;
  if (!barrier || !level || level === Infinity) return free;

  const inside = direction * (free.level - level) > 0;
  const inReach = inside || direction * (naturalEnd(coverage, direction, SCHEME_DEFAULTS.stdevs) - level) > 0;
  if (!inReach) return free;
  if (barrier.absorbs) return { level, isBarrier: true };
  if (inside) return free;
  if (given === undefined) return { level: levelBeyond(coverage, level, direction, 1), isBarrier: false };
  throw new InputError(
    `${name} is ${show(given)}, but this contract needs nodes on both sides of its barrier at ${show(level)}. ` +
      `Move ${name} well past the barrier, or remove it.`,
  );
}

export function domainOf(coverage: Coverage, settings: Settings): Domain {
  return { lower: endOf(coverage, settings, -1), upper: endOf(coverage, settings, 1) };
}

/** Refuses a level that lies beyond an end of the grid, unless that end is a barrier. */
export function checkInside({ lower, upper }: Domain, name: string, level: number): void {
  const below = level < lower.level && !lower.isBarrier;
  if (!below && (level <= upper.level || upper.isBarrier)) return;
  throw new InputError(
    `${name} ${show(level)} is outside the grid, which ends at ${below ? "smin" : "smax"}=` +
      `${show(below ? lower.level : upper.level)}. Move that end well past it, or remove it.`,
  );
}
