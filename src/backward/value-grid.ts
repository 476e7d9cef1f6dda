/**
 * The backward solution over spots and times. Each point is the price of the same contract on that day at that
 * spot, so every point is within the tolerance, however near expiry or a barrier it is.
 */
import { declareContract } from "../contracts/declare";
import type { OptionTerms } from "../contracts/terms";
import { curveAfter } from "../market/curve";
import { SAME_TIME } from "../market/market";
import { volatilityAfter } from "../market/volatility-changes";
import type { AutoMethod } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";
import { deviationsFor, planFor } from "./planning/plan";

function termsAfter(terms: OptionTerms, elapsed: number): OptionTerms {
  const { exercise, barrier, expiry } = terms;
  const later = (times: readonly number[]): number[] =>
    times.filter((time) => time > elapsed + SAME_TIME).map((time) => time - elapsed);
  return {
    ...terms,
    expiry: expiry - elapsed > SAME_TIME ? expiry - elapsed : 0,
    exercise: typeof exercise === "string" ? exercise : later(exercise),
    barrier: barrier && { ...barrier, monitoring: barrier.monitoring && later(barrier.monitoring) },
  };
}

/** The same request `elapsed` years on. As with today, what happens on that day itself is past. */
export function requestAfter({ terms, market, method }: PriceRequest, elapsed: number): PriceRequest {
  if (elapsed === 0) return { terms, market, method };
  return {
    terms: termsAfter(terms, elapsed),
    market: {
      spot: market.spot,
      rate: curveAfter(market.rate, elapsed),
      yield: curveAfter(market.yield, elapsed),
      vol: volatilityAfter(market.vol, elapsed),
      dividends: market.dividends
        .filter(({ time }) => time > elapsed + SAME_TIME)
        .map((dividend) => ({ ...dividend, time: dividend.time - elapsed })),
    },
    method,
  };
}

/** The nodes of the second grid that the solver would use, which is fine enough to chart. */
export function ownNodes({ terms, market, method }: PriceRequest<AutoMethod>): number[] {
  if (terms.expiry === 0) return [market.spot];
  const live = settle(terms, market.spot);
  const contract = declareContract("settled" in live ? { ...terms, barrier: null } : live);
  const plan = planFor(contract, market, { deviations: deviationsFor(method.tolerance), frame: "fixed" });
  return Array.from(plan.grid.nodes(2 * plan.cells));
}
