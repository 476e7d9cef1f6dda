/**
 * u_τ = ½σ²S²·u_SS + (r − q)S·u_S − r·u on a mesh. In its coordinate x, with S' = dS/dx,
 * the diffusion is a = ½σ²S²/S'² and the drift is b = ((r − q)S − a·S'')/S'.
 * With the rate and the yield exchanged it is Dupire's equation in the strike.
 */
import { LOG_SPOT, type Mesh } from "../../grid/coordinate";
import { forwardRate, type Curve } from "../../market/curve";
import type { Surface } from "../../market/volatility";
import { Band } from "../../math/band";
import type { Coefficients, Edge, Equation, Matrices, Obstacle, Operator } from "../equation";

export interface Dynamics {
  readonly rate: Curve;
  readonly yield: Curve;
  readonly surface: Surface;
}

/** A stepper holds matrices for up to this many times at once. */
const BUFFERS = 3;

export class PricingEquation implements Equation {
  readonly size: number;
  readonly reach: number;
  private readonly fillInterior: (coefficients: Coefficients, matrices: Matrices) => void;
  private readonly volsAt: (time: number) => Float64Array;
  /** S/S' and S''/S' at each node. */
  private readonly leverage: Float64Array;
  private readonly convexity: Float64Array;
  private readonly diffusion: Float64Array;
  private readonly drift: Float64Array;
  private readonly buffers: Matrices[] = [];
  private revision = 0;
  /** A time inside the current span, and its matrices if they hold for all of it. */
  private within = NaN;
  private steady: Matrices | null = null;

  constructor(
    private readonly mesh: Mesh,
    private readonly operator: Operator,
    private readonly dynamics: Dynamics,
    readonly edges: readonly Edge[],
    readonly obstacle: Obstacle | null = null,
  ) {
    const { spots, coordinate } = mesh;
    this.size = spots.length;
    this.reach = operator.reach;
    this.fillInterior = operator.on(mesh);
    // A formula may be singular at S = 0, where σ has no effect.
    this.volsAt = dynamics.surface.along(spots.map((spot) => spot || spots[1] / 2));
    this.leverage = spots.map((spot) => spot / coordinate.slope(spot));
    this.convexity = spots.map((spot) => coordinate.bend(spot) / coordinate.slope(spot));
    this.diffusion = new Float64Array(this.size);
    this.drift = new Float64Array(this.size);
  }

  /** Starts on a span, between whose ends no rate, yield or column of a vol table changes. */
  enter(start: number, end: number): void {
    const within = (start + end) / 2;
    if (within !== this.within) this.steady = null;
    this.within = within;
  }

  matricesAt(time: number): Matrices {
    if (this.dynamics.surface.variesInTime) return this.assemble(time);
    return (this.steady ??= this.assemble(this.within));
  }

  private assemble(time: number): Matrices {
    const { size, operator, dynamics, leverage, convexity, diffusion, drift } = this;
    const decay = forwardRate(dynamics.rate, this.within);
    const carry = decay - forwardRate(dynamics.yield, this.within);
    const vols = this.volsAt(time);
    for (let i = 0; i < size; i++) {
      const move = vols[i] * leverage[i];
      diffusion[i] = 0.5 * move * move;
      drift[i] = carry * leverage[i] - diffusion[i] * convexity[i];
    }
    const matrices = (this.buffers[++this.revision % BUFFERS] ??= {
      mass: Band.identity(size, operator.massReach),
      stiffness: new Band(size, operator.reach),
      revision: 0,
    });
    matrices.revision = this.revision;
    this.fillInterior({ diffusion, drift, decay }, matrices);
    this.fillLinearEnd(matrices.stiffness, 0, 1, carry, decay);
    this.fillLinearEnd(matrices.stiffness, size - 1, -1, carry, decay);
    return matrices;
  }

  /** An end that is not pinned has no second derivative, in ln S on a log grid and else in S, and an inward first one. */
  private fillLinearEnd(stiffness: Band, node: number, inward: 1 | -1, carry: number, decay: number): void {
    if (this.edges.some((edge) => edge.node === node)) return;
    const { spots, x, coordinate } = this.mesh;
    const weight =
      coordinate === LOG_SPOT
        ? this.drift[node] / (x[node + inward] - x[node])
        : (carry * spots[node]) / (spots[node + inward] - spots[node]);
    stiffness.diagonal(inward)[node] = weight;
    stiffness.diagonal(0)[node] = -weight - decay;
  }
}
