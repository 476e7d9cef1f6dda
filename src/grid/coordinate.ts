/** Smooth changes of variable between the spot S and a coordinate x. */

export interface Coordinate {
  of(spot: number): number;
  spotAt(x: number): number;
  /** dS/dx at a spot. */
  slope(spot: number): number;
  /** d²S/dx² at a spot. */
  bend(spot: number): number;
}

export const SPOT: Coordinate = { of: (spot) => spot, spotAt: (x) => x, slope: () => 1, bend: () => 0 };

export const LOG_SPOT: Coordinate = {
  of: Math.log,
  spotAt: Math.exp,
  slope: (spot) => spot,
  bend: (spot) => spot,
};

/** x = asinh(μ(S − centre)). Even steps in x crowd within 1/μ of the centre and grow geometrically beyond. */
export function sinhCoordinate(centre: number, stretch: number): Coordinate {
  return {
    of: (spot) => Math.asinh(stretch * (spot - centre)),
    spotAt: (x) => centre + Math.sinh(x) / stretch,
    slope: (spot) => Math.hypot(1 / stretch, spot - centre),
    bend: (spot) => spot - centre,
  };
}

/** A grid's nodes, and the coordinate in which a scheme differences and interpolates on them. */
export interface Mesh {
  readonly spots: Float64Array;
  readonly x: Float64Array;
  readonly coordinate: Coordinate;
}

export function meshOf(spots: Float64Array, coordinate: Coordinate): Mesh {
  return { spots, x: spots.map((spot) => coordinate.of(spot)), coordinate };
}

/** A node's cell runs between the midpoints in S on either side. At the grid's ends it stops at the node. */
export function cellAround(spots: Float64Array, node: number): [number, number] {
  const below = spots[Math.max(node - 1, 0)];
  const above = spots[Math.min(node + 1, spots.length - 1)];
  return [(below + spots[node]) / 2, (spots[node] + above) / 2];
}
