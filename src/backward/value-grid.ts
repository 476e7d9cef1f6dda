/**
 * The backward solution over spots and times. Each point is the price of the same contract on that day at that
 * spot, so every point is within the tolerance, however near expiry or a barrier it is.
 */
import { declareContract } from "../contracts/declare";
import type { AutoMethod } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";
import { deviationsFor, planFor } from "./planning/plan";

/** The nodes of the second grid that the solver would use, which is fine enough to chart. */
export function ownNodes({ terms, market, method }: PriceRequest<AutoMethod>): number[] {
  if (terms.expiry === 0) return [market.spot];
  const live = settle(terms, market.spot);
  const contract = declareContract("settled" in live ? { ...terms, barrier: null } : live);
  const plan = planFor(contract, market, { deviations: deviationsFor(method.tolerance), frame: "fixed" });
  return Array.from(plan.grid.nodes(2 * plan.cells));
}
