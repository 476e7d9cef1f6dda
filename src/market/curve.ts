/** Continuously compounded rates or yields. Forward rates are flat between and beyond a curve's points. */

export interface ZeroCurve {
  /** Years from today: positive, strictly increasing, at least one. */
  readonly times: readonly number[];
  readonly zeroRates: readonly number[];
  /** Set where it was read from discount factors, so that no basis of quotation applies to it. */
  readonly isContinuous?: true;
}

export type Curve = number | ZeroCurve;

/** The index of the point that ends the stretch holding `time`. The last stretch has no end. */
function stretchAt({ times }: ZeroCurve, time: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The forward rate in force just before `time`. */
export function forwardRate(curve: Curve, time: number): number {
  if (typeof curve === "number") return curve;
  const { times, zeroRates } = curve;
  const i = stretchAt(curve, time);
  if (i === 0) return zeroRates[0];
  return (zeroRates[i] * times[i] - zeroRates[i - 1] * times[i - 1]) / (times[i] - times[i - 1]);
}

/** The integral of the forward rate from today to `time`. */
export function accrued(curve: Curve, time: number): number {
  if (typeof curve === "number") return curve * time;
  const i = stretchAt(curve, time);
  return curve.zeroRates[i] * curve.times[i] + forwardRate(curve, time) * (time - curve.times[i]);
}

export function discount(curve: Curve, time: number): number {
  return Math.exp(-accrued(curve, time));
}

/** The times at which the forward rate can jump. */
export function curveBreaks(curve: Curve): readonly number[] {
  return typeof curve === "number" ? [] : curve.times.slice(0, -1);
}

export function shiftCurve(curve: Curve, shift: number): Curve {
  if (typeof curve === "number") return curve + shift;
  return { times: curve.times, zeroRates: curve.zeroRates.map((rate) => rate + shift) };
}

/** The same forward rates, seen from `elapsed` years on. */
export function curveAfter(curve: Curve, elapsed: number): Curve {
  if (typeof curve === "number") return curve;
  const later = curve.times.filter((time) => time > elapsed + 1e-9);
  if (later.length === 0) return forwardRate(curve, Infinity);
  const past = accrued(curve, elapsed);
  return {
    times: later.map((time) => time - elapsed),
    zeroRates: later.map((time) => (accrued(curve, time) - past) / (time - elapsed)),
  };
}
