/**
 * The derivative of today's price by the value at each node. That is the discounted chance of being at the node with
 * the contract still alive, called the mass here. It goes through a march's taped steps transposed, from today to expiry.
 *
 * A stage solves A·W = speed·V. With m the mass on W and Aᵀλ = m, the mass on V is speed·λ, and the price's
 * derivative by a node's σ² gains λ·½S²W″.
 */
import { lagrangeWeights, stencilStart } from "../../math/lagrange";
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { GAIN, KEEP } from "../../math/tr-bdf2";
import type { TapedLeg, TapedStage } from "./tape";

export class Mass {
  readonly amounts: Float64Array;
  /** What the last stage lost through the lower and the upper end. */
  readonly lost = floats(2);
  private readonly spare: Float64Array;
  private readonly slopes: Float64Array;

  /** Each step adds to `byVariance`, the price's derivative by each node's σ². */
  constructor(
    private readonly nodes: Float64Array,
    private readonly byVariance: Float64Array,
  ) {
    [this.amounts, this.spare, this.slopes] = [0, 1, 2].map(() => floats(nodes.length));
  }

  /** Puts an amount on today's spot. The weights are a cubic's, through nodes between which the value is smooth. */
  start({ stages }: TapedLeg, spot: number, amount: number): void {
    const { nodes } = this;
    const last = nodes.length - 1;
    const { curvature, firstFree } = stages[stages.length - 1];
    const above = Math.min(Math.max(countBelow(nodes, spot), 1), last);
    let [from, to] = [above - 1, above];
    if (Number.isNaN(curvature[from]) && Number.isNaN(curvature[to]) && from > 0 && to < last) return;
    while (!Number.isNaN(curvature[from])) from--;
    while (!Number.isNaN(curvature[to])) to++;
    // The node beyond an exercise boundary is not on the smooth side of it.
    if (firstFree > 0 && from + 1 === firstFree && from > 0) from++;
    else if (firstFree > 0 && to - 1 === firstFree && to < last) to--;
    const points = Math.min(4, to - from + 1);
    const first = stencilStart(nodes, spot, points, from, to);
    lagrangeWeights(nodes, first, points, spot).forEach(
      ({ value }, i) => (this.amounts[first + i] = amount * value),
    );
  }

  /** Empties the nodes, and returns what they held. The next step overwrites that. */
  takeAll(): Float64Array {
    this.spare.set(this.amounts);
    this.amounts.fill(0);
    return this.spare;
  }

  /** Shares an amount between the nodes on either side of a spot. Beyond the grid nothing depends on σ. */
  add(spot: number, amount: number): void {
    const { nodes, amounts } = this;
    const above = countBelow(nodes, spot);
    if (above === 0 || above === nodes.length) return;
    const upper = (amount * (spot - nodes[above - 1])) / (nodes[above] - nodes[above - 1]);
    amounts[above] += upper;
    amounts[above - 1] += amount - upper;
  }

  /** Returns what the second stage lost through the ends, and leaves the first stage's losses in `lost`. */
  takeStep(leg: TapedLeg, step: number): [number, number] {
    const { amounts, spare, lost } = this;
    this.takeStage(leg, leg.stages[2 * step + 1], amounts, 1, spare);
    const losses: [number, number] = [lost[0], lost[1]];
    this.takeStage(leg, leg.stages[2 * step], spare, GAIN, amounts);
    for (let i = 0; i < amounts.length; i++) amounts[i] += KEEP * spare[i];
    return losses;
  }

  /** From a mass of gain·source on W to the mass on V, in `target`. */
  private takeStage(
    leg: TapedLeg,
    stage: TapedStage,
    source: Float64Array,
    gain: number,
    target: Float64Array,
  ): void {
    const { rate, down, up } = leg;
    const { speed, curvature, firstFree, firstFreeLoss } = stage;
    const { slopes, byVariance, lost } = this;
    const last = source.length - 1;
    // Elimination from the first row leaves λᵢ = targetᵢ + slopeᵢ·λᵢ₊₁.
    for (let i = 1, slope = 0, offset = 0; i < last; i++) {
      const diagonal = speed + rate + down[i] + up[i] + (i === firstFree ? firstFreeLoss : 0);
      const inflow = i > 1 ? up[i - 1] : 0;
      const inverse = Number.isNaN(curvature[i]) ? 0 : 1 / (diagonal - inflow * slope);
      slopes[i] = slope = i + 1 < last ? down[i + 1] * inverse : 0;
      target[i] = offset = (gain * source[i] + inflow * offset) * inverse;
    }
    lost[1] = gain * source[last] + up[last - 1] * target[last - 1];
    let lambda = 0;
    for (let i = last - 1; i > 0; i--) {
      lambda = target[i] + slopes[i] * lambda;
      target[i] = speed * lambda;
      if (lambda !== 0) byVariance[i] += lambda * curvature[i];
    }
    lost[0] = gain * source[0] + down[1] * lambda;
    target[0] = target[last] = 0;
  }
}
