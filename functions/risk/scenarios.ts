/** The measures of some options in each of many moved markets. */
import { survivingTerms } from "../../src/contracts/elapsed";
import { isFailure, type Outcome, toFailure, unwrap } from "../../src/failure";
import { shiftCurve } from "../../src/market/curve";
import type { Measure, PriceRequest } from "../../src/requests/requests";
import { moveOf, type ParallelMove } from "../../src/risk/move";
import type { Holding } from "../book/book";
import type { Engine } from "../engine/engine";
import { checkReach } from "../fitting/vol-quotes";
import { measureAll, type Measured } from "./measure";
import { afresh, movedHolding, movedMarket } from "./moved";

/** The solver's clock has used up a share of the lag of delivery, which in fact stays. Its interest is put back. */
function withLagKept<H extends Holding>(moved: H, expiry: number, elapsed: number): H {
  const { request, pulls } = moved;
  const left = expiry - elapsed;
  if (!pulls || elapsed === 0 || request.terms.expiry === 0 || left <= 0) return moved;
  const [{ market }, years] = [request, (elapsed * expiry) / left];
  const rate = shiftCurve(market.rate, pulls.theta.rate * years);
  const carried = shiftCurve(market.yield, pulls.theta.yield * years);
  return { ...moved, request: { ...request, market: { ...market, rate, yield: carried } } };
}

async function inScenario(holding: Holding, move: ParallelMove): ReturnType<typeof movedHolding> {
  checkReach(holding.request.market.spot * move.spot, holding.quotes?.ownSpot ?? null);
  return movedHolding(holding, move, afresh).then((moved) =>
    withLagKept(moved, holding.request.terms.expiry, move.elapsed),
  );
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
  const measured = await measureAll(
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

/** The price at each spot and time, by spot, of a contract that has lasted until then. */
export async function priceAtEach(
  holding: Holding,
  spots: readonly number[],
  times: readonly number[],
  engine: Engine,
): Promise<Outcome<number>[][]> {
  const { market, method } = holding.request;
  const requestAt = async (spot: number, elapsed: number): Promise<PriceRequest> => {
    checkReach(spot, holding.quotes?.ownSpot ?? null);
    const terms = survivingTerms(holding.request.terms, elapsed, spot);
    const [moved] =
      terms.expiry > 0
        ? await movedMarket(holding, moveOf({ spot: spot / market.spot, elapsed }), afresh)
        : [market];
    return { terms, market: { ...moved, spot }, method };
  };
  const requests = await Promise.all(
    spots.flatMap((spot) => times.map((time) => requestAt(spot, time).catch(toFailure))),
  );
  const prices = (await engine.map("price", requests.length, (index) =>
    unwrap(requests[index]),
  )) as Outcome<number>[];
  return spots.map((_, row) => prices.slice(row * times.length, (row + 1) * times.length));
}
