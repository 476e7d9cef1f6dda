/**
 * What the parts of a named scheme know of each other.
 *
 * In a grid's coordinate x and the time τ that a march has covered, the equation is u_τ = a·u_xx + b·u_x − r·u.
 * An operator turns it into M·u' = A·u on the nodes, and a stepper advances that through time.
 */
import type { Mesh } from "../grid/coordinate";
import type { Band } from "../math/band";

export interface Coefficients {
  /** a and b, at each node. */
  readonly diffusion: Float64Array;
  readonly drift: Float64Array;
  /** r. */
  readonly decay: number;
}

export interface Matrices {
  /** M. */
  readonly mass: Band;
  /** A. */
  readonly stiffness: Band;
  /** Changes whenever the entries do, so that a stepper knows when to factor again. */
  revision: number;
}

export interface Operator {
  /** How many nodes a row of A reaches to either side, and a row of M. M is the identity if it reaches none. */
  readonly reach: number;
  readonly massReach: number;
  /** How many nodes a value between nodes is read from: 2 keeps a monotone scheme so, and 6 keeps fourth order. */
  readonly readPoints: 2 | 4 | 6;
  /** Returns a function that fills the rows of the interior nodes. */
  on(mesh: Mesh): (coefficients: Coefficients, matrices: Matrices) => void;
}

/** An end node whose value is given. Its row of A is zero. */
export interface Edge {
  readonly node: number;
  valueAt(time: number): number;
}

/** The constraint u ≥ floor, to be met inside each implicit solve. */
export interface Obstacle {
  /** −Infinity where there is none. */
  readonly floor: Float64Array;
  readonly method: "exact" | "psor";
}

export interface Equation {
  readonly size: number;
  readonly reach: number;
  readonly edges: readonly Edge[];
  readonly obstacle: Obstacle | null;
  /** The results of the last three calls stay valid. */
  matricesAt(time: number): Matrices;
}

/** A step between two calendar times, in either direction. */
export interface Step {
  readonly from: number;
  readonly to: number;
  /** Its length, which equal steps share to the last bit. */
  readonly size: number;
}

/** Is told the weight that a transposed step puts on an edge's value at one time. */
export type EdgeSink = (edge: Edge, time: number, weight: number) => void;

export interface Stepper {
  /** Fills `next` from the known levels, which come newest first. */
  advance(step: Step, levels: readonly Float64Array[], next: Float64Array): void;
  /**
   * The transpose of `advance`: turns weights on `next` into weights on the levels, to which it adds,
   * and on the edges. It overwrites `next`.
   */
  transpose(step: Step, levels: readonly Float64Array[], next: Float64Array, sink: EdgeSink): void;
}

export function timeWithin({ from, to }: Step, fraction: number): number {
  return fraction === 1 ? to : from + fraction * (to - from);
}

export function pinEdges({ edges }: Equation, time: number, values: Float64Array): void {
  for (const edge of edges) values[edge.node] = edge.valueAt(time);
}

/** The transpose of `pinEdges`. */
export function drainEdges({ edges }: Equation, time: number, weights: Float64Array, sink: EdgeSink): void {
  for (const edge of edges) {
    sink(edge, time, weights[edge.node]);
    weights[edge.node] = 0;
  }
}
