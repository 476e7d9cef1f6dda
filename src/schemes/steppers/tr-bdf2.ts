/**
 * TR-BDF2: a trapezoidal stage over γk, then BDF2 to the end of the step. Second order and L-stable.
 *
 *   (M − w·A)·y = (M + w·A)·u₀,   (M − w·A)·u₁ = M·(c·y − (c − 1)·u₀),   w = γk/2,   c = 1/(γ(2 − γ))
 *
 * With γ = 2 − √2, and A taken at the middle of the step, both stages solve with one matrix.
 */
import { timeWithin, type Equation, type Step, type Stepper } from "../equation";
import { Combination, ImplicitStage } from "../systems/stage";
import type { Band } from "../../math/band";

const GAMMA = 2 - Math.SQRT2;
const STAGE_WEIGHT = 1 / (GAMMA * (2 - GAMMA));

function extrapolate(known: Float64Array, stage: Float64Array): void {
  const weight = STAGE_WEIGHT;
  for (let i = 0, size = stage.length; i < size; i++) stage[i] = weight * stage[i] + (1 - weight) * known[i];
}

export function trBdf2Stepper(equation: Equation): Stepper {
  const explicit = new Combination(equation);
  const implicit = new ImplicitStage(equation);
  const stage = new Float64Array(equation.size);
  /** Returns M. */
  const prepare = (step: Step): Band => {
    const matrices = equation.matricesAt(timeWithin(step, 0.5));
    explicit.set(matrices, (GAMMA * step.size) / 2);
    implicit.set(matrices, (GAMMA * step.size) / 2);
    return matrices.mass;
  };
  return {
    advance(step, [known], next) {
      const mass = prepare(step);
      implicit.solve(timeWithin(step, GAMMA), explicit.matrix, known, stage);
      extrapolate(known, stage);
      implicit.solve(step.to, mass, stage, next);
    },
    transpose(step, [known], next, sink) {
      const mass = prepare(step);
      implicit.transpose(step.to, next, sink);
      mass.addTransposedProduct(1 - STAGE_WEIGHT, next, known);
      mass.addTransposedProduct(STAGE_WEIGHT, next, stage.fill(0));
      implicit.transpose(timeWithin(step, GAMMA), stage, sink);
      explicit.matrix.addTransposedProduct(1, stage, known);
    },
  };
}
