/** What a barrier does to the solution of its contract. */
import { isHit, linearAt, type Barrier, type Contract, type Linear } from "../../contracts/contract";
import { cellAround } from "../../grid/coordinate";
import { lagrangeAt } from "../../math/lagrange";
import { pieceAt } from "./far-field";

/** The solution of the contract that a knock-in turns into, at the time that the march has reached. */
export interface Underlying {
  valueAt(spot: number): number;
  farAmount(end: 0 | 1): Linear;
}

/** A knock-in's value on its barrier is interpolated in time through this many levels. */
const TRACE_LEVELS = 4;

/** The value on one barrier level through the last few time levels, for the stages that fall between them. */
export class Trace {
  private times: number[] = [];
  private values: number[] = [];

  restart(time: number, value: number): void {
    this.times = [time];
    this.values = [value];
  }

  record(time: number, value: number): void {
    this.times = [time, ...this.times.slice(0, TRACE_LEVELS - 1)];
    this.values = [value, ...this.values.slice(0, TRACE_LEVELS - 1)];
  }

  valueAt(time: number): number {
    return lagrangeAt(this.times, this.values, 0, this.times.length, time).value;
  }
}

export class BarrierRule {
  readonly continuous: boolean;
  /** What a hit pays where there is no underlying contract. */
  private readonly paid: Linear;

  constructor(
    private readonly contract: Contract,
    private readonly barrier: Barrier,
    private readonly underlying: Underlying | null,
  ) {
    this.continuous = barrier.dates === null;
    this.paid = { cash: underlying ? 0 : (barrier.onHit as number), shares: barrier.sharesOnHit };
  }

  isHit(spot: number): boolean {
    return isHit(this.barrier, spot);
  }

  /** What the holder has after a hit at this spot. */
  afterHit(spot: number): number {
    return this.underlying?.valueAt(spot) ?? linearAt(this.paid, spot);
  }

  farAmount(end: 0 | 1): Linear {
    return this.underlying?.farAmount(end) ?? this.paid;
  }

  /** What exercise pays just inside the barrier that this spot has reached. */
  exerciseBeforeHit(spot: number): number {
    const { lower, upper } = this.barrier;
    const level = spot <= lower ? lower : upper;
    return linearAt(pieceAt(this.contract.payoff, level, spot <= lower ? 1 : -1), level);
  }

  /** The value of arriving at a spot on or beyond the barrier. An American can exercise on the way there. */
  onArrival(spot: number): number {
    const mayExercise = this.continuous && this.contract.american;
    return Math.max(this.afterHit(spot), mayExercise ? this.exerciseBeforeHit(spot) : -Infinity);
  }

  /** Gives each node on or beyond the barrier the value of a hit. */
  resetNodes(spots: Float64Array, values: Float64Array): void {
    const last = spots.length - 1;
    for (let i = 0; i <= last && this.isHit(spots[i]); i++) values[i] = this.onArrival(spots[i]);
    for (let i = last; i >= 0 && this.isHit(spots[i]); i--) values[i] = this.onArrival(spots[i]);
  }

  /**
   * Gives each node the value of a hit over the share of its cell that is beyond the barrier, which keeps
   * second order. `floor` is what can be had by exercising just before the check.
   */
  absorbCells(spots: Float64Array, values: Float64Array, floor: Float64Array | null): void {
    const { lower, upper } = this.barrier;
    for (let i = 0; i < spots.length; i++) {
      const [from, to] = cellAround(spots, i);
      const alive = Math.max(Math.min(to, upper) - Math.max(from, lower), 0) / (to - from);
      if (alive === 1) continue;
      const hit = Math.max(this.afterHit(spots[i]), floor?.[i] ?? -Infinity);
      values[i] = alive * values[i] + (1 - alive) * hit;
    }
  }
}
