/** What a barrier hands to the holder: cash, or another contract. */
import { linearAt, type Contract, type Linear } from "../../contracts/contract";
import { throughNodes } from "./events";
import type { HitValues, Observer } from "./march";
import type { Piecewise } from "./sampling";

export function cashOnHit(cash: number): HitValues {
  const both = [cash, cash] as const;
  const everywhere: Piecewise = { at: () => cash, breaks: [] };
  return { during: () => both, atStop: () => everywhere };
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

  onStep: Observer["onStep"] = (_, spots, values, wall) => {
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

function less(cash: number, { cash: own, shares }: Linear): Linear {
  return { cash: cash - own, shares: -shares };
}

/**
 * Contracts whose values add up to this one's. A European knock-in is the plain contract, plus a knock-out that
 * swaps its payoff for the rebate. Both are then smooth problems that can share lanes.
 */
export function partsOf(contract: Contract): Contract[] {
  const { barrier } = contract;
  if (!barrier || typeof barrier.onHit === "number") return [contract];
  const plain = barrier.onHit;
  if (plain.american || plain.exerciseDates.length > 0 || contract.payoff.strike !== null) return [contract];
  const rebate = linearAt(contract.payoff.below, 0);
  const { strike, below, above } = plain.payoff;
  const payoff = { strike, below: less(rebate, below), above: less(rebate, above) };
  return [plain, { ...contract, payoff, barrier: { ...barrier, onHit: 0 } }];
}
