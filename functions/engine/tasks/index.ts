/** Every kind of solve that a worksheet function can ask for. Each takes a batch of plain inputs. */
import type { Failure, Outcome } from "../../../src/failure";
import { chainTasks } from "./chains";
import { contractTasks } from "./contracts";
import { deltaTasks } from "./deltas";
import { schemeTasks } from "./schemes";
import { surfaceTasks } from "./surfaces";

const TASKS = { ...contractTasks, ...schemeTasks, ...surfaceTasks, ...chainTasks, ...deltaTasks };

export type TaskKind = keyof typeof TASKS;
export type TaskInput<K extends TaskKind> = Parameters<(typeof TASKS)[K]>[0][number];
export type TaskOutput<K extends TaskKind> = Exclude<ReturnType<(typeof TASKS)[K]>[number], Failure>;

export function runTasks<K extends TaskKind>(
  kind: K,
  inputs: readonly TaskInput<K>[],
): Outcome<TaskOutput<K>>[] {
  const run = TASKS[kind] as (inputs: readonly TaskInput<K>[]) => Outcome<TaskOutput<K>>[];
  return run(inputs);
}
