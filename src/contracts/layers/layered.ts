/**
 * What a solver knows of a path-dependent contract: layers of value, and what each date does to them.
 *
 * A layer is a function of the spot alone. Between two dates every layer follows the same pricing equation, apart
 * from the others. A date maps the layers just after it to those just before it, which may be more or fewer.
 * The price is a weighted sum of today's layers. On an ex-date, the date sees the spot once the dividend is paid.
 */
import type { KnockOut, Piecewise } from "../piecewise";

export interface Layer {
  readonly value: Piecewise;
  /** A barrier that is watched all the time, from the date that gave this layer back to the one before. */
  readonly wall: KnockOut | null;
}

export interface LayerDate {
  readonly time: number;
  /** Whether it gives a layer a jump or a kink, or begins a wall. */
  readonly sharp: boolean;
}

/** A place where the layers change over a short distance, and so where nodes are needed. */
export interface Mark {
  readonly level: number;
  readonly time: number;
  /** How long the jump or kink there has to smooth out before it matters: until the next like it, or today. */
  readonly age: number;
  /** A "wall" stands at the level, and the outermost two are made nodes. A "band" of jumps lies all around it, as far as the spot is likely to go. */
  readonly kind: "break" | "wall" | "band";
}

/** What a contract may know of the market and the grid, to place layers that stand for a continuum. */
export interface Scope {
  /** 0 on the coarsest grid, and 1 more for each halving of the cells. The layers must converge with it. */
  readonly fineness: number;
  /** Whether σ has kinks, which make the value a rougher function of any level. */
  readonly rough: boolean;
  readonly spot: number;
  /** The standard deviation of ln S from today to `time`. */
  deviation(time: number): number;
  forward(time: number): number;
  /** The lowest and the highest spot on the grid at `time`. */
  reach(time: number): readonly [number, number];
  /** Ascending. They stand still if any mark is a wall. A wall is most exact on one. */
  nodes(): Float64Array;
}

export interface Stack {
  /** The most layers at any one time. */
  readonly depth: number;
  /** The layers before the date with this index, given those after it. Nothing comes after expiry. */
  before(date: number, after: readonly Layer[]): readonly Layer[];
  /** Of today's layers in the price. */
  readonly weights: readonly number[];
}

export interface Layered {
  /** Strictly increasing, after today, and ending with expiry. */
  readonly dates: readonly LayerDate[];
  readonly marks: readonly Mark[];
  /** Whether the value comes from paths so high that the grid must reach further than their chance suggests. */
  readonly unbounded?: boolean;
  stack(scope: Scope): Stack;
}

export function free(value: Piecewise): Layer {
  return { value, wall: null };
}

/** The time from each date back to the one before it, or to today. */
export function gapsOf(times: readonly number[]): number[] {
  return times.map((time, i) => time - (times[i - 1] ?? 0));
}
