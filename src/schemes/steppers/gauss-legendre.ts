/**
 * The two-stage Gauss–Legendre method: collocation at ½ ∓ √3/6 of the step, and u₁ = u₀ + √3·(Y₂ − Y₁).
 * Fourth order and A-stable. Like Crank–Nicolson, it does not damp the shortest waves.
 */
import type { Equation, Stepper } from "../equation";
import { CollocationStepper, parabolaRule } from "../systems/collocation";

const ROOT_3 = Math.sqrt(3);

const RULE = parabolaRule(
  [0.5 - ROOT_3 / 6, 0.5 + ROOT_3 / 6],
  [
    [-2 * ROOT_3, 3, 2 * ROOT_3 - 3],
    [2 * ROOT_3, -2 * ROOT_3 - 3, 3],
  ],
  [1, -ROOT_3, ROOT_3],
);

export function gaussLegendreStepper(equation: Equation): Stepper {
  return new CollocationStepper(equation, RULE);
}
