/**
 * How much the quotes of a surface scatter about their smiles.
 *
 * The fourth divided difference of five neighbouring vols is blind to level, skew and curvature. Along a smile
 * it keeps its sign, and at a kink it changes sign twice. Noise makes it change sign at most steps.
 */
import { differenceWeights } from "../../math/lagrange";
import { ramp } from "./ramp";
import { positionOf, type ColumnTargets } from "./targets";

const STENCIL = 5;
/** With fewer quotes, the two changes of sign at a kink would be most of the steps. */
const FEWEST_QUOTES = 9;
/** A difference under this share of the vol is not worth missing a quote for: 4 basis points of 20%. */
const LEAST_ZIGZAG = 2e-3;
/** Quotes count as noisy as this share of their steps zigzag. The S&P 500 of 1995 has 0.52, and pure noise 0.6 to 0.8. */
const MOST_STEPS = [0.54, 0.62] as const;
/** The mean root of a normal variable's size, in standard deviations. Roots keep a stray quote from counting for much. */
const MEAN_ROOT = 0.822;

interface Difference {
  /** As a share of the vol, and scaled so that independent errors of deviation s give it a deviation of s. */
  readonly value: number;
  readonly presence: number;
}

/** Quotes with spreads have none, as the spreads say how far to trust them. */
function differencesOf(column: ColumnTargets | null): Difference[] {
  if (column === null) return [];
  const smile = column.targets.filter(
    ({ expiry, strike }, i, all) =>
      expiry === column.time && (all[i - 1]?.expiry !== expiry || all[i - 1].strike < strike),
  );
  if (column.hasSpreads) return [];
  return smile.slice(STENCIL - 1).map((_, first) => {
    const five = smile.slice(first, first + STENCIL);
    const weights = differenceWeights(five.map(({ strike }) => positionOf(column, strike)));
    const sum = weights.reduce((total, weight, i) => total + weight * five[i].vol, 0);
    return {
      value: sum / Math.hypot(...weights) / column.vol,
      presence: five.reduce((product, { presence }) => product * presence, 1),
    };
  });
}

function meanOf(terms: readonly Difference[]): number {
  const total = terms.reduce((sum, { presence }) => sum + presence, 0);
  return terms.reduce((sum, { value, presence }) => sum + presence * value, 0) / Math.hypot(total, 0.1);
}

/** For each step from a difference to the next, 1 if it zigzags. A smile with few quotes has no say. */
function zigzags(differences: readonly Difference[]): Difference[] {
  const count = differences.reduce((sum, { presence }) => sum + presence, STENCIL - 1);
  const say = ramp(count, FEWEST_QUOTES - 1, FEWEST_QUOTES);
  return differences.slice(1).map((next, i) => {
    const { value, presence } = differences[i];
    const size = value * next.value < 0 ? Math.min(Math.abs(value), Math.abs(next.value)) : 0;
    return { value: ramp(size / LEAST_ZIGZAG, 0.8, 1.2), presence: say * presence * next.presence };
  });
}

/** For each column, the deviation of its quotes' errors as a share of its vol; 0 unless most of the surface zigzags. */
export function scatterOf(columns: readonly (ColumnTargets | null)[]): number[] {
  const differences = columns.map(differencesOf);
  const noisy = ramp(meanOf(differences.flatMap(zigzags)), ...MOST_STEPS);
  const roots = differences
    .flat()
    .map(({ value, presence }) => ({ value: Math.sqrt(Math.abs(value)), presence }));
  const usual = (meanOf(roots) / MEAN_ROOT) ** 2;
  // A clean expiry among noisy ones is still followed.
  return differences.map(
    (each) =>
      noisy *
      each.reduce(
        (most, { value, presence }) => Math.max(most, Math.min(presence * Math.abs(value), usual)),
        0,
      ),
  );
}
