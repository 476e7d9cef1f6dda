/** How a worksheet function gets its solves done: in place under Node, and on workers in the add-in. */
import type { Outcome } from "../../src/failure";
import type { TaskInput, TaskKind, TaskOutput } from "./tasks";

export interface Engine {
  /**
   * Solves `count` independent inputs. `inputAt` reads one from the cells, and is called once for each
   * index, only when that input is about to be solved, so that reading a large book never blocks the
   * page. It returns null for an element that is blank, which gives null. A refusal that it throws
   * becomes that element's failure.
   */
  map<K extends TaskKind>(
    kind: K,
    count: number,
    inputAt: (index: number) => TaskInput<K> | null,
  ): Promise<(Outcome<TaskOutput<K>> | null)[]>;

  /** Solves one input. A refusal is thrown. */
  one<K extends TaskKind>(kind: K, input: TaskInput<K>): Promise<TaskOutput<K>>;

  /**
   * Like `one`, but calls with the same input share one solve, and a bounded cache keeps its result.
   * `key` stands for an input that is too large to compare.
   */
  shared<K extends TaskKind>(kind: K, input: TaskInput<K>, key?: string): Promise<TaskOutput<K>>;
}
