/** An option after the market has moved, with `sticky` saying what its volatility does. */
import { termsAfter } from "../../src/contracts/elapsed";
import type { OptionTerms } from "../../src/contracts/terms";
import type { Market } from "../../src/market/market";
import { marketAfter } from "../../src/requests/after";
import { settle } from "../../src/requests/settled";
import { movedCarry, movedSpot, moveOf, type ParallelMove, shiftedVolatility } from "../../src/risk/move";
import type { Holding } from "../book/book";
import type { QuotedSurface } from "../fitting/quoted-surface";
import type { QuotedVol } from "../fitting/vol-quotes";

/** Whether the quotes stay put, and not σ(S,t). */
export function holdsQuotes(holding: Holding): holding is Holding & { readonly quotes: QuotedVol } {
  return holding.quotes !== null && holding.quotes.sticky !== "local";
}

/** The terms that are left today, so that no move takes back a hit. null where nothing is left to solve. */
export function liveTerms({ request }: Holding): OptionTerms | null {
  const terms = settle(request.terms, request.market.spot);
  return "settled" in terms ? null : terms;
}

/** A way for the quotes' surface to follow a move from today's market. */
type Follow = (quotes: QuotedVol, move: ParallelMove, spot: number) => Promise<QuotedSurface>;

/** For a bump: a short step from today's surface, so that the difference is smooth. */
export const stepping: Follow = ({ surface }, move) => surface.moved(move);

/** For a scenario: the way that FDPRICE would go if it were given the moved inputs. */
export const afresh: Follow = async ({ anchor }, { vol, elapsed }, spot) =>
  (await anchor.surface.shifted(vol)).moved(moveOf({ spot: spot / anchor.spot, elapsed }));

/** An option's market after a move, and its quotes if they stay put. */
export async function movedMarket(
  holding: Holding,
  move: ParallelMove,
  follow: Follow,
): Promise<[Market, Holding["quotes"]]> {
  const { market } = holding.request;
  if (holdsQuotes(holding)) {
    const surface = await follow(holding.quotes, move, movedSpot(market.spot, move));
    return [
      { ...movedCarry(market, move), vol: surface.table },
      { ...holding.quotes, surface },
    ];
  }
  const later = marketAfter(market, move.elapsed);
  return [
    { ...later, spot: movedSpot(market.spot, move), vol: shiftedVolatility(later.vol, move.vol) },
    holding.quotes,
  ];
}

/** The spot moves first, and then stands while time passes. `paid` is the cash that the holder gets on the way. */
export async function movedHolding(
  holding: Holding,
  move: ParallelMove,
  follow: Follow,
): Promise<Holding & { readonly paid: number }> {
  const { request } = holding;
  const live = liveTerms(holding);
  // A knock-out that has paid stays as it is. One that expires today still follows the spot.
  if (live === null && request.terms.expiry > 0) return { ...holding, paid: 0 };
  const spot = movedSpot(request.market.spot, move);
  const { terms, paid } = termsAfter(live ?? request.terms, move.elapsed, spot);
  if (terms.expiry === 0)
    return { ...holding, request: { ...request, terms, market: { ...request.market, spot } }, paid };
  const [market, quotes] = await movedMarket(holding, move, follow);
  return { ...holding, request: { terms, market, method: request.method }, quotes, paid };
}
