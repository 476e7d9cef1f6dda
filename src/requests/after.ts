/** A request as it will stand on a later day. As with today, what happens on that day itself is past. */
import { termsAfter } from "../contracts/elapsed";
import { curveAfter } from "../market/curve";
import { SAME_TIME, type Market } from "../market/market";
import { volatilityAfter } from "../market/volatility-changes";
import type { PriceRequest } from "./requests";

/** The same spot, forward rates and σ(S,t), with the clock started `elapsed` years on. */
export function marketAfter(market: Market, elapsed: number): Market {
  if (elapsed === 0) return market;
  return {
    spot: market.spot,
    rate: curveAfter(market.rate, elapsed),
    yield: curveAfter(market.yield, elapsed),
    vol: volatilityAfter(market.vol, elapsed),
    dividends: market.dividends
      .filter(({ time }) => time > elapsed + SAME_TIME)
      .map((dividend) => ({ ...dividend, time: dividend.time - elapsed })),
  };
}

/** After `elapsed` years in which the spot stood still. The holder then has its price, and the cash in `paid`. */
export function requestAfter(
  { terms, market, method }: PriceRequest,
  elapsed: number,
): PriceRequest & { readonly paid: number } {
  return { ...termsAfter(terms, elapsed, market.spot), market: marketAfter(market, elapsed), method };
}
