/**
 * The (1,2) Padé step: (1 − ⅔z + z²/6)·u₁ = (1 + z/3)·u₀ with z = k·M⁻¹A. Third order and L-stable.
 * It is solved as collocation at ⅓ and 1 of the step (Radau IIA), which is the same formula when A is
 * constant, keeps the order when it is not, and never squares a matrix.
 */
import type { Equation, Stepper } from "../equation";
import { CollocationStepper, parabolaRule } from "../systems/collocation";

const RULE = parabolaRule(
  [1 / 3, 1],
  [
    [-2, 1.5, 0.5],
    [2, -4.5, 2.5],
  ],
  [0, 0, 1],
);

export function pade12Stepper(equation: Equation): Stepper {
  return new CollocationStepper(equation, RULE);
}
