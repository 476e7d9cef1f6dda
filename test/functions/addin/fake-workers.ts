import { setImmediate } from "node:timers/promises";
import { Calculator } from "../../../functions/addin/calculator";
import { Pool } from "../../../functions/addin/pool/pool";
import { solveBatch } from "../../../functions/addin/pool/solve";
import type { Argument, Table } from "../../../functions/cells/values";

export interface FakeBatch {
  readonly kind: string;
  readonly inputs: readonly unknown[];
  state: "running" | "done" | "stopped";
  finish(): void;
  die(): void;
}

/**
 * The add-in's calculator on workers that run the real solvers on this thread. A batch for which `holds`
 * is true runs until the test finishes it.
 */
export function fakeWorkers({
  size = 2,
  holds = (_: FakeBatch) => false,
  cacheBytes = 48e6,
  starts = true,
} = {}) {
  const batches: FakeBatch[] = [];
  const living = new Set<object>();
  const pool = new Pool({
    size,
    loadSolver: async () => ({ solveBatch }),
    async startWorker(die) {
      if (!starts) throw new Error("no workers here");
      let batch: FakeBatch | undefined;
      const worker = {
        solve: (kind, inputs) =>
          new Promise<unknown[]>((resolve) => {
            const finish = () => {
              if (batch.state === "stopped") return;
              batch.state = "done";
              resolve(solveBatch(kind, structuredClone(inputs)));
            };
            batch = { kind, inputs, state: "running", finish, die };
            batches.push(batch);
            if (!holds(batch)) void setImmediate().then(finish);
          }),
        stop() {
          if (batch?.state === "running") batch.state = "stopped";
          living.delete(worker);
        },
      };
      living.add(worker);
      return worker;
    },
  });
  const calculator = new Calculator(pool, cacheBytes);
  const start = (name: string, ...args: Argument[]) => {
    const progress: number[][] = [];
    let cancel: () => void;
    const result = new Promise<Table>((resolve, reject) => {
      cancel = calculator.start(name, args, {
        resolve,
        reject,
        progress: (...counts) => progress.push(counts),
      });
    });
    return { result, cancel, progress };
  };
  return {
    batches,
    living,
    start,
    call: (name: string, ...args: Argument[]) => start(name, ...args).result,
    running: () => batches.filter(({ state }) => state === "running"),
    solved: () => batches.flatMap(({ inputs }) => inputs).length,
  };
}

/** Waits on the event loop alone, so it works under fake timers. */
export async function until(condition: () => unknown) {
  while (!condition()) await setImmediate();
}
