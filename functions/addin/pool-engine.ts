/** The engine of one call in the add-in. It solves on the pool, and can be cancelled. */
import { type Outcome, unwrap } from "../../src/failure";
import type { Engine } from "../engine/engine";
import type { TaskInput, TaskKind, TaskOutput } from "../engine/tasks";
import { Job } from "./pool/job";
import type { Pool } from "./pool/pool";
import type { Cancel, Listener, WorkCache } from "./work-cache";

type Outcomes = Outcome<unknown>[];

export class PoolEngine implements Engine {
  /** null once it is cancelled. */
  private cancels: Cancel[] | null = [];
  private done = 0;
  private total = 0;

  constructor(
    private readonly pool: Pool,
    private readonly sharedSolves: WorkCache<Outcomes>,
    private readonly listener: Pick<Listener<never>, "progress">,
  ) {}

  map<K extends TaskKind>(
    kind: K,
    count: number,
    inputAt: (index: number) => TaskInput<K> | null,
  ): Promise<(Outcome<TaskOutput<K>> | null)[]> {
    if (count === 0) return Promise.resolve([]);
    return this.follow<K>(count, (listener) => this.pool.add(new Job(kind, count, inputAt, listener)));
  }

  async one<K extends TaskKind>(kind: K, input: TaskInput<K>): Promise<TaskOutput<K>> {
    const [outcome] = await this.map(kind, 1, () => input);
    return unwrap(outcome as Outcome<TaskOutput<K>>);
  }

  async shared<K extends TaskKind>(kind: K, input: TaskInput<K>, name?: string): Promise<TaskOutput<K>> {
    const start = (listener: Listener<Outcomes>): Cancel =>
      this.pool.add(new Job(kind, 1, () => input, listener));
    const key = kind + (name ?? JSON.stringify(input));
    const [outcome] = await this.follow<K>(1, (listener) => this.sharedSolves.join(key, listener, start));
    return unwrap(outcome);
  }

  /** What it was asked for is dropped, and the function that waits for it never goes on. */
  cancel(): void {
    this.cancels?.forEach((cancel) => cancel());
    this.cancels = null;
  }

  private follow<K extends TaskKind>(
    count: number,
    start: (listener: Listener<Outcomes>) => Cancel | undefined,
  ): Promise<Outcome<TaskOutput<K>>[]> {
    return new Promise((resolve, reject) => {
      if (!this.cancels) return;
      this.total += count;
      let counted = 0;
      const progress = (done: number): void => {
        this.done += done - counted;
        counted = done;
        this.listener.progress?.(this.done, this.total);
      };
      const cancel = start({
        resolve(outcomes) {
          progress(count);
          resolve(outcomes as Outcome<TaskOutput<K>>[]);
        },
        reject,
        progress,
      });
      if (cancel) this.cancels?.push(cancel);
    });
  }
}
