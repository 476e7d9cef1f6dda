/**
 * A taped march, transposed: the derivative of today's price by the value at each node, taken from today to expiry.
 * That is the discounted chance of being at the node with the contract still alive, called the mass here.
 *
 * A stage solves A·W = speed·V. With m the mass on W and Aᵀλ = m, the mass on V is speed·λ, and the price's
 * derivative by a node's σ² gains λ·½S²W″.
 */
import { isHit } from "../../contracts/contract";
import { spotAfterDividend } from "../../market/market";
import { lagrangeWeights, stencilStart } from "../../math/lagrange";
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { hasEvent } from "../../grid/timeline";
import { isChecked, type Exercised } from "../marching/events";
import { sample } from "../marching/sampling";
import { GAIN, GAMMA, KEEP } from "../marching/stepping";
import type { Tape, TapedLeg, TapedStage } from "./tape";

function isExercised({ switches, atLowest }: Exercised, spot: number): boolean {
  return countBelow(switches, spot) % 2 === (atLowest ? 0 : 1);
}

export class TransposedMarch {
  /** The price's derivative by each node's σ², summed over the steps since it was last cleared. */
  readonly byVariance: Float64Array;
  private mass: Float64Array;
  private spare: Float64Array;
  private readonly slopes: Float64Array;
  /** What the last stage lost through the lower and the upper end. */
  private readonly lost = new Float64Array(2);

  /** `afterHit` is for the contract that a barrier hands over. It takes the mass that hits, and goes in step. */
  constructor(
    readonly tape: Tape,
    private readonly afterHit: TransposedMarch | null,
  ) {
    [this.byVariance, this.mass, this.spare, this.slopes] = [0, 1, 2, 3].map(() => floats(tape.nodes.length));
  }

  /** Puts a mass of 1 on today's spot. The weights are a cubic's, through nodes between which the value is smooth. */
  start(spot: number): void {
    const { nodes, legs } = this.tape;
    const last = nodes.length - 1;
    const { curvature, firstFree } = legs[legs.length - 1].stages.at(-1) as TapedStage;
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
    lagrangeWeights(nodes, first, points, spot).forEach(({ value }, i) => (this.mass[first + i] = value));
  }

  /** Through the event that ends a leg, or rather starts it in the march's order. */
  private cross(index: number): void {
    const { plan, nodes, decisions } = this.tape;
    const { start: stop } = plan.legs[index];
    const { barrier, american } = plan.contract;
    const { dividend } = stop;
    const decision = decisions.get(index);
    const checked = barrier && isChecked(barrier, stop) ? barrier : null;
    const landing = (spot: number): number => (dividend ? spotAfterDividend(spot, dividend) : spot);
    const takeOff = (level: number): number =>
      dividend ? (level + dividend.cash) / (1 - dividend.fraction) : level;
    const hits = (spot: number): boolean => checked !== null && isHit(checked, landing(spot));
    const exercises = (spot: number): boolean =>
      decision !== undefined && isExercised(decision, american ? spot : landing(spot));
    const breaks = [
      ...(checked ? [checked.lower, checked.upper].map(takeOff) : []),
      ...(decision?.switches.map((level) => (american ? level : takeOff(level))) ?? []),
    ];

    const { mass, slopes: shares, afterHit } = this;
    [this.mass, this.spare] = [this.spare.fill(0), mass];
    sample({ at: (spot) => (hits(spot) || exercises(spot) ? 0 : 1), breaks }, nodes, shares, undefined);
    for (let i = 0; i < nodes.length; i++) {
      if (dividend) this.add(landing(nodes[i]), shares[i] * mass[i]);
      else this.mass[i] = shares[i] * mass[i];
    }
    if (!afterHit) return;
    afterHit.cross(index);
    const choice = afterHit.tape.plan.contract.american ? undefined : afterHit.tape.decisions.get(index);
    for (let i = 0; i < nodes.length; i++) {
      const spot = landing(nodes[i]);
      if (!choice || !isExercised(choice, spot)) afterHit.add(spot, (1 - shares[i]) * mass[i]);
    }
  }

  /** Takes one leg of the plan, the last of them first. */
  takeLeg(index: number): void {
    const { plan, legs, nodes } = this.tape;
    const { afterHit, lost } = this;
    const ends = [nodes[0], nodes[nodes.length - 1]];
    const { barrier } = plan.contract;
    const absorbs = ends.map(
      (end) => barrier?.dates === null && (end === barrier.lower || end === barrier.upper),
    );
    for (let step = legs[index].stages.length / 2 - 1; step >= 0; step--) {
      const [lowEnd, highEnd] = this.takeStep(index, step);
      if (!afterHit) continue;
      // The first stage saw a barrier's value part of the way through the step.
      if (absorbs[0]) afterHit.add(ends[0], lowEnd + GAMMA * lost[0]);
      if (absorbs[1]) afterHit.add(ends[1], highEnd + GAMMA * lost[1]);
      afterHit.takeStep(index, step);
      for (const side of [0, 1]) if (absorbs[side]) afterHit.add(ends[side], (1 - GAMMA) * lost[side]);
    }
    if (index > 0 && hasEvent(plan.legs[index].start)) this.cross(index);
  }

  /** Shares an amount between the nodes on either side of a spot. Beyond the grid nothing depends on σ. */
  private add(spot: number, amount: number): void {
    const { nodes } = this.tape;
    const above = countBelow(nodes, spot);
    if (above === 0 || above === nodes.length) return;
    const upper = (amount * (spot - nodes[above - 1])) / (nodes[above] - nodes[above - 1]);
    this.mass[above] += upper;
    this.mass[above - 1] += amount - upper;
  }

  /** Returns what the second stage lost through the ends, and leaves the first stage's losses in `lost`. */
  private takeStep(index: number, step: number): [number, number] {
    const { mass, spare, lost } = this;
    const leg = this.tape.legs[index];
    this.takeStage(leg, leg.stages[2 * step + 1], mass, 1, spare);
    const losses: [number, number] = [lost[0], lost[1]];
    this.takeStage(leg, leg.stages[2 * step], spare, GAIN, mass);
    for (let i = 0; i < mass.length; i++) mass[i] += KEEP * spare[i];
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
