/**
 * Rannacher's start: a step taken as two implicit half steps. Two such steps damp the short waves of a kink
 * or a jump, which Crank–Nicolson would carry to the end, and leave the whole march of second order.
 */
import { timeWithin, type Equation, type Step, type Stepper } from "../equation";
import { thetaStepper } from "./theta";

function halves(step: Step): [Step, Step] {
  const middle = timeWithin(step, 0.5);
  const size = step.size / 2;
  return [
    { from: step.from, to: middle, size },
    { from: middle, to: step.to, size },
  ];
}

export function rannacherStepper(equation: Equation): Stepper {
  const implicit = thetaStepper(equation, 1);
  const halfway = new Float64Array(equation.size);
  return {
    advance(step, levels, next) {
      const [first, second] = halves(step);
      implicit.advance(first, levels, halfway);
      implicit.advance(second, [halfway], next);
    },
    transpose(step, levels, next, sink) {
      const [first, second] = halves(step);
      implicit.transpose(second, [halfway.fill(0)], next, sink);
      implicit.transpose(first, levels, halfway, sink);
    },
  };
}
