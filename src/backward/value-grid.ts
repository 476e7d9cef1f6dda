/**
 * The backward solution over spots and times. Each point is the price of the same contract on that day at that
 * spot, so every point is within the tolerance, however near expiry or a barrier it is.
 */
import { declareContract } from "../contracts/declare";
import { declareLayers } from "../contracts/layers";
import type { AutoMethod } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";
import { planLayers } from "./layers/plan";
import { deviationsFor, planFor } from "./planning/plan";

/** The nodes of the second grid that the solver would use, which is fine enough to chart. */
export function ownNodes({ terms, market, method }: PriceRequest<AutoMethod>): number[] {
  if (terms.expiry === 0) return [market.spot];
  const live = settle(terms, market.spot);
  const shown = "settled" in live ? { ...terms, barrier: null } : live;
  const options = { deviations: deviationsFor(method.tolerance), frame: "fixed" } as const;
  const layered = declareLayers(shown);
  const plan = layered
    ? planLayers(layered, market, options)
    : planFor(declareContract(shown), market, options);
  // Each node of a layered contract is a dear solve, so it gets few.
  return Array.from(plan.grid.nodes(plan.layers ? 48 : 2 * plan.cells));
}
