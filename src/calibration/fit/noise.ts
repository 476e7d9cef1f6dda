/**
 * How much the quotes of a surface scatter about their smiles.
 *
 * The fourth divided difference of five neighbouring vols is blind to level, skew and curvature. Along a smile
 * it keeps its sign, and at a kink it changes sign twice. Noise makes it change sign at most steps.
 */
import { differenceWeights } from "../../math/lagrange";
import { median } from "../../math/statistics";
import { positionOf } from "./knots";
import type { ColumnTargets } from "./targets";

const STENCIL = 5;
/** With fewer quotes, the two changes of sign at a kink would be most of the steps. */
const FEWEST_QUOTES = 9;
/** A difference under this share of the vol is not worth missing a quote for: 4 basis points of 20%. */
const LEAST_ZIGZAG = 2e-3;
/** The median size of a normal variable, in standard deviations. */
const MEDIAN_SIZE = 0.6745;

/** Scaled so that independent errors of deviation s give a difference of deviation s. */
function difference(positions: readonly number[], vols: readonly number[]): number {
  const weights = differenceWeights(positions);
  return weights.reduce((sum, weight, i) => sum + weight * vols[i], 0) / Math.hypot(...weights);
}

/** As shares of the vol. Quotes with spreads have none, as the spreads say how far to trust them. */
function differencesOf(column: ColumnTargets): number[] {
  const smile = column.targets.filter(
    ({ expiry, strike }, i, all) =>
      expiry === column.time && (all[i - 1]?.expiry !== expiry || all[i - 1].strike < strike),
  );
  if (column.hasSpreads || smile.length < FEWEST_QUOTES) return [];
  const positions = smile.map(({ strike }) => positionOf(column, strike));
  const vols = smile.map(({ vol }) => vol / column.vol);
  return Array.from({ length: smile.length - STENCIL + 1 }, (_, i) =>
    difference(positions.slice(i, i + STENCIL), vols.slice(i, i + STENCIL)),
  );
}

const isZigzag = (a: number, b: number): boolean =>
  a * b < 0 && Math.min(Math.abs(a), Math.abs(b)) > LEAST_ZIGZAG;

/** For each column, the deviation of its quotes' errors as a share of its vol; 0 unless most of the surface zigzags. */
export function scatterOf(columns: readonly ColumnTargets[]): number[] {
  const differences = columns.map(differencesOf);
  const steps = differences.flatMap((each) => each.slice(1).map((next, i) => isZigzag(each[i], next)));
  if (2 * steps.filter(Boolean).length <= steps.length) return columns.map(() => 0);
  const usual = median(differences.flat().map(Math.abs)) / MEDIAN_SIZE;
  // A clean expiry among noisy ones is still followed.
  return differences.map((each) =>
    each.reduce((most, value) => Math.max(most, Math.min(Math.abs(value), usual)), 0),
  );
}
