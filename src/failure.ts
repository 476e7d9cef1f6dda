/** The two ways in which a calculation is refused, as exceptions and as plain data. */

/** The input is wrong. The message names the argument, the value, the rule and the mend. */
export class InputError extends Error {}

/** The input is sound, but no answer exists or none was reached. */
export class NoAnswerError extends Error {}

/** A refusal as plain data, so that it can stand in a list of results and cross to a worker. */
export interface Failure {
  readonly failure: "input" | "no-answer";
  readonly message: string;
}

export type Outcome<T> = T | Failure;

export function isFailure(outcome: unknown): outcome is Failure {
  return typeof outcome === "object" && outcome !== null && "failure" in outcome;
}

/** Turns a caught refusal into data. Any other exception is a bug, and is thrown on. */
export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { failure: "input", message: error.message };
  if (error instanceof NoAnswerError) return { failure: "no-answer", message: error.message };
  throw error;
}

/** The value of an outcome. A failure is thrown as the exception that it came from. */
export function unwrap<T>(outcome: Outcome<T>): T {
  if (!isFailure(outcome)) return outcome;
  throw outcome.failure === "input" ? new InputError(outcome.message) : new NoAnswerError(outcome.message);
}

/** Lifts a function to a list, in which a refusal spoils its own element only. */
export function forEachInput<I, O>(solve: (input: I) => Outcome<O>): (inputs: readonly I[]) => Outcome<O>[] {
  return (inputs) =>
    inputs.map((input) => {
      try {
        return solve(input);
      } catch (error) {
        return toFailure(error);
      }
    });
}

/** A number as a message shows it: at most `digits` significant digits, with no trailing zeros. */
export function show(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}
