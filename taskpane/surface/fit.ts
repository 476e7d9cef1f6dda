/** Arranges the results of VOLFIT and ARBCHECK for reading. */
import type { Table } from "../../functions/cells/values";
import { column, type Series, series } from "../tables";

export interface Arbitrage {
  readonly kind: string;
  readonly expiry: number;
  readonly strike: number;
}

export interface Smile {
  readonly expiry: number;
  readonly strikes: readonly number[];
  readonly model: Series;
  readonly market?: Series;
  readonly bid?: Series;
  readonly ask?: Series;
  /** The strikes at which the quotes allow an arbitrage. */
  readonly flagged?: readonly number[];
}

/** Errors are in implied vol, over the quotes that could be repriced. */
export interface Fit {
  readonly quotes: number;
  readonly rms: number;
  readonly worst: number;
  /** The share of quotes whose model vol is between their bid and ask, where they have those. */
  readonly inside: number | null;
  readonly arbitrages: readonly Arbitrage[];
}

function arbitragesIn(table: Table): Arbitrage[] {
  const [expiries, strikes] = [column(table, "expiry"), column(table, "strike")];
  return column(table, "kind")
    .map((kind, i) => ({ kind: String(kind), expiry: Number(expiries[i]), strike: Number(strikes[i]) }))
    .filter(({ kind }) => kind !== "none");
}

function keysOf(table: Table): string[] {
  const strikes = column(table, "strike");
  return column(table, "expiry").map((expiry, row) => `${expiry} ${strikes[row]}`);
}

/** `chain` is the result of OPTIONCHAIN, if the quotes came from it. It has their bids and asks. */
export function summariseFit(
  repriced: Table,
  arbitrage: Table,
  chain: Table | null,
): { fit: Fit; smiles: Smile[] } {
  const [expiries, strikes] = ["expiry", "strike"].map((header) => column(repriced, header).map(Number));
  const [market, model] = ["market vol", "model vol"].map((header) => series(repriced, header));
  const chainRows = new Map(keysOf(chain ?? [[]]).map((key, row) => [key, row]));
  const [bid, ask] = ["bid vol", "ask vol"].map((header) => {
    const vols = series(chain ?? [[]], header);
    return keysOf(repriced).map((key) => vols[chainRows.get(key) ?? -1] ?? null);
  });
  const arbitrages = arbitragesIn(arbitrage);
  const rows = expiries.map((_, row) => row);

  const smiles = [...new Set(expiries)].map((expiry): Smile => {
    const own = rows.filter((row) => expiries[row] === expiry);
    const of = (values: Series): Series => own.map((row) => values[row] ?? null);
    const flagged = arbitrages.filter((found) => found.expiry === expiry).map((found) => found.strike);
    return {
      expiry,
      strikes: own.map((row) => strikes[row]),
      model: of(model),
      market: of(market),
      bid: of(bid),
      ask: of(ask),
      flagged,
    };
  });

  const errors = rows.flatMap((row) => (model[row] === null ? [] : Math.abs(model[row] - market[row]!)));
  const twoSided = rows.filter((row) => bid[row] && ask[row] && bid[row] < ask[row]);
  const inside = twoSided.filter(
    (row) => model[row] !== null && bid[row]! <= model[row] && model[row] <= ask[row]!,
  );
  const fit = {
    quotes: rows.length,
    rms: Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length),
    worst: errors.reduce((most, error) => Math.max(most, error), 0),
    inside: twoSided.length > 0 ? inside.length / twoSided.length : null,
    arbitrages,
  };
  return { fit, smiles };
}
