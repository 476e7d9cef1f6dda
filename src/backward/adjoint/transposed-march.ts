/** A taped march of a contract with no layers, transposed: its mass from today to expiry, and what each event does to it. */
import { isHit } from "../../contracts/contract";
import { spotAfterDividend } from "../../market/market";
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { hasEvent } from "../../grid/timeline";
import { isChecked, type Exercised } from "../marching/events";
import { sample } from "../marching/sampling";
import { GAMMA } from "../../math/tr-bdf2";
import { Mass } from "./mass";
import type { Tape } from "./tape";

function isExercised({ switches, atLowest }: Exercised, spot: number): boolean {
  return countBelow(switches, spot) % 2 === (atLowest ? 0 : 1);
}

export class TransposedMarch {
  /** The price's derivative by each node's σ², summed over the steps since it was last cleared. */
  readonly byVariance: Float64Array;
  readonly mass: Mass;
  private readonly shares: Float64Array;

  /** `afterHit` is for the contract that a barrier hands over. It takes the mass that hits, and goes in step. */
  constructor(
    readonly tape: Tape,
    private readonly afterHit: TransposedMarch | null,
  ) {
    [this.byVariance, this.shares] = [0, 1].map(() => floats(tape.nodes.length));
    this.mass = new Mass(tape.nodes, this.byVariance);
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

    const { mass, shares, afterHit } = this;
    const held = mass.takeAll();
    sample({ at: (spot) => (hits(spot) || exercises(spot) ? 0 : 1), breaks }, nodes, shares, undefined);
    for (let i = 0; i < nodes.length; i++) {
      if (dividend) mass.add(landing(nodes[i]), shares[i] * held[i]);
      else mass.amounts[i] = shares[i] * held[i];
    }
    if (!afterHit) return;
    afterHit.cross(index);
    const choice = afterHit.tape.plan.contract.american ? undefined : afterHit.tape.decisions.get(index);
    for (let i = 0; i < nodes.length; i++) {
      const spot = landing(nodes[i]);
      if (!choice || !isExercised(choice, spot)) afterHit.mass.add(spot, (1 - shares[i]) * held[i]);
    }
  }

  /** Takes one leg of the plan, the last of them first. */
  takeLeg(index: number): void {
    const { plan, legs, nodes } = this.tape;
    const { afterHit, mass } = this;
    const { lost } = mass;
    const ends = [nodes[0], nodes[nodes.length - 1]];
    const { barrier } = plan.contract;
    const absorbs = ends.map(
      (end) => barrier?.dates === null && (end === barrier.lower || end === barrier.upper),
    );
    for (let step = legs[index].stages.length / 2 - 1; step >= 0; step--) {
      const [lowEnd, highEnd] = mass.takeStep(legs[index], step);
      if (!afterHit) continue;
      // The first stage saw a barrier's value part of the way through the step.
      if (absorbs[0]) afterHit.mass.add(ends[0], lowEnd + GAMMA * lost[0]);
      if (absorbs[1]) afterHit.mass.add(ends[1], highEnd + GAMMA * lost[1]);
      afterHit.mass.takeStep(afterHit.tape.legs[index], step);
      for (const side of [0, 1]) if (absorbs[side]) afterHit.mass.add(ends[side], (1 - GAMMA) * lost[side]);
    }
    if (index > 0 && hasEvent(plan.legs[index].start)) this.cross(index);
  }
}
