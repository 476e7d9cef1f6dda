/** A position's vega to each bucket of quotes. */
import type { Fit } from "../../src/calibration/fit";
import { layeredName } from "../../src/contracts/terms";
import { unwrap } from "../../src/failure";
import type { PriceRequest } from "../../src/requests/requests";
import { type Buckets, bucketShares } from "../../src/risk/buckets";
import { moveOf } from "../../src/risk/move";
import { groupBy } from "../../src/math/statistics";
import type { Holding } from "../book/book";
import { ofLeg } from "../book/position";
import type { Engine } from "../engine/engine";
import type { QuotedSurface } from "../fitting/quoted-surface";
import { checkMoves } from "../limits";
import { liveTerms } from "./moved";

interface Leg {
  readonly index: number;
  readonly request: PriceRequest;
  readonly quantity: number;
}

type Shares = ReturnType<typeof bucketShares>;

/** A share of the lowest vol. A bump of a few quotes bends the smile, so it is smaller than a parallel one. */
const BUMP_SHARE = 0.01;

/** Each bucket's quotes are bumped both ways by their shares, and the legs are priced again. */
async function byBumps(
  legs: readonly Leg[],
  surface: QuotedSurface,
  shares: Shares,
  engine: Engine,
): Promise<[number, number][]> {
  const { quotes } = surface;
  const bump = BUMP_SHARE * quotes.reduce((least, { vol }) => Math.min(least, vol), Infinity);
  // A column of the table depends on no later quote, so a leg feels none beyond the first expiry that covers it.
  const reach = ({ request }: Leg): number =>
    quotes.find(({ expiry }) => expiry >= request.terms.expiry)?.expiry ?? Infinity;
  const reaches = legs.map(reach);
  const bumps = [...shares].flatMap(([bucket, members]) => {
    const [first] = members.keys();
    const felt = legs.filter((_, i) => quotes[first].expiry <= reaches[i]);
    return felt.length > 0 ? [1, -1].map((sign) => ({ bucket, members, felt, step: sign * bump })) : [];
  });
  if (surface.fit) checkMoves(bumps.length);
  const priced = await Promise.all(
    bumps.map(async ({ bucket, members, felt, step }) => {
      const { table } = await surface.moved({
        ...moveOf({}),
        vol: quotes.map((_, i) => step * (members.get(i) ?? 0)),
      });
      return felt.map((leg) => ({ bucket, leg, table, weight: leg.quantity / (2 * step) }));
    }),
  ).then((all) => all.flat());
  const prices = await engine.map("price", priced.length, (i) => {
    const { terms, market, method } = priced[i].leg.request;
    return { terms, market: { ...market, vol: priced[i].table }, method };
  });
  return priced.map(({ bucket, leg, weight }, i) => [bucket, weight * unwrap(ofLeg(prices[i], leg.index))]);
}

async function byAdjoint(
  legs: readonly Leg[],
  fit: Fit,
  shares: Shares,
  engine: Engine,
): Promise<[number, number][]> {
  if (legs.length === 0) return [];
  const [requests, quantities] = [legs.map(({ request }) => request), legs.map(({ quantity }) => quantity)];
  const result = await engine.one("quoteVegas", { fit, requests, quantities });
  if ("refused" in result) return unwrap<never>(ofLeg<never>(result.refused, legs[result.place].index));
  return [...shares].map(([bucket, members]) => [
    bucket,
    [...members].reduce((sum, [quote, share]) => sum + share * result[quote], 0),
  ]);
}

/** The default solver has an adjoint for the contracts that it solves in one layer. */
const hasAdjoint = ({ request }: Leg): boolean =>
  request.method.scheme === "auto" && layeredName(request.terms) === null;

/** Per 1.00 of vol, by strike and then by expiry. Every holding has quotes. */
export async function bucketVegas(
  holdings: readonly Holding[],
  quantities: readonly number[],
  buckets: Buckets,
  engine: Engine,
): Promise<Float64Array> {
  const vegas = new Float64Array(buckets.strikes.length * buckets.expiries.length);
  const live = [...holdings.keys()].filter((index) => liveTerms(holdings[index]) !== null);
  for (const [surface, indexes] of groupBy(
    live,
    (index) => holdings[index].quotes?.surface as QuotedSurface,
  )) {
    const legs = indexes.map((index) => ({
      index,
      request: holdings[index].request,
      quantity: quantities[index],
    }));
    const [shares, { fit }] = [bucketShares(surface.quotes, buckets), surface];
    const parts = await Promise.all([
      fit ? byAdjoint(legs.filter(hasAdjoint), fit, shares, engine) : [],
      byBumps(
        legs.filter((leg) => !fit || !hasAdjoint(leg)),
        surface,
        shares,
        engine,
      ),
    ]);
    for (const [bucket, vega] of parts.flat()) vegas[bucket] += vega;
  }
  return vegas;
}
