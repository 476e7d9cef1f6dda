/** One list of inputs to solve. Each is read from its cells only when it is next in line. */
import { type Outcome, toFailure } from "../../../src/failure";
import type { TaskKind } from "../../engine/tasks";
import type { Listener } from "../work-cache";
import { BATCH_WORK, estimateWork, SLOW_WORK } from "./estimate";

/** Small inputs share a batch, a large one fills it, and slow ones run on workers apart. */
export type Pace = "small" | "large" | "slow";

export interface Item {
  readonly job: Job;
  readonly index: number;
  readonly input: unknown;
  readonly work: number;
  /** The workers that have died while they held it. */
  deaths: number;
}

export class Job {
  /** It has finished, failed or been cancelled. */
  isOver = false;
  /** It was in a batch that overran, so it shares no batch again. */
  isSuspect = false;
  /** It overran in a batch of its own, so it is slow whatever the estimate. */
  isSlow = false;
  /** Read and not yet in a batch, with the next one last. */
  readonly ready: Item[] = [];

  private readonly outcomes: Outcome<unknown>[];
  private read = 0;
  private solved = 0;

  /** `count` is at least 1. */
  constructor(
    readonly kind: TaskKind,
    private readonly count: number,
    private readonly inputAt: (index: number) => unknown,
    private readonly listener: Listener<Outcome<unknown>[]>,
  ) {
    this.outcomes = new Array(count);
  }

  get isWaiting(): boolean {
    return !this.isOver && (this.ready.length > 0 || this.read < this.count);
  }

  get pace(): Pace {
    const work = this.ready.at(-1)?.work ?? 0;
    if (this.isSlow || work >= SLOW_WORK) return "slow";
    return work >= BATCH_WORK ? "large" : "small";
  }

  /** Reads on until an input is ready, past any that are blank or refused, or until the deadline. */
  readNext(deadline: number): boolean {
    while (this.ready.length === 0 && this.isWaiting) {
      this.readOne(this.read++);
      if (this.ready.length === 0 && performance.now() > deadline) break;
    }
    return this.ready.length > 0;
  }

  record(index: number, outcome: Outcome<unknown>): void {
    if (this.isOver) return;
    this.outcomes[index] = outcome;
    if (++this.solved < this.count) return;
    this.isOver = true;
    this.listener.resolve(this.outcomes);
  }

  reportProgress(): void {
    if (!this.isOver) this.listener.progress?.(this.solved, this.count);
  }

  fail(error: unknown): void {
    if (this.isOver) return;
    this.isOver = true;
    this.listener.reject(error);
  }

  private readOne(index: number): void {
    try {
      const input = this.inputAt(index);
      if (input === null) this.record(index, null);
      else this.ready.push({ job: this, index, input, work: estimateWork(this.kind, input), deaths: 0 });
    } catch (error) {
      try {
        this.record(index, toFailure(error));
      } catch (fault) {
        this.fail(fault);
      }
    }
  }
}
