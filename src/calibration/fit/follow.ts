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
import { ColumnModel, endOf, type Fitted } from "./column-model";
import { copyOf, dampedStep, downhillOf, normalMatrix, penalised } from "./normal-equations";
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
const REACH = 3;
/** These steps are always taken, on one set of derivatives, so a small move meets no test at all. */
const SURE_STEPS = 2;
const MOST_STEPS = 12;
/** Further steps fade out as they promise to move the vols by less than this share of themselves. */
const WORTHWHILE = 2e-4;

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
  let at = model.evaluate(unknowns);
  let jacobian = model.differentiate().ofVols;
  let matrix = normalMatrix(jacobian, weights);
  const newtonStep = (): ReturnType<typeof dampedStep> => {
    const errors = wanted.map((vol, i) => at.vols[i] - vol);
    return dampedStep(
      penalised({ matrix, downhill: downhillOf(jacobian, weights, errors) }, penalty, change),
      0,
      REACH,
    );
  };
  for (let count = 0; count < MOST_STEPS; count++) {
    let { step, gain } = newtonStep();
    let share = 1;
    if (count >= SURE_STEPS) {
      share = ramp(Math.log(gain / worthwhile) - (count - SURE_STEPS), 0, 4);
      if (!(share > 0)) break;
      jacobian = model.differentiate().ofVols;
      matrix = normalMatrix(jacobian, weights);
      ({ step, gain } = newtonStep());
    }
    step.forEach((each, j) => (unknowns[j] = old.unknowns[j] + (change[j] += share * each)));
    at = model.evaluate(unknowns);
  }
  const solution = { unknowns: Array.from(unknowns), vols: Array.from(at.vols) };
  return { column: { ...old, start: endOf(before), time, frame, weights, ...solution }, end: at.end };
}
