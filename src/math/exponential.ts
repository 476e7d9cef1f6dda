/** Series that take a fraction of the time of Math.exp and Math.log. Their terms are paired, so that few wait for another. */

/** eˣ: to rounding for |x| up to 0.1, and to 2e-15 up to 0.15. */
export function expOfSmall(x: number): number {
  const x2 = x * x;
  const x4 = x2 * x2;
  const low = 1 / 2 + x * (1 / 6) + x2 * (1 / 24 + x * (1 / 120));
  const high = 1 / 720 + x * (1 / 5040) + x2 * (1 / 40320 + x * (1 / 362880));
  return 1 + (x + x2 * (low + x4 * high));
}

/** ln(a/b) for positive numbers, to rounding. It is quick where they are within 13% of each other. */
export function logOfRatio(a: number, b: number): number {
  const z = (a - b) / (a + b);
  if (!(Math.abs(z) < 0.06)) return Math.log(a / b);
  const z2 = z * z;
  const z4 = z2 * z2;
  return z * (2 + z2 * (2 / 3 + z2 * (2 / 5) + z4 * (2 / 7 + z2 * (2 / 9) + z4 * (2 / 11))));
}
