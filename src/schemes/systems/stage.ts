/** The two halves of a step, (M + w·A)·u and (M − w·A)⁻¹·u. Each keeps its matrix for as long as M, A and w stand. */
import { Band } from "../../math/band";
import { drainEdges, pinEdges, type EdgeSink, type Equation, type Matrices } from "../equation";
import { LinearSystem } from "./linear-system";

export class Combination {
  readonly matrix: Band;
  private revision = NaN;
  private weight = NaN;

  constructor({ size, reach }: Equation) {
    this.matrix = new Band(size, reach);
  }

  /** Makes the matrix M + weight·A, and says whether that changed it. */
  set({ mass, stiffness, revision }: Matrices, weight: number): boolean {
    if (revision === this.revision && weight === this.weight) return false;
    this.revision = revision;
    this.weight = weight;
    this.matrix.clear().add(1, mass).add(weight, stiffness);
    return true;
  }
}

export class ImplicitStage {
  private readonly left: Combination;
  private readonly system: LinearSystem;

  constructor(private readonly equation: Equation) {
    this.left = new Combination(equation);
    this.system = new LinearSystem(this.left.matrix, equation.obstacle);
  }

  /** Makes the matrix M − weight·A. */
  set(matrices: Matrices, weight: number): void {
    if (this.left.set(matrices, -weight)) this.system.matrixChanged();
  }

  /** Solves for the level at `time`, whose edges it first writes into `right`. */
  solve(time: number, right: Float64Array, x: Float64Array, guess: Float64Array): void {
    pinEdges(this.equation, time, right);
    this.system.solve(right, x, guess);
  }

  /** Turns weights on x into weights on `right`, in place, and on the edges. */
  transpose(time: number, weights: Float64Array, sink: EdgeSink): void {
    this.system.solveTransposed(weights);
    drainEdges(this.equation, time, weights, sink);
  }
}
