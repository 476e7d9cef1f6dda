/** Jobs wait in lines, one for each kind and pace. The lines take turns, and so do the jobs in a line. */
import type { TaskKind } from "../../engine/tasks";
import { TURN_MS } from "../turns";
import { BATCH_WORK } from "./estimate";
import type { Item, Job, Pace } from "./job";

interface Line {
  readonly name: string;
  readonly kind: TaskKind;
  readonly pace: Pace;
  readonly jobs: Set<Job>;
}

export interface Batch {
  readonly kind: TaskKind;
  /** It is empty if the turn ended among blank or refused inputs. */
  readonly items: readonly Item[];
  readonly jobs: ReadonlySet<Job>;
  isSlow: boolean;
}

export class Queue {
  private readonly lines = new Map<string, Line>();
  private readonly places = new Map<Job, Line>();

  get jobs(): Job[] {
    return [...this.places.keys()];
  }

  /** Puts a job at the back of the line for its next input, if it has one. */
  file(job: Job, deadline = 0): void {
    this.remove(job);
    job.readNext(deadline);
    if (!job.isWaiting) return;
    const { kind, pace } = job;
    const name = kind + pace;
    let line = this.lines.get(name);
    if (!line) this.lines.set(name, (line = { name, kind, pace, jobs: new Set() }));
    line.jobs.add(job);
    this.places.set(job, line);
  }

  remove(job: Job): void {
    const line = this.places.get(job);
    if (!line) return;
    this.places.delete(job);
    line.jobs.delete(job);
    if (line.jobs.size === 0) this.lines.delete(line.name);
  }

  /** The line whose turn it is, of those whose pace is allowed. */
  nextLine(allows: (pace: Pace) => boolean): Line | undefined {
    for (const line of this.lines.values()) if (allows(line.pace)) return line;
    return undefined;
  }

  /** Fills a batch from the front of a line, and sends the line to the back. */
  take(line: Line): Batch {
    this.lines.delete(line.name);
    this.lines.set(line.name, line);
    const deadline = performance.now() + TURN_MS;
    const items: Item[] = [];
    const jobs = new Set<Job>();
    let work = 0;
    for (const job of line.jobs) {
      const isAlone = job.isSuspect || job.isSlow;
      if (isAlone && items.length > 0) break;
      while (job.readNext(deadline) && job.pace === line.pace) {
        const item = job.ready.pop() as Item;
        items.push(item);
        jobs.add(job);
        work += item.work;
        if (work >= BATCH_WORK || performance.now() > deadline) break;
      }
      this.file(job, deadline);
      if (isAlone || work >= BATCH_WORK || performance.now() > deadline) break;
    }
    return { kind: line.kind, items, jobs, isSlow: line.pace === "slow" };
  }

  /** Takes back what a batch did not solve. */
  putBack({ items, jobs }: Batch): void {
    for (const item of items) item.job.ready.push(item);
    for (const job of jobs) this.file(job);
  }
}
