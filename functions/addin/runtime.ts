/** The page's one pool and cache, which the cells and the pane share. */
import { CallError } from "../worksheet/call";
import type { Argument, Table } from "../cells/values";
import { Calculator } from "./calculator";
import { Pool } from "./pool/pool";
import { startWorker } from "./pool/solver";

export { errorAt } from "./cell-errors";

/** Beyond this, the page can't read cells as fast as the workers solve them. */
const MOST_WORKERS = 8;

export const pool = new Pool({
  size: Math.min(globalThis.navigator?.hardwareConcurrency || 2, MOST_WORKERS),
  startWorker,
  loadSolver: () => import(/* webpackChunkName: "solver" */ "./pool/solve"),
});

export const calculator = new Calculator(pool);

export const CANCELLED = new CallError("#N/A", "The calculation was cancelled. Enter the formula again.");

export interface CalculateOptions {
  readonly signal?: AbortSignal;
  /** It counts solves. `total` grows if the function goes on to ask for more. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Calls a worksheet function. It rejects with a CallError, also when `signal` aborts. */
export function calculate(
  name: string,
  args: readonly Argument[],
  { signal, onProgress }: CalculateOptions = {},
): Promise<Table> {
  let abort: () => void;
  return new Promise<Table>((resolve, reject) => {
    if (signal?.aborted) return reject(CANCELLED);
    const cancel = calculator.start(name, args, {
      resolve: (table) => resolve(table.map((row) => [...row])),
      reject,
      progress: onProgress,
    });
    abort = (): void => {
      cancel();
      reject(CANCELLED);
    };
    signal?.addEventListener("abort", abort);
  }).finally(() => signal?.removeEventListener("abort", abort));
}
