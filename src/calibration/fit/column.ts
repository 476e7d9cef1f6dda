/**
 * Fits one column. It starts stiff and loosens by steps, each from the fit before, which keeps the descent
 * out of spiky minima. Left to itself it stops at the first fit that is close enough to the quotes. Where
 * noise or arbitrage leaves none that is, it weighs closeness against wiggles, by how noisy the quotes are.
 */
import type { Carry } from "../../market/market";
import { median } from "../../math/statistics";
import { countBelow } from "../../math/search";
import { ColumnModel, type Fitted } from "./column-model";
import { Descent, type Problem, type Trial } from "./descent";
import { positionOf } from "./knots";
import type { ColumnTargets } from "./targets";

/** A table's cell of 5 or more would be refused as a mistyped percentage. */
export const HIGHEST_VOL = 4.99;
/** The bounds on σ, as multiples of the column's lowest and highest quoted vols. */
const LOWEST_SHARE = 0.1;
const HIGHEST_MULTIPLE = 10;

const SMOOTHNESS_STEPS = [1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 5e-5];
/** A column is flat at this smoothness already, and more would only lose the solve its digits. */
const STIFFEST = 30;
const FLAT = 1e-8;
/** The misfit of errors that are a third of their slack. */
const CLOSE_ENOUGH = 0.1;
/** A fit is tried again from a loose start if its errors are a tenth of the knee. */
const STUCK = 0.01;
const LOOSE_STEPS = 4;
/** The step whose fit follows a smile but not its noise. */
const NOISE_STEP = 3;
/** At this noise, as a share of the vol, a unit of wiggle must pay for itself with a misfit e times smaller. */
const TELLING_NOISE = 6e-3;
/** A looser fit must score better by this much: about 5% of the errors. */
const WORTH_LOOSENING = 0.11;
/** A smile with a few free shapes takes up some of the noise, and a stiffer one than leaves this share is biased. */
const NOISE_LEFT = 0.5;

export interface Smoothing {
  /** The caller's; null to choose it. */
  readonly smoothness: number | null;
  /** The deviation of the quotes' errors, as a share of the vol; 0 where they show none. */
  readonly scatter: number;
}

/** Near the money a local vol has twice the skew of the implied vol. The median passes over a stray quote. */
function firstGuess({ targets, vol }: ColumnTargets, knots: readonly number[]): number[] {
  const byStrike = [...targets].sort((a, b) => a.strike - b.strike);
  const strikes = byStrike.map(({ strike }) => strike);
  return knots.map((level) => {
    const from = Math.max(Math.min(countBelow(strikes, level) - 1, strikes.length - 3), 0);
    return median(byStrike.slice(from, from + 3).map((target) => target.vol)) ** 2 / vol;
  });
}

function problemOf(column: ColumnTargets, knots: readonly number[]): Problem {
  const vols = column.targets.map(({ vol }) => vol).sort((a, b) => a - b);
  return {
    column,
    positions: knots.map((level) => positionOf(column, level)),
    lowest: Math.log(LOWEST_SHARE * vols[0]),
    highest: Math.log(Math.min(HIGHEST_MULTIPLE * vols[vols.length - 1], HIGHEST_VOL)),
  };
}

/** Descends through `steps` in turn, and gives the fit at each, up to the first that is `enough`. */
function descend(descent: Descent, steps: readonly number[], enough: number): Trial[] {
  const fits: Trial[] = [];
  for (const step of steps) {
    fits.push(descent.settle(step));
    if (descent.current.misfit <= enough) break;
  }
  return fits;
}

/** The mean square of the slope of ln σ. */
function wiggle(positions: readonly number[], logVols: Float64Array): number {
  let sum = 0;
  for (let j = 1; j < positions.length; j++)
    sum += (logVols[j] - logVols[j - 1]) ** 2 / (positions[j] - positions[j - 1]);
  return sum === 0 ? 0 : sum / (positions[positions.length - 1] - positions[0]);
}

/** Picks among fits that run from stiff to loose. */
function balance({ column, positions }: Problem, fits: readonly Trial[]): Trial {
  const { vols } = fits[Math.min(NOISE_STEP, fits.length - 1)];
  const noise = median(column.targets.map(({ vol }, i) => Math.abs(vols[i] - vol))) / column.vol;
  const scores = fits.map(
    ({ misfit, logVols }) =>
      Math.log(misfit + CLOSE_ENOUGH) + (noise / TELLING_NOISE) ** 2 * wiggle(positions, logVols),
  );
  const best = Math.min(...scores);
  return fits[scores.findIndex((score) => score <= best + WORTH_LOOSENING)];
}

function stepsDownTo(smoothness: number | null): number[] {
  if (smoothness === null) return SMOOTHNESS_STEPS;
  return [...SMOOTHNESS_STEPS.filter((step) => step > smoothness), Math.min(smoothness, STIFFEST)];
}

function closest(fits: readonly Trial[]): Trial {
  return fits[fits.length - 1];
}

/** A fit that is much closer than the quotes' scatter has taken on their noise. */
function enoughFor({ targets, vol }: ColumnTargets, scatter: number): number {
  const slack = median(targets.map((target) => target.slack));
  return Math.max(CLOSE_ENOUGH, NOISE_LEFT * ((scatter * vol) / slack) ** 2);
}

export function fitColumn(
  carry: Carry,
  column: ColumnTargets,
  knots: readonly number[],
  before: Fitted | null,
  { smoothness, scatter }: Smoothing,
): Trial {
  const problem = problemOf(column, knots);
  const guess = Float64Array.from(firstGuess(column, knots), (vol) =>
    Math.min(Math.log(vol), problem.highest),
  );
  const descentFrom = (logVols: Float64Array): Descent =>
    new Descent(problem, new ColumnModel(carry, column, knots, before, logVols), logVols);
  const start = descentFrom(guess);
  // Nothing is smoother than flat, and a descent from there would only fit the grid's own error.
  if (start.current.misfit <= CLOSE_ENOUGH && wiggle(problem.positions, guess) < FLAT) return start.current;

  const enough = enoughFor(column, scatter);
  // The grid is laid out again once a first fit has shown where the vols lie.
  const fitsAlong = (first: Descent, steps: readonly number[]): Trial[] =>
    descend(descentFrom(first.settle(steps[0]).logVols), steps, smoothness === null ? enough : 0);
  const steps = stepsDownTo(smoothness);
  const fits = fitsAlong(start, steps);
  // A stiff start can drive a wing so high that its prices no longer answer to it. A loose one does not.
  if (
    closest(fits).misfit > Math.max(STUCK * column.knee ** 2, smoothness === null ? enough : CLOSE_ENOUGH)
  ) {
    const loose = fitsAlong(descentFrom(guess), steps.slice(-LOOSE_STEPS));
    if (closest(loose).misfit < closest(fits).misfit / 2) fits.push(...loose);
  }
  return smoothness === null ? balance(problem, fits) : closest(fits);
}
