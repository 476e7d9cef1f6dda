/** A payoff on the nodes of a grid. */
import { linearAt, payoffAt, type Payoff } from "../../contracts/contract";
import { cellAround } from "../../grid/coordinate";

/** With smoothing, an interior node takes the payoff's average over its cell. */
export function payoffOnNode(payoff: Payoff, spots: Float64Array, node: number, smoothed: boolean): number {
  if (!smoothed || node === 0 || node === spots.length - 1) return payoffAt(payoff, spots[node]);
  const [from, to] = cellAround(spots, node);
  const split = Math.min(Math.max(payoff.strike ?? from, from), to);
  const below = (split - from) * linearAt(payoff.below, (from + split) / 2);
  const above = (to - split) * linearAt(payoff.above, (split + to) / 2);
  return (below + above) / (to - from);
}

export function vanillaPayoff(side: "call" | "put", strike: number): Payoff {
  const nothing = { cash: 0, shares: 0 };
  return side === "call"
    ? { strike, below: nothing, above: { cash: -strike, shares: 1 } }
    : { strike, below: { cash: strike, shares: -1 }, above: nothing };
}
