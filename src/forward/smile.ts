/**
 * The undiscounted prices of one time at every strike, in units of F(t).
 *
 * Puts are held below F and calls from F up. Neither is the small difference of large numbers,
 * so both wings keep their relative accuracy. Parity, put − call = x − mean, joins the two halves.
 */
import { floats } from "../math/slab";
import { STENCIL_POINTS, type Mesh } from "./mesh";
import { offsetBefore, type Jump } from "./plan";

export interface Smile {
  readonly mesh: Mesh;
  readonly values: Float64Array;
  /** The total probability: 1, or 0 for the derivative of a smile in a parameter. */
  readonly mass: 0 | 1;
  /** The mass less the mean of x. It is 0 unless a dividend can take the spot to 0. */
  readonly shortfall: number;
}

/** Today's smile: no option out of the money is worth anything. */
export function smileToday(mesh: Mesh): Smile {
  return { mesh, values: floats(mesh.size), mass: 1, shortfall: 0 };
}

export function zeroDerivative(mesh: Mesh): Smile {
  return { mesh, values: floats(mesh.size), mass: 0, shortfall: 0 };
}

/** The put less the call at a node. */
export function parityAt({ mesh, mass, shortfall }: Smile, node: number): number {
  return mass * mesh.excess[node] + shortfall;
}

/** The put or the call at the point that the smile's mesh last located, whose stencil starts at `first`. */
export function readLocated(smile: Smile, first: number, isPut: boolean): number {
  const { values } = smile;
  const { weights, centre } = smile.mesh;
  let sum = 0;
  for (let j = 0, node = first; j < STENCIL_POINTS; j++, node++) {
    const otherSide = node < centre !== isPut;
    sum += weights[j] * (otherSide ? values[node] + (isPut ? 1 : -1) * parityAt(smile, node) : values[node]);
  }
  return sum;
}

/** The put where the offset is negative, and else the call. */
export function wingAt(smile: Smile, offset: number): number {
  const { mesh, values } = smile;
  if (mesh.contains(offset)) return readLocated(smile, mesh.locate(offset), offset < 0);
  // What has reached 0 stays there, so a put below the mesh is in proportion to its strike.
  return offset < 0 && values[0] !== 0 ? values[0] * Math.exp(offset - mesh.offsets[0]) : 0;
}

function priceAt(smile: Smile, offset: number, isPut: boolean): number {
  const wing = wingAt(smile, offset);
  if (offset < 0 === isPut) return wing;
  return wing + (isPut ? 1 : -1) * (smile.mass * Math.expm1(offset) + smile.shortfall);
}

/**
 * Carries a smile onto the next stage's mesh. After a dividend a call is the old call at the strike that
 * drops to its own, and a put is the old put there less the one whose strike drops to 0.
 */
export function carryOver(smile: Smile, jump: Jump, mesh: Mesh): Smile {
  const { mass, mesh: old } = smile;
  const values = floats(mesh.size);
  const ruin = Math.log(jump.cash / jump.scale);
  if (!(ruin < old.offsets[old.size - 1])) {
    for (let i = 0; i < mesh.centre; i++) values[i] = mass * mesh.moneyness[i];
    return { mesh, values, mass, shortfall: mass };
  }
  const lost = priceAt(smile, ruin, true);
  for (let i = 0; i < mesh.size; i++) {
    const isPut = i < mesh.centre;
    values[i] =
      jump.scale * (priceAt(smile, offsetBefore(jump, mesh.offsets[i]), isPut) - (isPut ? lost : 0));
  }
  return { mesh, values, mass, shortfall: mass * jump.gap + jump.scale * (smile.shortfall - lost) };
}

/** ½x² times the density of x, at each node. */
export function curvatures(smile: Smile): Float64Array {
  const { values } = smile;
  const { below, above, centre, size } = smile.mesh;
  const result = floats(size);
  for (let i = 1; i < size - 1; i++)
    result[i] = below[i] * (values[i - 1] - values[i]) + above[i] * (values[i + 1] - values[i]);
  result[centre - 1] += above[centre - 1] * parityAt(smile, centre);
  result[centre] -= below[centre] * parityAt(smile, centre - 1);
  return result;
}
