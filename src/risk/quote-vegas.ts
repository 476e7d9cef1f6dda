/** A position's derivative by each quote's vol: the solver's adjoint, pulled back through the fit. */
import { calculateAll } from "../backward/marching/batch";
import { tableSensitivity } from "../backward/sensitivity";
import { type Fit, quoteSensitivities } from "../calibration/fit";
import { type Failure, isFailure } from "../failure";
import type { PriceRequest } from "../requests/requests";

export interface QuoteVegasRequest {
  readonly fit: Fit;
  /** Each is under the fit's table, or that table with its levels scaled. */
  readonly requests: readonly PriceRequest[];
  readonly quantities: readonly number[];
}

/** The first request that was refused. */
export interface Refused {
  readonly place: number;
  readonly refused: Failure;
}

export function quoteVegas({ fit, requests, quantities }: QuoteVegasRequest): Float64Array | Refused {
  const { columns } = fit.table;
  const levels = columns[0].levels.length;
  const byLogVol = new Float64Array(columns.length * levels);
  for (const [place, outcome] of calculateAll(requests, tableSensitivity).entries()) {
    if (isFailure(outcome)) return { place, refused: outcome };
    outcome.forEach((slopes, column) =>
      slopes.forEach((slope, level) => (byLogVol[column * levels + level] += quantities[place] * slope)),
    );
  }
  return quoteSensitivities(fit, byLogVol);
}
