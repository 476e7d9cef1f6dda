/** The measures of some options in each of many moved markets. */
import { startedAt, survivingTerms } from "../../src/contracts/elapsed";
import { isFailure, type Outcome, toFailure, unwrap } from "../../src/failure";
import { followedCarry, pullsOf, quotationAfter } from "../../src/market/quotation";
import type { Measure, PriceRequest } from "../../src/requests/requests";
import { moveOf, type ParallelMove } from "../../src/risk/move";
import type { Holding } from "../book/book";
import type { Engine } from "../engine/engine";
import { checkReach } from "../fitting/vol-quotes";
import type { Measured } from "./measure";
import { afresh, holdsQuotes, liveTerms, movedHolding, movedMarket } from "./moved";
import { measureWithTilts } from "./tilts";

/** The solver's clock runs interest off evenly, so once time has passed its curves are drawn from the quotes anew. */
function requoted<H extends Holding>(moved: H, elapsed: number): H {
  const { request } = moved;
  const { expiry } = request.terms;
  if (moved.quotation === null || elapsed === 0 || expiry === 0 || liveTerms(moved) === null) return moved;
  const quotation = quotationAfter(moved.quotation, elapsed, expiry);
  const market = { ...request.market, ...followedCarry(request.market, quotation, [expiry]) };
  return { ...moved, request: { ...request, market }, quotation, pulls: pullsOf(quotation, market, expiry) };
}

async function inScenario(holding: Holding, move: ParallelMove): ReturnType<typeof movedHolding> {
  checkReach(holding.request.market.spot * move.spot, holding.quotes?.ownSpot ?? null);
  return requoted(await movedHolding(holding, move, afresh), move.elapsed);
}

/** By move, and then by holding. A price includes the cash that was paid on the way. */
export async function measureScenarios(
  holdings: readonly Holding[],
  moves: readonly ParallelMove[],
  measures: readonly Measure[],
  engine: Engine,
): Promise<Measured[]> {
  const moved = await Promise.all(
    moves.flatMap((move) => holdings.map((holding) => inScenario(holding, move).catch(toFailure))),
  );
  const measured = await measureWithTilts(
    moved.length,
    (index) => unwrap(moved[index]),
    () => measures,
    engine,
  );
  const withCash = measured.map((outcome, index) =>
    outcome === null || isFailure(outcome)
      ? outcome
      : { ...outcome, price: (outcome.price ?? NaN) + unwrap(moved[index]).paid },
  );
  return moves.map((_, i) => withCash.slice(i * holdings.length, (i + 1) * holdings.length));
}

/** The price at each spot and time, by spot, of a contract that has lasted until then. `isRange` if no spot is today's. */
export async function priceAtEach(
  holding: Holding,
  spots: readonly number[],
  isRange: boolean,
  times: readonly number[],
  engine: Engine,
): Promise<Outcome<number>[][]> {
  const { market, method } = holding.request;
  const requestAt = async (spot: number, elapsed: number): Promise<PriceRequest> => {
    if (holdsQuotes(holding)) checkReach(spot, holding.quotes.ownSpot);
    const today = isRange ? startedAt(holding.request.terms, spot) : holding.request.terms;
    const terms = survivingTerms(today, elapsed, spot);
    const [moved] =
      terms.expiry > 0
        ? await movedMarket(holding, moveOf({ spot: spot / market.spot, elapsed }), afresh)
        : [market];
    return requoted({ ...holding, request: { terms, market: { ...moved, spot }, method } }, elapsed).request;
  };
  const requests = await Promise.all(
    spots.flatMap((spot) => times.map((time) => requestAt(spot, time).catch(toFailure))),
  );
  const prices = (await engine.map("price", requests.length, (index) =>
    unwrap(requests[index]),
  )) as Outcome<number>[];
  return spots.map((_, row) => prices.slice(row * times.length, (row + 1) * times.length));
}
