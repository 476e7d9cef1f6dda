/** A position's vega to each bucket of quotes. */
import type { Fit } from "../../src/calibration/fit";
import type { OptionTerms } from "../../src/contracts/terms";
import { unwrap } from "../../src/failure";
import type { TableVol } from "../../src/market/volatility";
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

/** In vol. The grids stay put, so a bump can be small enough to need one side only. */
const BUMP = 2e-5;

/** Each bucket's quotes are bumped by their shares, and the legs are solved again. */
async function byBumps(
  legs: readonly Leg[],
  surface: QuotedSurface,
  shares: Shares,
  engine: Engine,
): Promise<[number, number][]> {
  const { quotes } = surface;
  // A column of the table depends on no later quote, so a leg feels none beyond the first expiry that covers it.
  const felt = legs.map(({ request }) => {
    const reach = quotes.find(({ expiry }) => expiry >= request.terms.expiry)?.expiry ?? Infinity;
    return [...shares].filter(([, [[first]]]) => quotes[first].expiry <= reach).map(([bucket]) => bucket);
  });
  const buckets = [...new Set(felt.flat())];
  if (surface.fit) checkMoves(buckets.length);
  const bump = async (bucket: number): Promise<[number, TableVol]> => {
    const vol = quotes.map((_, i) => BUMP * (shares.get(bucket)?.get(i) ?? 0));
    return [bucket, (await surface.moved({ ...moveOf({}), vol })).table];
  };
  const tables = new Map(await Promise.all(buckets.map(bump)));
  const changes = await engine.map("tableChanges", legs.length, (i) => ({
    ...legs[i].request,
    tables: felt[i].map((bucket) => tables.get(bucket) as TableVol),
  }));
  return legs.flatMap(({ index, quantity }, i) =>
    unwrap(ofLeg(changes[i], index)).map((change, j): [number, number] => [
      felt[i][j],
      (quantity * change) / BUMP,
    ]),
  );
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

const hasAdjoint = ({ request }: Leg): boolean => request.method.scheme === "auto";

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
      request: { ...holdings[index].request, terms: liveTerms(holdings[index]) as OptionTerms },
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
