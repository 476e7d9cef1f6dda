/**
 * The backward differentiation formulas of order p = 2, 3 and 4: (M − βk·A)·u₁ = M·Σ αⱼ·u₋ⱼ over the last p levels,
 * which must be evenly spaced. All damp short waves. Only BDF2 is stable for every drift.
 */
import type { Band } from "../../math/band";
import type { Equation, Step, Stepper } from "../equation";
import { ImplicitStage } from "../systems/stage";

const FORMULAS = {
  2: { beta: 2 / 3, alphas: [4 / 3, -1 / 3] },
  3: { beta: 6 / 11, alphas: [18 / 11, -9 / 11, 2 / 11] },
  4: { beta: 12 / 25, alphas: [48 / 25, -36 / 25, 16 / 25, -3 / 25] },
};

function addMultiple(factor: number, source: Float64Array, target: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

export function bdfStepper(equation: Equation, order: keyof typeof FORMULAS): Stepper {
  const { beta, alphas } = FORMULAS[order];
  const implicit = new ImplicitStage(equation);
  const history = new Float64Array(equation.size);
  /** Returns M. */
  const prepare = (step: Step): Band => {
    const matrices = equation.matricesAt(step.to);
    implicit.set(matrices, beta * step.size);
    return matrices.mass;
  };
  return {
    advance(step, levels, next) {
      history.fill(0);
      alphas.forEach((alpha, j) => addMultiple(alpha, levels[j], history));
      implicit.solve(step.to, prepare(step), history, next);
    },
    transpose(step, levels, next, sink) {
      const mass = prepare(step);
      implicit.transpose(step.to, next, sink);
      alphas.forEach((alpha, j) => mass.addTransposedProduct(alpha, next, levels[j]));
    },
  };
}
