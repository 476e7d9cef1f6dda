/** What can be told of an autocall from prices alone: its par coupon, and the chances of its outcomes. */
import type { AutocallTerms, Ending } from "../contracts/terms";
import { discount } from "../market/curve";
import type { PriceRequest } from "./requests";

export interface AutocallRequest extends PriceRequest {
  readonly terms: AutocallTerms;
}

export function isAutocall(request: PriceRequest): request is AutocallRequest {
  return request.terms.payoff === "autocall";
}

/** The price is linear in the coupon, so any two coupons give the line. */
const TRIAL_COUPON = 0.1;
/** A coupon that is worth under this share of its amount is lost in the prices' errors. */
const LEAST_ANNUITY = 1e-3;

export function parCouponRequests(request: AutocallRequest): PriceRequest[] {
  return [0, TRIAL_COUPON].map((coupon) => ({ ...request, terms: { ...request.terms, coupon } }));
}

/** From the prices of `parCouponRequests`. undefined where next to no coupon would ever be paid. */
export function parCouponFrom(
  { payout }: AutocallTerms,
  [without, withTrial]: readonly number[],
): number | undefined {
  const annuity = (withTrial - without) / TRIAL_COUPON;
  return annuity > LEAST_ANNUITY * payout ? (payout - without) / annuity : undefined;
}

/** A bet that pays 1 on an outcome of one observation; null where that outcome cannot happen. */
export function betOn(request: AutocallRequest, observation: number, bet: Ending): AutocallRequest | null {
  const { terms } = request;
  const observations = terms.observations.slice(0, observation + 1);
  const { time, trigger } = observations[observation];
  const possible = { called: trigger < Infinity, coupon: terms.coupon > 0, loss: time === terms.expiry };
  if (!possible[bet]) return null;
  const barrier = bet === "loss" ? terms.barrier : null;
  return { ...request, terms: { ...terms, expiry: time, payout: 1, observations, barrier, bet } };
}

/** The risk-neutral chance of winning a bet that has this price. */
export function chanceOf({ terms, market }: AutocallRequest, price: number): number {
  return Math.min(price / discount(market.rate, terms.expiry), 1);
}
