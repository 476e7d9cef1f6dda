/** What a barrier hands to the holder: cash and shares, or another contract. */
import { linearAt, type Barrier } from "../../contracts/contract";
import { linear, type Piecewise } from "../../contracts/piecewise";
import { throughNodes } from "./events";
import type { HitValues, Observer } from "./march";

export function paidOnHit(cash: number, { lower, upper, sharesOnHit }: Barrier): HitValues {
  const amount = { cash, shares: sharesOnHit };
  const sides = [lower, upper]
    .map((level) => (level < Infinity ? linearAt(amount, level) : cash))
    .map((paid) => [paid, paid] as const);
  const everywhere = linear(amount);
  return { during: (_, side) => sides[side], atStop: () => everywhere };
}

/**
 * Records the march of the contract that is knocked in, to be played back as the barrier's value.
 * That is the only way for a contract with early exercise, for which in + out is not the vanilla.
 */
export class KnockedIn implements Observer, HitValues {
  private readonly stops = new Map<number, Piecewise>();
  private readonly steps: (readonly [number, number])[][] = [];
  private latest: number[] = [];

  constructor(private readonly levels: readonly [number, number]) {}

  private atLevels(value: Piecewise): number[] {
    return this.levels.map((level) => (level > 0 && level < Infinity ? value.at(level) : 0));
  }

  onStop: Observer["onStop"] = (leg, { exDividend, before }) => {
    this.stops.set(leg, exDividend);
    this.latest = this.atLevels(before);
  };

  onStep: Required<Observer>["onStep"] = (_, spots, values, wall) => {
    const start = this.latest;
    this.latest = this.atLevels(throughNodes(spots, values, wall));
    this.steps.push(this.latest.map((end, side) => [start[side], end]));
  };

  during(step: number, side: 0 | 1): readonly [number, number] {
    return this.steps[step][side];
  }

  atStop(leg: number): Piecewise {
    return this.stops.get(leg) as Piecewise;
  }
}
