/** What a worker does. The page loads it only if it has no workers. */
import type { Outcome } from "../../../src/failure";
import { runTasks, type TaskInput, type TaskKind } from "../../engine/tasks";

/** A batch mixes calls, so even a fault of our own must spoil one input only. */
export function solveBatch(kind: TaskKind, inputs: readonly unknown[]): Outcome<unknown>[] {
  try {
    return runTasks(kind, inputs as TaskInput<TaskKind>[]);
  } catch (error) {
    if (inputs.length > 1) return inputs.flatMap((input) => solveBatch(kind, [input]));
    const message = `The solver failed through a fault of its own (${error}). Please report it, with the arguments.`;
    return [{ failure: "no-answer", message }];
  }
}
