/** Polynomial interpolation through a few neighbouring nodes. With p points it is of order p, and its k-th derivative of order p − k. */
import { countBelow } from "./search";

export interface Interpolated {
  readonly value: number;
  readonly slope: number;
  readonly curvature: number;
}

/** The first of the `points` consecutive nodes that lie most evenly around `x`, within nodes `from` to `to` inclusive. */
export function stencilStart(
  nodes: ArrayLike<number>,
  x: number,
  points: number,
  from = 0,
  to = nodes.length - 1,
): number {
  let above = countBelow(nodes, x);
  const nearerBelow = above > 0 && above < nodes.length && x - nodes[above - 1] < nodes[above] - x;
  if (points % 2 === 1 && nearerBelow) above--;
  return Math.max(from, Math.min(above - (points >> 1), to + 1 - points));
}

/** The polynomial through `points` nodes from index `first`, and its first two derivatives, at `x`. */
export function lagrangeAt(
  nodes: ArrayLike<number>,
  values: ArrayLike<number>,
  first: number,
  points: number,
  x: number,
): Interpolated {
  let value = 0;
  let slope = 0;
  let curvature = 0;
  for (let j = first; j < first + points; j++) {
    let term = 1;
    let termSlope = 0;
    let termCurvature = 0;
    let atNode = 1;
    for (let k = first; k < first + points; k++) {
      if (k === j) continue;
      const factor = x - nodes[k];
      termCurvature = termCurvature * factor + 2 * termSlope;
      termSlope = termSlope * factor + term;
      term *= factor;
      atNode *= nodes[j] - nodes[k];
    }
    value += values[j] * (term / atNode);
    slope += (values[j] / atNode) * termSlope;
    curvature += (values[j] / atNode) * termCurvature;
  }
  return { value, slope, curvature };
}

/** Interpolates through the `points` nodes around `x`, or through all of them if there are fewer. */
export function interpolate(
  nodes: ArrayLike<number>,
  values: ArrayLike<number>,
  x: number,
  points: number,
): Interpolated {
  const count = Math.min(points, nodes.length);
  return lagrangeAt(nodes, values, stencilStart(nodes, x, count), count, x);
}

/** The weight of each of `points` nodes from index `first` in the value, slope and curvature at `x`. */
export function lagrangeWeights(
  nodes: Float64Array,
  first: number,
  points: number,
  x: number,
): Interpolated[] {
  const stencil = nodes.subarray(first, first + points);
  const unit = new Array<number>(points);
  return Array.from(stencil, (_, j) => lagrangeAt(stencil, unit.fill(0).fill(1, j, j + 1), 0, points, x));
}

/** The weights of the values at `nodes` in their highest divided difference. */
export function differenceWeights(nodes: readonly number[]): number[] {
  return nodes.map((x, i) =>
    nodes.reduce((weight, other, j) => (j === i ? weight : weight / (x - other)), 1),
  );
}

/** Replaces the values of a polynomial at `nodes` by its coefficients of 1, x, x² and so on. */
export function toPowers(nodes: ArrayLike<number>, values: Float64Array): void {
  const last = values.length - 1;
  for (let order = 1; order <= last; order++)
    for (let j = last; j >= order; j--)
      values[j] = (values[j] - values[j - 1]) / (nodes[j] - nodes[j - order]);
  for (let k = last - 1; k >= 0; k--) for (let j = k; j < last; j++) values[j] -= nodes[k] * values[j + 1];
}
