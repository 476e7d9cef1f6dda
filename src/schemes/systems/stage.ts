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
  private readonly right: Float64Array;

  constructor(private readonly equation: Equation) {
    this.left = new Combination(equation);
    this.system = new LinearSystem(this.left.matrix, equation.obstacle);
    this.right = new Float64Array(equation.size);
  }

  /** Makes the matrix M − weight·A. */
  set(matrices: Matrices, weight: number): void {
    if (this.left.set(matrices, -weight)) this.system.matrixChanged();
  }

  /** Solves for the level x at `time`, with `matrix`·`known` on the right and the edges at their given values. */
  solve(time: number, matrix: Band, known: Float64Array, x: Float64Array): void {
    const { right, equation, system } = this;
    const tridiagonal = matrix.reach === 1 ? system.asTridiagonal() : null;
    if (tridiagonal) {
      const last = equation.size - 1;
      right[0] = matrix.rowTimes(0, known);
      right[last] = matrix.rowTimes(last, known);
      pinEdges(equation, time, right);
      tridiagonal.solveProduct(matrix.diagonals, known, right[0], right[last], x);
    } else {
      // A matrix of no reach is the identity for M.
      if (matrix.reach === 0) right.set(known);
      else matrix.multiply(known, right);
      pinEdges(equation, time, right);
      system.solve(right, x, known);
    }
  }

  /** Turns weights on x into weights on the right-hand side, in place, and on the edges. */
  transpose(time: number, weights: Float64Array, sink: EdgeSink): void {
    this.system.solveTransposed(weights);
    drainEdges(this.equation, time, weights, sink);
  }
}
