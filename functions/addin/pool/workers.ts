/** Starts workers as they are wanted, and keeps the idle ones. */
import type { Solver } from "./solver";

export type StartWorker = (onDeath: () => void) => Promise<Solver>;

const RETRY_MS = 30_000;

export class Workers {
  /** Why the last worker did not start. */
  trouble: string | undefined;

  private readonly living = new Set<Solver>();
  private idle: Solver[] = [];
  private isStarting = false;
  private retryAt = 0;

  constructor(
    private readonly start: StartWorker,
    private readonly mostIdle: number,
    private readonly events: { onChange(): void; onDeath(worker: Solver): void },
  ) {}

  get count(): number {
    return this.living.size;
  }

  /** The one that worked last, whose code is the best optimised. */
  takeIdle(): Solver | undefined {
    return this.idle.pop();
  }

  release(worker: Solver): void {
    if (this.idle.length < this.mostIdle) this.idle.push(worker);
    else this.stop(worker);
  }

  stop(worker: Solver): void {
    worker.stop();
    this.living.delete(worker);
    this.idle = this.idle.filter((other) => other !== worker);
  }

  /** Starts one more, unless one is starting or has lately failed to. */
  async grow(): Promise<void> {
    if (this.isStarting || performance.now() < this.retryAt) return;
    this.isStarting = true;
    try {
      const worker: Solver = await this.start(() => {
        if (this.living.has(worker)) this.events.onDeath(worker);
      });
      this.living.add(worker);
      this.idle.unshift(worker);
      this.trouble = undefined;
    } catch (error) {
      this.trouble = error instanceof Error ? error.message : String(error);
      this.retryAt = performance.now() + RETRY_MS;
      console.warn(
        `Strikegrid could not start a worker (${this.trouble}). With none, it solves on the page.`,
      );
    }
    this.isStarting = false;
    this.events.onChange();
  }

  /** Lets the next `grow` try again at once. */
  forgetTrouble(): void {
    this.trouble = undefined;
    this.retryAt = 0;
  }
}
