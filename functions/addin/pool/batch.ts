import type { Outcome } from "../../../src/failure";

/** A batch mixes calls, so even a fault of our own must spoil one input only. */
export function solveApart<I>(
  solve: (inputs: readonly I[]) => Outcome<unknown>[],
  inputs: readonly I[],
): Outcome<unknown>[] {
  try {
    return solve(inputs);
  } catch (error) {
    if (inputs.length > 1) return inputs.flatMap((input) => solveApart(solve, [input]));
    const message = `The solver failed through a fault of its own (${error}). Please report it, with the arguments.`;
    return [{ failure: "no-answer", message }];
  }
}
