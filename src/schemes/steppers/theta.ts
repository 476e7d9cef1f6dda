/**
 * The θ-method: (M − θk·A)·u₁ = (M + (1 − θ)k·A)·u₀. θ = 0 is explicit, 1 is implicit, and ½ is Crank–Nicolson,
 * the only one of second order. Both sides take A at one time, θ of the way from the later date to the
 * earlier, so a roll forward meets the same matrices as a roll back.
 */
import type { Equation, Matrices, Step, Stepper } from "../equation";
import { Combination, ImplicitStage } from "../systems/stage";

export function thetaStepper(equation: Equation, theta: number): Stepper {
  const explicit = new Combination(equation);
  const implicit = new ImplicitStage(equation);
  const prepare = ({ from, to, size }: Step): void => {
    const matrices = equation.matricesAt((1 - theta) * Math.max(from, to) + theta * Math.min(from, to));
    explicit.set(matrices, (1 - theta) * size);
    implicit.set(matrices, theta * size);
  };
  return {
    advance(step, [known], next) {
      prepare(step);
      implicit.solve(step.to, explicit.matrix, known, next);
    },
    transpose(step, [known], next, sink) {
      prepare(step);
      implicit.transpose(step.to, next, sink);
      explicit.matrix.addTransposedProduct(1, next, known);
    },
  };
}

/**
 * The steps a year below which a θ under ½ amplifies some Fourier mode, for a three-point A and M = I.
 * The shortest wave needs (1 − 2θ)k·(2a/h² + r) ≤ 1, and the longest (1 − 2θ)k·b² ≤ 2a.
 */
export function stableStepsPerYear({ stiffness }: Matrices, theta: number): number {
  const [lower, middle, upper] = stiffness.diagonals;
  let fastest = 0;
  for (let i = 0; i < middle.length; i++) {
    const skew = upper[i] - lower[i];
    const opposed = lower[i] * upper[i] < 0;
    fastest = Math.max(fastest, Math.abs(middle[i]), opposed ? skew ** 2 / Math.abs(lower[i] + upper[i]) : 0);
  }
  return (1 - 2 * theta) * fastest;
}
