/**
 * Fits one column, by damped Gauss–Newton steps on
 *
 *   Σ weight·(error/slack)²  +  stiffness·θᵀRθ  +  the restraint,
 *
 * where θ is ln σ at the knots and R the roughness. No step is tried and refused, and no test picks between
 * fits: each step is a continuous function of the one before, and so the result is one of the market.
 *
 * The first steps adapt the objective. They start stiff and loosen, which keeps the descent out of spiky minima,
 * and they take weight from quotes that stay far off. The rest converge on the objective that those leave.
 */
import type { Carry } from "../../market/market";
import { logVolBend, volsOf } from "./bounds";
import { ColumnModel, endOf, type Fitted } from "./column-model";
import { knotsInReach } from "./knots";
import {
  bestStep,
  dampedStep,
  downhillOf,
  gainOf,
  normalMatrix,
  penalised,
  type Quadratic,
} from "./normal-equations";
import { ramp } from "./ramp";
import type { FittedColumn, Frame } from "./request";
import { Restraint } from "./restraint";
import { roughnessByWeight, spanOf } from "./roughness";
import { chooseStiffness, STIFFEST_DEFAULT, stiffnessOf, UNCHOSEN } from "./stiffness";
import type { ColumnTargets } from "./targets";

export interface Smoothing {
  /** The caller's; null to choose it. */
  readonly smoothness: number | null;
  /** The deviation of the quotes' errors, as a share of the vol; 0 where they show none. */
  readonly scatter: number;
}

export interface Solved {
  readonly column: FittedColumn;
  readonly end: Fitted;
}

/** A column has one time step, and its share of these by its share of the time so far. */
const TIME_STEPS = 7.3;
const ADAPTING_STEPS = 9;
const MOST_STEPS = 30;
/** The grid is laid out again after this step, which has shown where the vols lie. */
const LAYING_STEP = 4;
/** Each adapting step may be this many times less smooth than the one before. */
const LOOSENING = 3.5;
/** A column is flat at this smoothness already, and more would only lose the solve its digits. */
const STIFFEST = 30;
const LEAST_DAMPING = 1e-3;
/** The longest step, as the root of the squared changes of ln σ. */
const REACH = 1.5;
/** Steps fade out as their gain falls to this share of the misfit, which doubles with each. */
const WORTHWHILE = 1e-8;
/** The error, in slacks, beyond which a quote counts for less and less. */
const SPREAD_KNEE = 1;
const PLAIN_KNEE = 50;

/** Cauchy's weights. Where most quotes are missed the knee widens, as none of them is then the odd one out. */
function robustWeights({ targets, hasSpreads }: ColumnTargets, errors: readonly number[]): number[] {
  const knee = hasSpreads ? SPREAD_KNEE : PLAIN_KNEE;
  const meanRoot = targets.reduce(
    (sum, { weight, slack }, i) =>
      sum + weight * Math.sqrt(Math.sqrt((errors[i] / slack) ** 2 + (knee / 10) ** 2)),
    0,
  );
  const squaredKnee = knee * knee + meanRoot ** 4;
  return targets.map(({ weight, slack }, i) => weight / (slack * slack + errors[i] ** 2 / squaredKnee));
}

/** 0 for flat quotes that the first guess meets, where a descent would only fit the grid's own error; else 1. */
function needOfFitting({ targets, vol }: ColumnTargets, vols: readonly number[]): number {
  const squares = targets.reduce(
    (sum, target, i) =>
      sum + target.weight * ((target.vol - vol) ** 2 + target.presence ** 256 * (vols[i] - vol) ** 2),
    0,
  );
  return ramp(Math.sqrt(squares) / vol, 1.5e-4, 1e-3);
}

export function fitColumn(
  carry: Carry,
  column: ColumnTargets,
  allKnots: readonly number[],
  before: Fitted | null,
  { smoothness, scatter }: Smoothing,
): Solved {
  const { targets, time, vol } = column;
  const start = endOf(before);
  const knots = knotsInReach(
    allKnots,
    targets.map(({ strike }) => strike),
  );
  const span = spanOf(column, knots);
  const roughness = roughnessByWeight(span);
  const restraint = new Restraint(column, knots, span);
  const { bounds, firstGuess: unknowns } = restraint;
  const steps = Math.ceil(1 + TIME_STEPS * (1 - start / time));
  const layOut = (): Frame => ({
    knots,
    bounds,
    steps,
    drift: 0,
    layout: { levels: knots, vols: volsOf(unknowns, bounds) },
  });
  let frame = layOut();
  let model = new ColumnModel(carry, targets, time, frame, before);
  let at = model.evaluate(unknowns);
  let { vols } = at;
  const need = needOfFitting(column, at.vols);

  let weights: number[] = [];
  let adaptedMisfit = 0;
  const given = stiffnessOf(column, Math.min(smoothness ?? 0, STIFFEST));
  let stiffness = smoothness === null ? UNCHOSEN : { own: given, ofChange: given };
  for (let count = 0; count < MOST_STEPS; count++) {
    const adapts = count < ADAPTING_STEPS;
    const errors = targets.map((target, i) => vols[i] - target.vol);
    if (adapts) weights = robustWeights(column, errors);
    if (need === 0) break;
    const misfit = errors.reduce((sum, error, i) => sum + weights[i] * error * error, 0);
    if (adapts) adaptedMisfit = misfit;
    const { ofVols } = model.differentiate();
    const misses = { matrix: normalMatrix(ofVols, weights), downhill: downhillOf(ofVols, weights, errors) };
    const restrained = restraint.added(misses, unknowns, adaptedMisfit);
    const objective = (weight: number): Quadratic => penalised(restrained, roughness(weight), unknowns);
    if (adapts && count > 0 && count % 2 === 0 && smoothness === null)
      stiffness = chooseStiffness(
        column,
        scatter,
        (weight) => misfit - gainOf(misses, bestStep(objective(weight), LEAST_DAMPING + misfit / 50)),
      );

    const early = count < ADAPTING_STEPS - 1 ? stiffnessOf(column, STIFFEST_DEFAULT / LOOSENING ** count) : 0;
    const whole = objective(stiffness.own + early);
    // Gauss and Newton leave out how the vols bend in each unknown, which is about as much as they slope.
    misses.downhill.forEach(
      (pull, j) =>
        (whole.matrix[j * knots.length + j] += (1 + logVolBend(unknowns[j], bounds)) * Math.abs(pull)),
    );
    const { step, gain } = dampedStep(whole, LEAST_DAMPING, REACH);
    const worthwhile = WORTHWHILE * (1 + misfit) * 2 ** (count - ADAPTING_STEPS);
    const share = adapts ? 1 : ramp(Math.log(gain / worthwhile), 0, 3);
    if (!(share > 0)) break;
    step.forEach((change, j) => (unknowns[j] += need * share * change));
    if (count === LAYING_STEP) model = new ColumnModel(carry, targets, time, (frame = layOut()), before);
    const isRough = count < ADAPTING_STEPS - 1 && count !== LAYING_STEP;
    vols = isRough ? model.estimate(unknowns, at.corrections) : (at = model.evaluate(unknowns)).vols;
  }

  const indexes = targets.map(({ index }) => index);
  const { end, ...solution } = at;
  const fitted = {
    start,
    time,
    vol,
    frame,
    span,
    stiffness: stiffness.ofChange,
    indexes,
    weights,
    unknowns: Array.from(unknowns),
  };
  return { column: { ...fitted, ...solution }, end };
}
