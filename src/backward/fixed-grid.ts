/** The default solver's scheme on one grid of the caller's choice, with no extrapolation. */
import { declareContract } from "../contracts/declare";
import { partsOf } from "../contracts/parts";
import { unwrap } from "../failure";
import { DEFAULT_TOLERANCE } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";
import { calculateAll, type Calculation } from "./marching/batch";
import { coarseSteps, deviationsFor, planFor } from "./planning/plan";
import { solve } from "./refining/solve";

/** The corrections at a kink span four nodes. */
export const LEAST_AUTO_CELLS = 4;

export interface GridSize {
  readonly spacesteps: number;
  /** Every stretch between two of the contract's dates takes at least one. */
  readonly timesteps: number;
  readonly stdevs?: number;
}

function* priceOnGrid({ terms, market }: PriceRequest, size: GridSize): Calculation<number> {
  const live = settle(terms, market.spot);
  if ("settled" in live) return live.settled.price;
  let price = 0;
  for (const part of partsOf(declareContract(live))) {
    const plan = planFor(part, market, {
      deviations: size.stdevs ?? deviationsFor(DEFAULT_TOLERANCE),
      frame: "best",
    });
    const cells = Math.max(size.spacesteps, LEAST_AUTO_CELLS) / plan.cells;
    const [reading] = yield* solve(
      [plan],
      [{ market, volShift: 0, cells, steps: size.timesteps / coarseSteps(plan) }],
    );
    price += reading.price;
  }
  return price;
}

export function autoPriceOnGrid(request: PriceRequest, size: GridSize): number {
  return unwrap(calculateAll([request], (one) => priceOnGrid(one, size))[0]);
}
