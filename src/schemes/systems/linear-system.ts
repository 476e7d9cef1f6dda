/** The system L·x = right that an implicit step solves, with or without a floor under x. */
import { Band } from "../../math/band";
import { bandSolver, ThomasSolver, type BandSolver } from "../../math/band-solver";
import type { TridiagonalSolver } from "../../math/tridiagonal";
import type { Obstacle } from "../equation";
import { PolicyIteration } from "./policy-iteration";
import { Psor } from "./psor";

interface Solver {
  factor(matrix: Band): void;
  solve(right: Float64Array, x: Float64Array, guess: Float64Array): void;
}

const OBSTACLE_SOLVERS = { exact: PolicyIteration, psor: Psor };

/** It factors L, or its transpose, only when it is first needed after a change. */
export class LinearSystem {
  private readonly solver: Solver;
  private flipped?: { readonly matrix: Band; readonly solver: BandSolver };
  private factored = false;
  private flippedFactored = false;

  constructor(
    private readonly matrix: Band,
    obstacle: Obstacle | null,
  ) {
    this.solver = obstacle
      ? new OBSTACLE_SOLVERS[obstacle.method](obstacle.floor, matrix.reach)
      : bandSolver(matrix.size, matrix.reach);
  }

  matrixChanged(): void {
    this.factored = this.flippedFactored = false;
  }

  /** `right` and `x` must differ. `guess` is where an iterative method starts. */
  solve(right: Float64Array, x: Float64Array, guess: Float64Array): void {
    this.ready().solve(right, x, guess);
  }

  /** The factored L, if it is tridiagonal and has no floor. */
  asTridiagonal(): TridiagonalSolver | null {
    const solver = this.ready();
    return solver instanceof ThomasSolver ? solver.tridiagonal : null;
  }

  /** Solves with Lᵀ, in place. */
  solveTransposed(x: Float64Array): void {
    const { size, reach } = this.matrix;
    this.flipped ??= { matrix: new Band(size, reach), solver: bandSolver(size, reach) };
    if (!this.flippedFactored) this.flipped.solver.factor(this.flipped.matrix.transpose(this.matrix));
    this.flippedFactored = true;
    this.flipped.solver.solve(x, x);
  }

  private ready(): Solver {
    if (!this.factored) this.solver.factor(this.matrix);
    this.factored = true;
    return this.solver;
  }
}
