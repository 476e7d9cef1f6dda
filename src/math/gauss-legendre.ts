export interface QuadraturePoint {
  readonly at: number;
  readonly weight: number;
}

/** Gauss's rule on the interval from 0 to 1, ascending. It is exact for polynomials of degree under 2·count. */
export function gaussLegendre(count: number): QuadraturePoint[] {
  return Array.from({ length: count }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    // Newton's method on Legendre's polynomial, from a start that is right to two digits.
    for (let round = 0; round < 5; round++) {
      let [lower, value] = [1, x];
      for (let n = 2; n <= count; n++)
        [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
      slope = (count * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
