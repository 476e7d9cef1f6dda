/**
 * Solves the complementarity problem min(L·x − right, x − floor) = 0 exactly, by policy iteration: hold a set
 * of nodes on the floor, solve for the rest, and correct the set until it stands. The exercise region may
 * have any shape. Each solve starts from the last one's set, so it usually takes one or two rounds.
 */
import { NoAnswerError } from "../../failure";
import { Band } from "../../math/band";
import { bandSolver, type BandSolver } from "../../math/band-solver";

/** Rounding, or a matrix that is not monotone, can make a node swing in and out. After this many releases it stays held. */
const MOST_RELEASES = 3;
/** A boundary moves a node in each round. This bounds the nodes solved for, over a march, in rounds beyond the usual. */
const USUAL_ROUNDS = 3;
const MOST_EXTRA_WORK = 2e8;

export class PolicyIteration {
  private readonly matrix: Band;
  private readonly pinned: Band;
  private readonly solver: BandSolver;
  private readonly held: Uint8Array;
  private readonly releases: Uint8Array;
  private factored = false;
  private extraWork = 0;

  constructor(
    private readonly floor: Float64Array,
    reach: number,
  ) {
    const size = floor.length;
    this.matrix = new Band(size, reach);
    this.pinned = new Band(size, reach);
    this.solver = bandSolver(size, reach);
    this.held = new Uint8Array(size);
    this.releases = new Uint8Array(size);
  }

  factor(matrix: Band): void {
    this.matrix.copy(matrix);
    this.factored = false;
  }

  solve(right: Float64Array, x: Float64Array): void {
    const { floor, held } = this;
    this.releases.fill(0);
    let rounds = 0;
    do {
      if (++rounds > USUAL_ROUNDS) this.charge(x.length);
      if (!this.factored) this.factorPinned();
      for (let i = 0; i < x.length; i++) x[i] = held[i] ? floor[i] : right[i];
      this.solver.solve(x, x);
      this.factored = !this.correctSet(right, x);
    } while (!this.factored);
    for (let i = 0; i < x.length; i++) if (held[i]) x[i] = floor[i];
  }

  private charge(nodes: number): void {
    this.extraWork += nodes;
    if (this.extraWork <= MOST_EXTRA_WORK) return;
    throw new NoAnswerError(
      "american=exact ran out of work, as the exercise boundary crosses too many nodes in a step. " +
        "Use fewer spacesteps or more timesteps.",
    );
  }

  private factorPinned(): void {
    const { pinned, held } = this;
    pinned.copy(this.matrix);
    for (let i = 0; i < held.length; i++) if (held[i]) pinned.pinRow(i);
    this.solver.factor(pinned);
  }

  /** Holds the nodes that fell below the floor and releases those that pull away from it. Says whether there were any. */
  private correctSet(right: Float64Array, x: Float64Array): boolean {
    const { floor, held, releases, matrix } = this;
    let changed = false;
    for (let i = 0; i < x.length; i++) {
      if (held[i] ? releases[i] < MOST_RELEASES && matrix.rowTimes(i, x) < right[i] : x[i] < floor[i]) {
        releases[i] += held[i];
        held[i] ^= 1;
        changed = true;
      }
    }
    return changed;
  }
}
