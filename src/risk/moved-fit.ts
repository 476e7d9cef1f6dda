/** Carries a fit to a moved market, with its quotes held by strike or by strike ÷ spot. */
import { type Fit, moveFit } from "../calibration/fit";
import { type Move, movedCarry, movedQuotes, type Sticky } from "./move";

export interface MovedFitRequest {
  readonly fit: Fit;
  readonly move: Move;
  readonly sticky: Sticky;
}

/**
 * By moneyness the fit keeps its own unit of price, and the caller scales its table. In that unit the spot and
 * the strikes stay put, and only cash dividends move.
 */
export function movedFit({ fit, move, sticky }: MovedFitRequest): Fit {
  const quotes = movedQuotes(fit.request.quotes, move);
  if (sticky !== "moneyness") return moveFit(fit, quotes, movedCarry(fit.request.carry, move));
  const carry = movedCarry(fit.request.carry, { ...move, spot: 1 });
  const dividends = carry.dividends.map((dividend) => ({ ...dividend, cash: dividend.cash / move.spot }));
  return moveFit(fit, quotes, { ...carry, dividends });
}
