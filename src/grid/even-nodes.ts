/** A named scheme's nodes: evenly spaced in S, in ln S or in a sinh coordinate, between two ends. */
import { InputError, show } from "../failure";
import { countBelow } from "../math/search";
import type { Coordinate } from "./coordinate";

export interface End {
  readonly level: number;
  /** Whether a barrier holds it in place. */
  readonly isBarrier: boolean;
}

export interface Domain {
  readonly lower: End;
  readonly upper: End;
}

/** A node this close to a level, as a fraction of it, was meant to lie on it. */
const ROUNDING = 1e-12;

/** A node that differs from one of `landmarks` by rounding alone takes its exact value. */
export function evenNodes(
  { lower, upper }: Domain,
  spacing: Coordinate,
  steps: number,
  landmarks: readonly number[],
): Float64Array {
  const from = spacing.of(lower.level);
  const width = spacing.of(upper.level) - from;
  const spots = new Float64Array(steps + 1).map((_, i) => spacing.spotAt(from + (width * i) / steps));
  for (const level of landmarks) {
    const node = countBelow(spots, level * (1 - ROUNDING));
    if (spots[node] <= level * (1 + ROUNDING)) spots[node] = level;
  }
  spots[0] = lower.level;
  spots[steps] = upper.level;
  if (spots.every((spot, i) => i === 0 || spot > spots[i - 1] * (1 + ROUNDING))) return spots;
  throw new InputError(
    `${steps} spacesteps between ${show(lower.level, 15)} and ${show(upper.level, 15)} put nodes on top of ` +
      `each other. Use fewer steps, a wider domain or a smaller stretch.`,
  );
}

/**
 * Moves one end so that the strike falls on a node, or midway between two. The upper end moves unless it is
 * a barrier, and it moves outwards unless that would cross zero.
 */
export function alignedDomain(
  domain: Domain,
  spacing: Coordinate,
  steps: number,
  strike: number,
  align: "node" | "midpoint",
): Domain {
  const { lower, upper } = domain;
  if (strike <= lower.level || strike >= upper.level) return domain;
  if (lower.isBarrier && upper.isBarrier) {
    throw new InputError(
      `align=${align} has to move an end of the grid, and both are barriers. Use align=none.`,
    );
  }
  const [held, moved] = upper.isBarrier ? [upper, lower] : [lower, upper];
  const origin = spacing.of(held.level);
  const distance = spacing.of(strike) - origin;
  const offset = align === "node" ? 0 : 0.5;
  const place = (steps * distance) / (spacing.of(moved.level) - origin);
  const endFor = (cells: number): number => spacing.spotAt(origin + (steps * distance) / cells);

  const cells = Math.floor(place - offset + 1e-9) + offset;
  if (cells <= 0) {
    throw new InputError(
      `align=${align} cannot be met, as the strike ${show(strike)} is within a step of the grid's end at ` +
        `${show(held.level)}. Use more spacesteps, or align=none.`,
    );
  }
  const end = { level: endFor(endFor(cells) >= 0 ? cells : cells + 1), isBarrier: false };
  return upper.isBarrier ? { lower: end, upper } : { lower, upper: end };
}
