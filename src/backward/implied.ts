/** Implied volatility under the default method: from a closed form where there is one, else from the solver's price. */
import { closedFormPrice, hasClosedForm } from "../analytic/closed-form";
import { priceScale } from "../contracts/declare";
import { unwrap } from "../failure";
import type { Market } from "../market/market";
import { autoSearch, CLOSED_FORM_SEARCH, invertPrice, risesWithVol } from "../implied/invert";
import { secantVol, startOf } from "../implied/vanilla";
import type { AutoMethod } from "../requests/method";
import type { ImpliedVolRequest } from "../requests/requests";
import { calculateAll, type Calculation } from "./marching/batch";
import { autoPrice } from "./price";

/** The error allowed in a price, as a share of its time value. It binds only for quotes of a few ticks. */
const SHARE_OF_TIME_VALUE = 1e-2;
const LEAST_TOLERANCE = 1e-10;

function marketAt({ carry }: ImpliedVolRequest, vol: number): Market {
  return { spot: carry.spot, rate: carry.rate, yield: carry.yield, dividends: carry.dividends, vol };
}

function* solvedPrice(request: ImpliedVolRequest, method: AutoMethod, vol: number): Calculation<number> {
  return (yield* autoPrice({ terms: request.terms, market: marketAt(request, vol), method })).price;
}

export function* autoImpliedVol(request: ImpliedVolRequest<AutoMethod>): Calculation<number> {
  const { terms, carry, price, solver } = request;
  if (hasClosedForm(terms, marketAt(request, 1))) {
    return invertPrice(request, (vol) => closedFormPrice(terms, marketAt(request, vol)), CLOSED_FORM_SEARCH);
  }

  const start = risesWithVol(terms) ? startOf(request) : null;
  const timeValue = (price - (start?.least ?? 0)) / priceScale(terms, carry.spot);
  const tolerance = Math.min(
    request.method.tolerance,
    Math.max(SHARE_OF_TIME_VALUE * timeValue, LEAST_TOLERANCE),
  );
  const method = { ...request.method, tolerance };
  if (start && solver === "auto") {
    return yield* secantVol(request, start, tolerance, (vol) => solvedPrice(request, method, vol));
  }
  const priceAt = (vol: number): number =>
    unwrap(calculateAll([vol], () => solvedPrice(request, method, vol))[0]);
  return invertPrice(request, priceAt, autoSearch(tolerance));
}
