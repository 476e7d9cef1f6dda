/**
 * A fitted column in a market that has moved a little. Each of the model's vols is to move as its quote did, and
 * the change δ of the unknowns is to be smooth and small: it minimises
 *
 *   Σ weight·(model's vol − its old one − the quote's move)²  +  δᵀPδ.
 *
 * That is 0 where nothing has moved. So Gauss–Newton steps are Newton's, and their matrix gives the derivatives.
 */
import { forward, type Carry } from "../../market/market";
import { floats } from "../../math/slab";
import type { Quote } from "../quotes";
import type { Solved } from "./column";
import { ColumnModel, endOf, type Evaluation, type Fitted } from "./column-model";
import { copyOf, dampedStep, downhillOf, normalMatrix, penalised, type DampedStep } from "./normal-equations";
import { ramp } from "./ramp";
import type { FittedColumn } from "./request";
import { roughnessMatrix } from "./roughness";
import { presenceOf } from "./targets";

export interface QuotedCarry {
  readonly quotes: readonly Quote[];
  readonly carry: Carry;
}

/** The cost of a change of 1 in an unknown. It holds those that no vol answers to. */
const HOLD = 1e-3;
/** The longest step, as the root of the squared changes. */
const REACH = 3;
const MOST_FURTHER_STEPS = 10;
/** Further steps fade out as they promise to move the vols by less than this share of themselves. */
const WORTHWHILE = 5e-4;

/** P, by rows. */
export function changePenalty({ span, stiffness, unknowns }: FittedColumn): Float64Array {
  const penalty = roughnessMatrix(span, stiffness);
  for (let at = 0; at < penalty.length; at += unknowns.length + 1) penalty[at] += HOLD;
  return penalty;
}

export function followColumn(
  old: FittedColumn,
  from: QuotedCarry,
  to: QuotedCarry,
  time: number,
  before: Fitted | null,
): Solved {
  const { indexes } = old;
  const aims = indexes.map((index) => to.quotes[index]);
  const wanted = indexes.map((index, i) => old.vols[i] + (aims[i].vol - from.quotes[index].vol));
  const weights = indexes.map((index, i) => {
    const [then, now] = [presenceOf(from.quotes[index], from.carry), presenceOf(aims[i], to.carry)];
    return now > 0 ? old.weights[i] * ((2 * now) / (then + now)) : 0;
  });
  const drift = old.frame.drift + Math.log(forward(to.carry, time) / forward(from.carry, old.time));
  const frame = { ...old.frame, drift };
  const model = new ColumnModel(to.carry, aims, time, frame, before);

  const penalty = changePenalty(old);
  const worthwhile = (WORTHWHILE * old.vol) ** 2 * weights.reduce((sum, weight) => sum + weight);
  const unknowns = copyOf(old.unknowns);
  const change = floats(unknowns.length);
  let vols = model.estimate(unknowns, old.corrections);
  let jacobian = model.differentiate().ofVols;
  let matrix = normalMatrix(jacobian, weights);
  const newtonStep = (): DampedStep => {
    const downhill = downhillOf(
      jacobian,
      weights,
      wanted.map((vol, i) => vols[i] - vol),
    );
    return dampedStep(penalised({ matrix, downhill }, penalty, change), 0, REACH);
  };
  const take = ({ step }: DampedStep, share: number): Evaluation => {
    step.forEach((each, j) => (unknowns[j] = old.unknowns[j] + (change[j] += share * each)));
    const evaluation = model.evaluate(unknowns);
    ({ vols } = evaluation);
    return evaluation;
  };

  // Two steps are always taken, on one set of derivatives, so a small move meets no threshold at all.
  take(newtonStep(), 1);
  let at = take(newtonStep(), 1);
  for (let count = 0; count < MOST_FURTHER_STEPS; count++) {
    const share = ramp(Math.log(newtonStep().gain / worthwhile) - count, 0, 4);
    if (!(share > 0)) break;
    jacobian = model.differentiate().ofVols;
    matrix = normalMatrix(jacobian, weights);
    at = take(newtonStep(), share);
  }
  const { end, ...solution } = at;
  const moved = { start: endOf(before), time, frame, weights, unknowns: Array.from(unknowns) };
  return { column: { ...old, ...moved, ...solution }, end };
}
