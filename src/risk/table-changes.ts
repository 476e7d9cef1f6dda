/** What a price gains under each of many tables close to its own. All are solved on one set of grids, whose errors cancel. */
import { type Calculation, calculateAll } from "../backward/marching/batch";
import { autoPrice } from "../backward/price";
import { richardson, trialAt } from "../backward/refining/refine";
import { solve } from "../backward/refining/solve";
import { type Outcome, unwrap } from "../failure";
import type { TableVol } from "../market/volatility";
import { priceOptions } from "../pricing";
import type { PriceRequest } from "../requests/requests";
import { heldGrid } from "./held-grid";

export interface TableChangesRequest extends PriceRequest {
  readonly tables: readonly TableVol[];
}

/** Grids that are this fine give each change to under 1% of the vega, on the real chains. */
const TOLERANCE = 1e-4;

/** The terms are live: not expired, and with no barrier already reached. */
function* changes({ terms, market, method, tables }: TableChangesRequest): Calculation<number[]> {
  if (method.scheme !== "auto") {
    const held = heldGrid({ terms, market, method });
    const requests = [market.vol, ...tables].map((vol) => ({
      terms,
      market: { ...market, vol },
      method: held,
    }));
    const [today, ...others] = priceOptions(requests).map(unwrap);
    return others.map((price) => price - today);
  }
  const { ladder } = yield* autoPrice({
    terms,
    market,
    method: { ...method, tolerance: TOLERANCE, strict: false },
  });
  const levels = [ladder.level - 1, ladder.level];
  const trials = tables.flatMap((vol) => levels.map((level) => trialAt(level, { ...market, vol })));
  const readings = yield* solve(ladder.plans, trials);
  return tables.map((_, i) => {
    const [coarse, fine] = levels.map((level, j) => readings[2 * i + j].price - ladder.readings[level].price);
    return richardson(coarse, fine);
  });
}

export function tableChanges(requests: readonly TableChangesRequest[]): Outcome<number[]>[] {
  return calculateAll(requests, changes);
}
