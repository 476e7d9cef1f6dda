/** A Web Worker, as the page sees it. */
import { wrap } from "comlink";
import type { Outcome } from "../../../src/failure";
import type { TaskKind } from "../../engine/tasks";
import type { WorkerApi } from "./worker";

export interface Solver {
  solve(kind: TaskKind, inputs: readonly unknown[]): Promise<Outcome<unknown>[]>;
  stop(): void;
}

const START_SECONDS = 10;

/** `onDeath` is called if it dies after it has started, and may be called more than once, or after `stop`. */
export function startWorker(onDeath: () => void): Promise<Solver> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(/* webpackChunkName: "worker" */ new URL("./worker.ts", import.meta.url));
    const api = wrap<WorkerApi>(worker);
    let isStarted = false;
    const die = (reason: string): void => {
      clearTimeout(timer);
      worker.terminate();
      if (isStarted) onDeath();
      else reject(new Error(reason));
    };
    const timer = setTimeout(() => die(`no answer in ${START_SECONDS} seconds`), 1000 * START_SECONDS);
    worker.addEventListener("error", ({ message }) => die(message ?? "its script did not load"));
    worker.addEventListener("messageerror", () => die("a message was lost"));
    api.holdLock().then(
      (lock) => {
        clearTimeout(timer);
        isStarted = true;
        // Where the page may not ask for locks, the pool's time limit still catches a silent death.
        if (lock) navigator.locks?.request(lock, onDeath).catch(() => undefined);
        resolve({ solve: (kind, inputs) => api.solveBatch(kind, inputs), stop: () => worker.terminate() });
      },
      (error) => die(String(error)),
    );
  });
}
