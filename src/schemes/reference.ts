/** The true price, as nearly as it can be had: what a named scheme's error is measured from. */
import { closedFormPrice, hasClosedForm } from "../analytic/closed-form";
import { priceScale } from "../contracts/declare";
import { isFailure, NoAnswerError } from "../failure";
import { calculateAll } from "../backward/marching/batch";
import { autoPrice } from "../backward/price";
import { DEFAULT_METHOD } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";

/** A closed form's error, as a share of the contract's scale. */
const ROUNDING = 1e-13;

export interface Reference {
  readonly price: number;
  readonly error: number;
}

/** From a closed form, or else from the default solver at `tolerance`, or as near to it as its work allows. */
export function referencePrice({ terms: given, market }: PriceRequest, tolerance: number): Reference {
  const terms = settle(given, market.spot);
  const rounding = ROUNDING * priceScale(given, market.spot);
  if ("settled" in terms) return { price: terms.settled.price, error: rounding };
  if (hasClosedForm(terms, market)) return { price: closedFormPrice(terms, market), error: rounding };
  const method = { ...DEFAULT_METHOD, tolerance };
  const [solved] = calculateAll([{ terms, market, method }], autoPrice);
  if (!isFailure(solved)) return { price: solved.price, error: solved.error };
  throw new NoAnswerError(
    `The error is measured from the price of scheme=auto, which found none. ${solved.message}`,
  );
}
