import { linearAt, type Contract, type Linear } from "./contract";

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
