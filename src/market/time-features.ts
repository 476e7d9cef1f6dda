/**
 * Finds what a coarse time grid would step over in a vol formula, such as a day of earnings.
 * Coarse grids that all miss it agree with each other, so refinement alone cannot be trusted to find it.
 */
import { floats } from "../math/slab";
import { mentions, type Formula } from "./formula";
import { volsOverTime } from "./formula-evaluation";
import type { Volatility } from "./volatility";
import { surfaceOf } from "./surface";

const SAMPLES_A_YEAR = 1024;
const MOST_SAMPLES = 16384;
/** The share of the whole variance that a stretch of four steps may get wrong. */
const MISSED_SHARE = 2e-6;

/** Sums and products of t have no narrow features. */
function isPolynomialInTime(formula: Formula): boolean {
  if (typeof formula !== "object" || !mentions(formula, "t")) return true;
  if ("unary" in formula) return formula.unary === "negate" && isPolynomialInTime(formula.of);
  const { binary, left, right } = formula;
  if (binary === "/") return !mentions(right, "t") && isPolynomialInTime(left);
  return "+-*".includes(binary) && isPolynomialInTime(left) && isPolynomialInTime(right);
}

/** Simpson's rule over `values[from..to]`, using every `stride`th of them. */
function simpson(values: Float64Array, from: number, to: number, stride: number): number {
  let sum = 0;
  for (let i = from; i < to; i += 2 * stride)
    sum += values[i] + 4 * values[i + stride] + values[i + 2 * stride];
  return (sum * stride) / 3;
}

/** Ascending times, from the vol alone, that a time grid up to `horizon` must have as nodes. */
export function volBreaks(vol: Volatility, spot: number, horizon: number): readonly number[] {
  if (typeof vol === "number") return [];
  if (vol.kind === "table") return surfaceOf(vol).breaks;
  if (isPolynomialInTime(vol.formula)) return [];

  const count = Math.min(2 ** Math.ceil(Math.log2(Math.max(horizon * SAMPLES_A_YEAR, 256))), MOST_SAMPLES);
  const times = floats(count + 1);
  for (let i = 0; i <= count; i++) times[i] = (horizon * Math.max(i, 1e-3)) / count;
  const variances = volsOverTime(vol, spot, times).map((sigma) => sigma * sigma);
  const allowed = MISSED_SHARE * simpson(variances, 0, count, 1);

  const breaks: number[] = [];
  const split = (from: number, to: number): void => {
    if (to - from <= 2) return;
    const coarse = simpson(variances, from, to, Math.max((to - from) / 8, 2));
    if (!(Math.abs(coarse - simpson(variances, from, to, 1)) > allowed)) return;
    const middle = (from + to) / 2;
    split(from, middle);
    breaks.push(times[middle]);
    split(middle, to);
  };
  split(0, count);
  return breaks;
}
