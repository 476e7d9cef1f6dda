/** The forward equation and the calibration. */
import { fitQuotes } from "../../../src/calibration/fit";
import { forEachInput, type Outcome } from "../../../src/failure";
import type { Market } from "../../../src/market/market";
import { groupBy } from "../../../src/math/statistics";
import { autoAxes, autoForwardGrid, autoImpliedVols, type Point } from "../../../src/forward";
import type { Method } from "../../../src/requests/method";
import { namedForwardGrid } from "../../../src/schemes";
import type { ForwardGrid, ForwardGridRequest } from "../../../src/requests/requests";
import { movedFit } from "../../../src/risk/moved-fit";
import { quoteVegas } from "../../../src/risk/quote-vegas";
import { tableChanges } from "../../../src/risk/table-changes";
import { checkResultSize } from "../../limits";

export interface ModelVolsRequest {
  readonly market: Market;
  readonly method: Method;
  /** By expiry, each of them after today. */
  readonly points: readonly Point[];
}

function forwardGrid(request: ForwardGridRequest): ForwardGrid {
  const { method } = request;
  if (method.scheme !== "auto") return namedForwardGrid({ ...request, method });
  const axes = autoAxes({ ...request, method });
  checkResultSize(axes.strikes.length + 1, axes.expiries.length + 1);
  return autoForwardGrid({ ...request, ...axes, method });
}

/** A named scheme solves for each expiry on a grid of its own. */
function modelVols({ market, method, points }: ModelVolsRequest): Outcome<number>[] {
  if (method.scheme === "auto") return autoImpliedVols(market, points, method);
  return [...groupBy(points, ({ expiry }) => expiry)].flatMap(([expiry, group]) => {
    const strikes = group.map(({ strike }) => strike);
    const request = {
      market,
      method,
      strikes,
      expiries: [expiry],
      horizon: expiry,
      output: "implied",
    } as const;
    return namedForwardGrid(request).values.map(([vol]) => vol);
  });
}

export const surfaceTasks = {
  forwardGrid: forEachInput(forwardGrid),
  modelVols: forEachInput(modelVols),
  fit: forEachInput(fitQuotes),
  quoteVegas: forEachInput(quoteVegas),
  tableChanges,
  movedFit: forEachInput(movedFit),
};
