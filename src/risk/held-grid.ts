/** A named scheme's grid follows the market, and its error with it. Bumped prices need the grid to stay put. */
import type { NamedMethod } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { domainOf } from "../schemes/planning/domain";
import { settingsOf } from "../schemes/planning/settings";

/** The method, with the ends that today's market gives its grid. */
export function heldGrid({ terms, market, method }: PriceRequest<NamedMethod>): NamedMethod {
  const { expiry, strike, barrier } = terms;
  const inside = barrier && { lower: barrier.lower, upper: barrier.upper, absorbs: false };
  const free = { ...method, smin: undefined, smax: undefined };
  const { lower, upper } = domainOf(
    { market, expiry, anchors: [market.spot, strike], barrier: inside },
    settingsOf(free),
  );
  return { ...method, smin: method.smin ?? lower.level, smax: method.smax ?? upper.level };
}
