/** A chain's spot: the caller's, a figure in the file that the forwards bear out, or the nearest forward, discounted. */
import { checkSpot, isPlausibleSpot, spotFromForward } from "../implied-yield";
import type { Chain, ExpiryMarket, Spot } from "./listed";

/** A stated figure this close to the nearest forward beats a likelier one, such as the 500 in an index's name. */
const CLOSE_SPOT = 0.02;
export const LONG_EXPIRY = 0.15;

export const GIVEN_SPOT = "The spot argument";

export function discountedForward({ dividends, isFuture }: Chain, market: ExpiryMarket): number {
  return isFuture ? market.forward : spotFromForward(market, { rate: market.rate, yield: 0, dividends });
}

export function spotOf(chain: Chain, nearest: ExpiryMarket): Spot {
  if (chain.spot !== null) {
    checkSpot(chain.spot, nearest, "chain");
    return { level: chain.spot, source: GIVEN_SPOT };
  }
  const level = discountedForward(chain, nearest);
  const plausible = chain.statedSpots.filter((stated) => isPlausibleSpot(stated.level, nearest));
  return (
    plausible.find((stated) => Math.abs(stated.level / level - 1) < CLOSE_SPOT) ??
    plausible.find(({ isNamed }) => isNamed) ?? {
      level,
      isImplied: true,
      source: `The nearest forward${chain.isFuture ? "" : ", discounted"}`,
    }
  );
}

/** Whether early exercise is valued with no yield, over a time in which one would matter. */
export function lacksSpot(chain: Chain, nearest: ExpiryMarket): boolean {
  const matters = chain.style === "american" && !chain.isFuture && nearest.expiry > LONG_EXPIRY;
  return matters && spotOf(chain, nearest).isImplied === true;
}

/** Before any forward is known: the likeliest figure that the file calls its spot, and that lies among the strikes. */
export function spotAmongStrikes({ statedSpots }: Chain, strikes: readonly number[]): Spot | undefined {
  return statedSpots.find(
    ({ level, isNamed }) =>
      isNamed && strikes.some((strike) => strike <= level) && strikes.some((strike) => strike >= level),
  );
}
