/**
 * The (2,2) Padé step: (1 − z/2 + z²/12)·u₁ = (1 + z/2 + z²/12)·u₀ with z = k·M⁻¹A. Fourth order and A-stable,
 * and it does not damp the shortest waves. It is solved as collocation of (M·u)' = (A + M')·u at 0, ½ and 1 of
 * the step (Lobatto IIIA), which is the same formula when M and A are constant and keeps the order when they are not.
 */
import type { Equation, Stepper } from "../equation";
import { CollocationStepper, type CollocationRule } from "../systems/collocation";

/** Row i − 1 holds the weights of M·Yⱼ, and of Fⱼ = k·(A + M')·Yⱼ, in the equation of stage i. */
const ON_VALUES = [
  [-2.5, 2, 0.5],
  [4, -8, 4],
];
const ON_RATES = [
  [-0.5, -1, 0],
  [1, 0, -1],
];

/** Row j holds the weights of the three samples of M in k·M' at sample j. */
const SLOPES = [
  [-3, 4, -1],
  [-1, 0, 1],
  [1, -4, 3],
];

const RULE: CollocationRule = {
  onEdges: [[[0.5, 1]], [[1, 1]]],
  samples: [0, 0.5, 1],
  weights: [0, 0, 1],
  block(i, j, matrices, size) {
    const onRate = ON_RATES[i - 1][j];
    return [
      [onRate * size, matrices[j].stiffness],
      ...matrices.map(
        ({ mass }, l) => [onRate * SLOPES[j][l] + (l === j ? ON_VALUES[i - 1][j] : 0), mass] as const,
      ),
    ];
  },
};

export function pade22Stepper(equation: Equation): Stepper {
  return new CollocationStepper(equation, RULE);
}
