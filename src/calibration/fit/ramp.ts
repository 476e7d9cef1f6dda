/** What stands in the fit for every threshold: 0 up to `from`, 1 beyond `to`, with two continuous derivatives. */
export function ramp(value: number, from: number, to: number): number {
  const x = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return x * x * x * (10 + x * (6 * x - 15));
}
