import { expose } from "comlink";
import type { Outcome } from "../../../src/failure";
import type { TaskKind } from "../../engine/tasks";
import { contractTasks } from "../../engine/tasks/contracts";
import { solveApart } from "./batch";

/**
 * Takes a lock for as long as this worker lives, and gives its name, or null where there are no locks.
 * No event tells a page that its worker was closed, but the lock's release does.
 */
function holdLock(): Promise<string | null> {
  return new Promise<string>((resolve, reject) => {
    const name = `strikegrid-worker-${crypto.randomUUID()}`;
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(reject);
  }).catch(() => null);
}

/** The code for chains, fits and grids is as large again as an option's, so a first price does not wait for it. */
async function loadRest(): Promise<typeof import("./solve")> {
  try {
    return await import(/* webpackChunkName: "surfaces" */ "./solve");
  } catch {
    throw new Error("its code did not load, so check the connection");
  }
}

async function solveBatch(kind: TaskKind, inputs: readonly unknown[]): Promise<Outcome<unknown>[]> {
  if (kind in contractTasks)
    return solveApart<never>(contractTasks[kind as keyof typeof contractTasks], inputs as never[]);
  return (await loadRest()).solveBatch(kind, inputs);
}

const api = { holdLock, solveBatch };
export type WorkerApi = typeof api;

expose(api);
