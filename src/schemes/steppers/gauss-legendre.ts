/**
 * The two-stage Gauss–Legendre method: collocation at ½ ∓ √3/6 of the step, and u₁ = u₀ + √3·(Y₂ − Y₁).
 * Fourth order and A-stable. Like Crank–Nicolson, it does not damp the shortest waves.
 */
import type { Equation, Stepper } from "../equation";
import { CollocationStepper, parabolaRule, type EdgeWeights } from "../systems/collocation";

const ROOT_3 = Math.sqrt(3);

/**
 * On an edge the stages are its mean over the step, less and plus its change over 2√3, which is what the method
 * would make of the edge's own slope. Its values at the stages' times would cost two orders under a mass matrix.
 */
function onEdge(sign: -1 | 1): EdgeWeights {
  const change = sign / (2 * ROOT_3);
  return [
    [0, 1 / 6 - change],
    [0.5, 2 / 3],
    [1, 1 / 6 + change],
  ];
}

const RULE = parabolaRule(
  [0.5 - ROOT_3 / 6, 0.5 + ROOT_3 / 6],
  [
    [-2 * ROOT_3, 3, 2 * ROOT_3 - 3],
    [2 * ROOT_3, -2 * ROOT_3 - 3, 3],
  ],
  [1, -ROOT_3, ROOT_3],
);

export function gaussLegendreStepper(equation: Equation): Stepper {
  return new CollocationStepper(equation, { ...RULE, onEdges: [onEdge(-1), onEdge(1)] });
}
