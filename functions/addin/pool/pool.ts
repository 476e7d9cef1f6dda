/**
 * Deals batches to workers. Quick batches and slow ones each have `size` workers to themselves, so a slow
 * call holds up no quick one. With no workers at all, the page solves.
 */
import type { Outcome } from "../../../src/failure";
import { inTurn } from "../turns";
import type { Cancel } from "../work-cache";
import { SLOW_WORK } from "./estimate";
import type { Job, Pace } from "./job";
import { type Batch, Queue } from "./queue";
import type { solveBatch } from "./solve";
import type { Solver } from "./solver";
import { type StartWorker, Workers } from "./workers";

/** The machinery failed, and not the input, so the same call may work next time. */
export class PoolFault extends Error {}

export interface PoolHost {
  readonly size: number;
  readonly startWorker: StartWorker;
  loadSolver(): Promise<{ solveBatch: typeof solveBatch }>;
}

interface Run {
  readonly batch: Batch;
  timer?: ReturnType<typeof setTimeout>;
}

/** A batch that was taken for quick is slow after this. */
export const OVERRUN_MS = 1000;
/** A cancelled batch may still finish within this, which is about what a new worker costs. */
export const GRACE_MS = 100;
/** Far beyond what the limit on a call's work allows. */
export const TIME_LIMIT_MS = 600_000;

const MOST_DEATHS = 3;
/** Excel restarts an add-in whose page is busy for five seconds. */
const MOST_WORK_ON_PAGE = 8 * SLOW_WORK;
const MEND = "Enter the formula again, or reload the add-in.";

export class Pool {
  private readonly queue = new Queue();
  private readonly runs = new Map<Solver, Run>();
  private readonly workers: Workers;
  private isDealDue = false;
  private isPageSolving = false;

  constructor(private readonly host: PoolHost) {
    this.workers = new Workers(host.startWorker, host.size, {
      onChange: () => this.deal(),
      onDeath: (worker) => this.mourn(worker),
    });
  }

  /** Starts a worker before any call needs it. */
  warmUp(): void {
    void this.workers.grow();
  }

  add(job: Job): Cancel {
    this.queue.file(job);
    this.dealSoon();
    return () => this.cancel(job);
  }

  private cancel(job: Job): void {
    if (job.isOver) return;
    job.isOver = true;
    this.queue.remove(job);
    for (const [worker, run] of this.runs) {
      const { jobs } = run.batch;
      if (jobs.has(job) && [...jobs].every(({ isOver }) => isOver)) {
        this.setTimer(run, GRACE_MS, () => this.abort(worker));
      }
    }
  }

  /** It waits for the turn to end, so that the calls of one turn share a batch. */
  private dealSoon(): void {
    if (this.isDealDue) return;
    this.isDealDue = true;
    queueMicrotask(() => {
      this.isDealDue = false;
      this.deal();
    });
  }

  private readonly hasRoomFor = (pace: Pace): boolean => {
    let alike = 0;
    for (const { batch } of this.runs.values()) if (batch.isSlow === (pace === "slow")) alike++;
    return alike < this.host.size;
  };

  /** Deals one batch, and leaves the next to another turn. */
  private deal(): void {
    const line = this.queue.nextLine(this.hasRoomFor);
    if (!line) return;
    const worker = this.workers.takeIdle();
    if (!worker) return this.findSolver();
    const batch = this.queue.take(line);
    if (batch.items.length > 0) this.run(worker, batch);
    else this.workers.release(worker);
    if (this.queue.nextLine(this.hasRoomFor)) inTurn(() => this.dealSoon());
  }

  private findSolver(): void {
    const { count, trouble } = this.workers;
    if (count <= 2 * this.host.size) void this.workers.grow();
    if (count === 0 && trouble !== undefined && !this.isPageSolving) void this.solveOnPage(trouble);
  }

  private run(worker: Solver, batch: Batch): void {
    const run: Run = { batch };
    this.runs.set(worker, run);
    this.setTimer(run, OVERRUN_MS, () => this.overrun(worker, run));
    worker.solve(batch.kind, inputsOf(batch)).then(
      (outcomes) => {
        if (!this.end(worker)) return;
        this.workers.release(worker);
        record(batch, outcomes);
        this.deal();
      },
      (error) => this.mourn(worker, error instanceof Error ? ` (${error.message})` : ""),
    );
  }

  private overrun(worker: Solver, run: Run): void {
    const { batch } = run;
    if (batch.jobs.size > 1) {
      for (const job of batch.jobs) job.isSuspect = true;
      return this.abort(worker);
    }
    const [job] = batch.jobs;
    job.isSlow = batch.isSlow = true;
    this.queue.file(job);
    this.setTimer(run, TIME_LIMIT_MS, () => {
      job.fail(new PoolFault(`The solver gave no answer in ${TIME_LIMIT_MS / 60_000} minutes. ${MEND}`));
      this.abort(worker);
    });
    this.deal();
  }

  private mourn(worker: Solver, reason = ""): void {
    for (const item of this.runs.get(worker)?.batch.items ?? []) {
      if (++item.deaths < MOST_DEATHS) continue;
      item.job.fail(new PoolFault(`The worker that solves this died ${MOST_DEATHS} times${reason}. ${MEND}`));
    }
    this.abort(worker);
  }

  /** Stops a worker, and puts back what it held that is still wanted. */
  private abort(worker: Solver): void {
    const batch = this.end(worker);
    this.workers.stop(worker);
    if (batch) this.queue.putBack(batch);
    this.deal();
  }

  private end(worker: Solver): Batch | undefined {
    const run = this.runs.get(worker);
    clearTimeout(run?.timer);
    this.runs.delete(worker);
    return run?.batch;
  }

  private setTimer(run: Run, milliseconds: number, action: () => void): void {
    clearTimeout(run.timer);
    run.timer = setTimeout(action, milliseconds);
  }

  private async solveOnPage(trouble: string): Promise<void> {
    this.isPageSolving = true;
    const lack = `Strikegrid could not start a worker (${trouble})`;
    const solver = await this.host.loadSolver().catch(() => undefined);
    const line = this.queue.nextLine(() => true);
    if (!solver) {
      const fault = new PoolFault(`${lack}, nor load its solver. Check the connection. ${MEND}`);
      this.fail(this.queue.jobs, fault);
      this.workers.forgetTrouble();
    } else if (line) {
      const batch = this.queue.take(line);
      if (batch.items.every(({ work }) => work <= MOST_WORK_ON_PAGE)) {
        record(batch, solver.solveBatch(batch.kind, inputsOf(batch)));
      } else {
        this.fail(batch.jobs, new PoolFault(`${lack}, and this call is too long to do without. ${MEND}`));
      }
    }
    inTurn(() => {
      this.isPageSolving = false;
      this.deal();
    });
  }

  private fail(jobs: Iterable<Job>, fault: PoolFault): void {
    for (const job of jobs) {
      job.fail(fault);
      this.queue.remove(job);
    }
  }
}

function inputsOf({ items }: Batch): unknown[] {
  return items.map(({ input }) => input);
}

function record({ items, jobs }: Batch, outcomes: readonly Outcome<unknown>[]): void {
  items.forEach(({ job, index }, place) => job.record(index, outcomes[place]));
  for (const job of jobs) job.reportProgress();
}
