/** Every kind of solve. A worker loads this when it first needs more than an option's, and the page only if it has no workers. */
import type { Outcome } from "../../../src/failure";
import { runTasks, type TaskInput, type TaskKind } from "../../engine/tasks";
import { solveApart } from "./batch";

export function solveBatch(kind: TaskKind, inputs: readonly unknown[]): Outcome<unknown>[] {
  return solveApart((some) => runTasks(kind, some), inputs as TaskInput<TaskKind>[]);
}
