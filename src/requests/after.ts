/** A request as it will stand on a later day. As with today, what happens on that day itself is past. */
import { termsAfter } from "../contracts/elapsed";
import { curveAfter } from "../market/curve";
import { SAME_TIME, type Carry, type Market } from "../market/market";
import { volatilityAfter } from "../market/volatility-changes";
import type { PriceRequest } from "./requests";

/** The same spot and forward rates, with the clock started `elapsed` years on. */
export function carryAfter(carry: Carry, elapsed: number): Carry {
  if (elapsed === 0) return carry;
  return {
    spot: carry.spot,
    rate: curveAfter(carry.rate, elapsed),
    yield: curveAfter(carry.yield, elapsed),
    dividends: carry.dividends
      .filter(({ time }) => time > elapsed + SAME_TIME)
      .map((dividend) => ({ ...dividend, time: dividend.time - elapsed })),
  };
}

/** The same σ(S,t) too. */
export function marketAfter(market: Market, elapsed: number): Market {
  if (elapsed === 0) return market;
  return { ...carryAfter(market, elapsed), vol: volatilityAfter(market.vol, elapsed) };
}

/** After `elapsed` years in which the spot stood still. The holder then has its price, and the cash in `paid`. */
export function requestAfter(
  { terms, market, method }: PriceRequest,
  elapsed: number,
): PriceRequest & { readonly paid: number } {
  return { ...termsAfter(terms, elapsed, market.spot), market: marketAfter(market, elapsed), method };
}
