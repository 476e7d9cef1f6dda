/** Volatility as plain data: a constant, a formula in S and t, or a table. */
import type { Formula } from "./formula";

export interface FormulaVol {
  readonly kind: "formula";
  /** As the user typed it, for messages. */
  readonly text: string;
  readonly formula: Formula;
}

/** The quoted points of one time. ln σ is linear in ln S between them, and flat beyond. */
export interface VolColumn {
  /** Positive, strictly increasing, at least one. */
  readonly levels: readonly number[];
  readonly vols: readonly number[];
}

/** A column holds from the previous time up to and including its own, and the last holds on. */
export interface TableVol {
  readonly kind: "table";
  /** Strictly increasing. */
  readonly times: readonly number[];
  readonly columns: readonly VolColumn[];
}

export type Volatility = number | FormulaVol | TableVol;

/** σ(S,t), ready to evaluate. Wherever σ is not a finite, non-negative number, it throws an InputError. */
export interface Surface {
  /** The times at which σ jumps. A time grid has a node on each. */
  readonly breaks: readonly number[];
  /** Whether σ changes with time between the breaks. */
  readonly variesInTime: boolean;
  readonly variesInSpot: boolean;
  /** Whether the slope of σ in the spot can jump. */
  readonly kinked: boolean;
  at(spot: number, time: number): number;
  /**
   * σ at some spots, as a function of time. What depends on the spots alone is worked out once, unless they
   * are `moving`: then the caller overwrites them between calls.
   * The array that it returns is reused by its next call.
   */
  along(spots: Float64Array, moving?: boolean): (time: number) => Float64Array;
  /** The same for (σ + shift)² at spots that stay, where the surface has a quicker way to it than `along`. */
  variancesAlong?(spots: Float64Array, shift: number): ((time: number) => Float64Array) | null;
}
