/** The cheapest way to cover a sold option with the options on either side of it. */

export interface PricePoint {
  readonly strike: number;
  readonly price: number;
}

export function lineThrough(left: PricePoint, right: PricePoint, strike: number): number {
  return left.price + ((right.price - left.price) * (strike - left.strike)) / (right.strike - left.strike);
}

/** The indices of the points on the lower convex hull. Strikes strictly increase. */
function lowerHull(points: readonly PricePoint[]): number[] {
  const hull: number[] = [];
  points.forEach((point, i) => {
    while (hull.length >= 2) {
      const last = points[hull[hull.length - 1]];
      if (last.price <= lineThrough(points[hull[hull.length - 2]], point, last.strike)) break;
      hull.pop();
    }
    hull.push(i);
  });
  return hull;
}

/** For each point above the hull, its index and those of the hull's points on either side. */
export function coveredPoints(
  points: readonly PricePoint[],
): [left: number, middle: number, right: number][] {
  const hull = lowerHull(points);
  return hull
    .slice(1)
    .flatMap((right, i) =>
      Array.from({ length: right - hull[i] - 1 }, (_, j): [number, number, number] => [
        hull[i],
        hull[i] + 1 + j,
        right,
      ]),
    );
}
