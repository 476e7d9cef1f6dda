/**
 * The coordinates in which the equation is solved. In the fixed frame they are the spot and the value.
 * In the moving frame they are their forwards to expiry, x and U, and the equation has neither drift nor
 * discounting: U_t + ½σ²x²U_xx = 0. That is exact for any curves, and safe when drift swamps diffusion.
 */
import { accrued } from "../../market/curve";
import { InverseVariance } from "../../market/hat-moments";
import { columnAt } from "../../market/local-table";
import { accruedCarry, type Carry } from "../../market/market";
import { varianceAlong } from "../../market/node-variance";
import { varyingTable } from "../../market/surface";
import type { Volatility } from "../../market/volatility";
import { floats } from "../../math/slab";
import type { Weighting } from "./sampling";

export interface Frame {
  readonly moving: boolean;
  readonly carry: Carry;
  readonly expiry: number;
}

/** S / x. */
export function spotScale({ moving, carry, expiry }: Frame, time: number): number {
  return moving && time < expiry ? Math.exp(accruedCarry(carry, time) - accruedCarry(carry, expiry)) : 1;
}

/** V / U. */
export function valueScale({ moving, carry, expiry }: Frame, time: number): number {
  return moving && time < expiry ? Math.exp(accrued(carry.rate, time) - accrued(carry.rate, expiry)) : 1;
}

/** The variance of σ + shift at the spots for which the nodes stand, as a function of time. */
export function nodeVariances(
  frame: Frame,
  vol: Volatility,
  nodes: Float64Array,
  shift: number,
): (time: number) => Float64Array {
  if (!frame.moving) return varianceAlong(vol, nodes, shift);
  const spots = floats(nodes.length);
  const variancesAt = varianceAlong(vol, spots, shift, true);
  return (time) => {
    const scale = spotScale(frame, time);
    for (let i = 0; i < nodes.length; i++) spots[i] = nodes[i] * scale;
    return variancesAt(time);
  };
}

/** The time whose column weights a date's values. One that holds for less of the time before it leaves no mark on the density. */
export function justBefore(time: number): number {
  return time * (1 - 1e-4);
}

/** What sampling and reading off need of a table at a time, or null for any other vol. `variancesAt` is the nodes'. */
export function weightingAt(
  vol: Volatility,
  shift: number,
  variancesAt: (time: number) => Float64Array,
  time: number,
): Weighting | null {
  const table = varyingTable(vol);
  return (
    table && {
      inverseVariance: new InverseVariance(columnAt(table, time), shift),
      variances: variancesAt(time),
    }
  );
}
