import { expose } from "comlink";
import { solveBatch } from "./solve";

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

const api = { holdLock, solveBatch };
export type WorkerApi = typeof api;

expose(api);
