/** Runs calls: each in its turn, from the cache if it can be, and else on the pool. */
import type { Outcome } from "../../src/failure";
import { CallError, callFunction } from "../worksheet/call";
import type { Argument, Table } from "../cells/values";
import { callKey } from "./call-key";
import { PoolEngine } from "./pool-engine";
import { type Pool, PoolFault } from "./pool/pool";
import { inTurn } from "./turns";
import { type Cancel, type Listener, WorkCache } from "./work-cache";

/** A refusal is as final as a table, so the cache keeps both. */
type Answer = Table | CallError;

export interface CallListener extends Listener<Table> {
  reject(error: CallError): void;
}

const CALL_CACHE_BYTES = 48e6;
const SHARED_CACHE_BYTES = 48e6;
const [ROW_BYTES, CELL_BYTES] = [48, 16];

function bytesOf(answer: Answer): number {
  if (answer instanceof CallError) return 2 * answer.message.length;
  let bytes = answer.length * (ROW_BYTES + CELL_BYTES * answer[0].length);
  for (const row of answer) {
    for (const cell of row) {
      if (typeof cell !== "number") bytes += 2 * (typeof cell === "string" ? cell : cell.message).length;
    }
  }
  return bytes;
}

export class Calculator {
  private readonly calls: WorkCache<Answer>;
  private readonly sharedSolves = new WorkCache<Outcome<unknown>[]>(
    SHARED_CACHE_BYTES,
    (outcomes) => JSON.stringify(outcomes).length,
  );

  constructor(
    private readonly pool: Pool,
    cacheBytes = CALL_CACHE_BYTES,
  ) {
    this.calls = new WorkCache(cacheBytes, bytesOf);
  }

  /** The listener gets the cache's own table, and must not change it. */
  start(name: string, args: readonly Argument[], listener: CallListener): Cancel {
    let isCancelled = false;
    let cancel: Cancel | undefined;
    inTurn(() => {
      if (isCancelled) return;
      const hearer: Listener<Answer> = {
        resolve: (answer) =>
          answer instanceof CallError ? listener.reject(answer) : listener.resolve(answer),
        reject: listener.reject,
        progress: listener.progress,
      };
      const run = (relay: Listener<Answer>): Cancel => this.run(name, args, relay);
      const key = callKey(name, args);
      cancel = key === undefined ? run(hearer) : this.calls.join(key, hearer, run);
    });
    return () => {
      isCancelled = true;
      cancel?.();
    };
  }

  private run(name: string, args: readonly Argument[], listener: Listener<Answer>): Cancel {
    const engine = new PoolEngine(this.pool, this.sharedSolves, listener);
    let isCancelled = false;
    callFunction(name, args, engine).then(
      (table) => isCancelled || listener.resolve(table),
      (error: CallError) => {
        engine.cancel();
        if (isCancelled) return;
        if (error.cause === undefined) listener.resolve(error);
        else
          listener.reject(
            error.cause instanceof PoolFault ? new CallError("#N/A", error.cause.message) : error,
          );
      },
    );
    return () => {
      isCancelled = true;
      engine.cancel();
    };
  }
}
