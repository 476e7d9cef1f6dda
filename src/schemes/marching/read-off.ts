/**
 * Reads a solution between its nodes, by Lagrange interpolation in the mesh's coordinate. Delta and gamma are
 * the scheme's own differences at the nodes, interpolated in the same way, so they are continuous in the spot.
 */
import type { Mesh } from "../../grid/coordinate";
import { lagrangeAt, lagrangeWeights, stencilStart } from "../../math/lagrange";

/** The weights of consecutive nodes. */
export interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

export function weigh({ first, weights }: Stencil, valueAt: (node: number) => number): number {
  return weights.reduce((sum, weight, j) => sum + weight * valueAt(first + j), 0);
}

export class Reader {
  /** Only nodes `from` to `to` are read, so that no stencil crosses the kink at a barrier. */
  constructor(
    private readonly mesh: Mesh,
    private readonly points: number,
    readonly from = 0,
    readonly to = mesh.spots.length - 1,
  ) {}

  stencilAt(spot: number): Stencil {
    const x = this.mesh.coordinate.of(spot);
    const [first, points] = this.around(x, this.points);
    return { first, weights: lagrangeWeights(this.mesh.x, first, points, x).map(({ value }) => value) };
  }

  valueAt(values: Float64Array, spot: number): number {
    const x = this.mesh.coordinate.of(spot);
    return lagrangeAt(this.mesh.x, values, ...this.around(x, this.points), x).value;
  }

  /** Three-point differences, or five-point ones for a fourth-order scheme. A one-sided stencil takes one more. */
  derivativesAt(values: Float64Array, node: number): { delta: number; gamma: number } {
    const { x, spots, coordinate } = this.mesh;
    const half = this.points > 4 ? 2 : 1;
    const centred = node - half >= this.from && node + half <= this.to;
    const { slope, curvature } = lagrangeAt(
      x,
      values,
      ...this.around(x[node], 2 * half + (centred ? 1 : 2)),
      x[node],
    );
    const scale = coordinate.slope(spots[node]);
    const delta = slope / scale;
    return { delta, gamma: (curvature - delta * coordinate.bend(spots[node])) / scale ** 2 };
  }

  private around(x: number, wanted: number): [first: number, points: number] {
    const points = Math.min(wanted, this.to - this.from + 1);
    return [stencilStart(this.mesh.x, x, points, this.from, this.to), points];
  }
}
