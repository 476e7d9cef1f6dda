/** The engine for Node: it solves on the caller's own thread. */
import { LRUCache } from "lru-cache";
import { type Outcome, toFailure, unwrap } from "../../src/failure";
import type { Engine } from "./engine";
import { runTasks, type TaskInput, type TaskKind, type TaskOutput } from "./tasks";

/** Large enough to keep the SIMD lanes full, and small enough that its requests die young, which is cheap. */
const CHUNK = 512;

/** Each kind has a cache of its own, so that the many moves of a fit do not push out the fit. */
const sharedOutcomes = new Map<TaskKind, LRUCache<string, { outcome: unknown }>>();

function cacheOf(kind: TaskKind): LRUCache<string, { outcome: unknown }> {
  const cache =
    sharedOutcomes.get(kind) ??
    new LRUCache({ max: 128, maxSize: 16_000_000, sizeCalculation: (_, key) => key.length });
  sharedOutcomes.set(kind, cache);
  return cache;
}

function solveChunk<K extends TaskKind>(
  kind: K,
  inputAt: (index: number) => TaskInput<K> | null,
  outcomes: (Outcome<TaskOutput<K>> | null)[],
  start: number,
): void {
  const end = Math.min(start + CHUNK, outcomes.length);
  const inputs: TaskInput<K>[] = [];
  for (let index = start; index < end; index++) {
    try {
      const input = inputAt(index);
      if (input === null) outcomes[index] = null;
      else inputs.push(input);
    } catch (error) {
      outcomes[index] = toFailure(error);
    }
  }
  if (inputs.length === 0) return;
  const solved = runTasks(kind, inputs);
  for (let index = start, next = 0; index < end; index++) {
    if (outcomes[index] === undefined) outcomes[index] = solved[next++];
  }
}

export const inPlaceEngine: Engine = {
  async map<K extends TaskKind>(kind: K, count: number, inputAt: (index: number) => TaskInput<K> | null) {
    const outcomes = new Array<Outcome<TaskOutput<K>> | null>(count);
    for (let start = 0; start < count; start += CHUNK) solveChunk(kind, inputAt, outcomes, start);
    return outcomes;
  },

  async one<K extends TaskKind>(kind: K, input: TaskInput<K>): Promise<TaskOutput<K>> {
    return unwrap(runTasks(kind, [input])[0]);
  },

  async shared<K extends TaskKind>(kind: K, input: TaskInput<K>, name?: string): Promise<TaskOutput<K>> {
    const key = name ?? JSON.stringify(input);
    const entry = cacheOf(kind).get(key) ?? { outcome: runTasks(kind, [input])[0] };
    cacheOf(kind).set(key, entry);
    return unwrap(entry.outcome as Outcome<TaskOutput<K>>);
  },
};
