/**
 * Dupire's equation in x = K/F(t), where it has no drift and no discounting:
 *
 *   ∂c/∂t = ½σ²(x·F(t), t)·x²·∂²c/∂x².
 *
 * TR-BDF2 is taken as two implicit solves with one matrix A = I − γΔt·L, γ = 1 − 1/√2:
 * w = A⁻¹c, then c' = A⁻¹((1 + √2)w − √2c). With σ at the step's middle it is second order and L-stable.
 */
import { accruedCarry, type Market } from "../market/market";
import { varianceAlong } from "../market/node-variance";
import type { Surface } from "../market/volatility";
import { surfaceOf } from "../market/surface";
import { floats } from "../math/slab";
import { GAMMA } from "../math/tr-bdf2";
import { TridiagonalSolver } from "../math/tridiagonal";
import type { Mesh } from "./mesh";
import { levelAt, type Stage } from "./plan";
import { parityAt, type Smile } from "./smile";

/** Steps smiles through one stage, on one mesh. */
export class Stepper {
  /** F(t) in the middle of the step being taken. */
  unit = NaN;
  /** The first solve of the last step, w. */
  readonly halfway: Float64Array;
  private readonly strikes: Float64Array;
  private readonly lower: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly upper: Float64Array;
  private readonly solver: TridiagonalSolver;
  private readonly surface: Surface;
  /** Whether the nodes can move through a vol that depends on the level. */
  private readonly moves: boolean;
  private variances: ((time: number) => Float64Array) | null = null;

  constructor(
    private readonly market: Market,
    private readonly stage: Stage,
    readonly mesh: Mesh,
  ) {
    this.halfway = floats(mesh.size);
    this.strikes = floats(mesh.size);
    this.lower = floats(mesh.size);
    this.diagonal = floats(mesh.size);
    this.upper = floats(mesh.size);
    this.solver = new TridiagonalSolver(mesh.size);
    this.surface = surfaceOf(market.vol);
    this.moves = this.surface.variesInSpot && market.rate !== market.yield;
  }

  /** The nodes' σ² at a time. The array is reused. */
  variancesAt(time: number): Float64Array {
    const { market, strikes, mesh } = this;
    const unit = levelAt(market, this.stage, time);
    const moved = this.variances === null || (this.moves && unit !== this.unit);
    if (moved) for (let i = 0; i < mesh.size; i++) strikes[i] = unit * mesh.moneyness[i];
    this.variances ??= varianceAlong(market.vol, strikes, 0, this.moves);
    this.unit = unit;
    return this.variances(time);
  }

  /**
   * Takes the stage's steps, halved `level` times. `step` advances whatever is being solved for, and is
   * told whether the matrix is a new one.
   */
  march(level: number, step: (changed: boolean) => void, onExpiry: (time: number) => void): void {
    let from = this.stage.start;
    for (const { end, steps, isExpiry } of this.stage.legs) {
      const count = steps << level;
      const length = (end - from) / count;
      const varies = this.variesBetween(from, end);
      for (let i = 0; i < count; i++) {
        if (i === 0 || varies) this.prepare(from + (i + 0.5) * length, length);
        step(i === 0 || varies);
      }
      from = end;
      if (isExpiry) onExpiry(end);
    }
  }

  /** Whether a node's σ changes within a leg, in which the drift is constant. */
  private variesBetween(from: number, to: number): boolean {
    const { market, surface } = this;
    return (
      surface.variesInTime ||
      (surface.variesInSpot && accruedCarry(market, from) !== accruedCarry(market, to))
    );
  }

  private prepare(time: number, length: number): void {
    const { lower, diagonal, upper } = this;
    const { below, above, size } = this.mesh;
    const variances = this.variancesAt(time);
    for (let i = 0; i < size; i++) {
      const weight = GAMMA * length * variances[i];
      lower[i] = -weight * below[i];
      upper[i] = -weight * above[i];
      diagonal[i] = 1 - lower[i] - upper[i];
    }
    this.solver.factor(lower, diagonal, upper);
  }

  /** Solves in place. The two nodes on either side of F see each other through parity. */
  solve(smile: Smile, right: Float64Array): void {
    const { centre } = this.mesh;
    right[centre - 1] -= this.upper[centre - 1] * parityAt(smile, centre);
    right[centre] += this.lower[centre] * parityAt(smile, centre - 1);
    this.solver.solve(right, right);
  }

  advance(smile: Smile): void {
    const { halfway } = this;
    const { values } = smile;
    halfway.set(values);
    this.solve(smile, halfway);
    for (let i = 0; i < values.length; i++) values[i] = halfway[i] + Math.SQRT2 * (halfway[i] - values[i]);
    this.solve(smile, values);
  }
}
