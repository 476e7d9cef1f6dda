/**
 * The bounds on a column's σ. The fit's unknown at a knot is ln σ, except near a bound, where ln σ levels off
 * as the unknown runs on. So no step is ever cut short, and no knot is either free or held.
 */
import type { Bounds } from "./request";

/** A table's cell of 5 or more would be refused as a mistyped percentage. */
export const HIGHEST_VOL = 4.99;
/** ln σ starts to level off this far from a bound. */
const MARGIN = 0.3;

/** How far the unknown is into a margin, in margins: negative in the lower one, and 0 in neither. */
function depthOf(unknown: number, { lowest, highest }: Bounds): number {
  return (Math.max(unknown - highest + MARGIN, 0) + Math.min(unknown - lowest - MARGIN, 0)) / MARGIN;
}

export function logVolOf(unknown: number, bounds: Bounds): number {
  const depth = depthOf(unknown, bounds);
  return unknown + MARGIN * (depth / Math.sqrt(1 + depth * depth) - depth);
}

/** The inverse of `logVolOf`, within the bounds. */
export function unknownOf(logVol: number, bounds: Bounds): number {
  const depth = depthOf(logVol, bounds);
  return logVol + MARGIN * (depth / Math.sqrt(1 - depth * depth) - depth);
}

/** ∂ln σ/∂unknown. */
export function logVolSlope(unknown: number, bounds: Bounds): number {
  return (1 + depthOf(unknown, bounds) ** 2) ** -1.5;
}

export function volsOf(unknowns: ArrayLike<number>, bounds: Bounds): number[] {
  return Array.from(unknowns, (unknown) => Math.exp(logVolOf(unknown, bounds)));
}

/** The size of that slope's own derivative, as a share of it. */
export function logVolBend(unknown: number, bounds: Bounds): number {
  const depth = Math.abs(depthOf(unknown, bounds));
  return (3 * depth) / (1 + depth * depth) / MARGIN;
}
