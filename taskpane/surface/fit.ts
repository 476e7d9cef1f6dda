/** Arranges the results of VOLFIT and ARBCHECK for reading. */
import type { Table } from "../../functions/cells/values";
import { groupBy, leastBy, median } from "../../src/math/statistics";
import { column, type Series, series } from "../tables";

/** A quote further from the forward than this many of its own deviations is under about 5 delta: worth little, and noisy. */
const WING = 1.645;
/** A smile is drawn this many at-the-money deviations out. Quotes beyond would flatten the rest of it. */
const DRAWN = { down: 4, up: 3 };
/** An expiry is badly fitted if the RMS of its misses is over this share of its vols. */
const LOOSE = 0.1;
/** The expiry that trades most is usually near this one, in years. */
const USUAL_EXPIRY = 0.25;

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
  /** The strikes between which to draw it. */
  readonly span?: readonly [number, number];
}

/** Errors are in implied vol, over the quotes that are not in the wings and that could be repriced. */
export interface Fit {
  readonly quotes: number;
  readonly rms: number;
  readonly worst: number;
  /** The quote that has the worst error, and whether the model is between its bid and ask all the same. */
  readonly worstAt: { readonly expiry: number; readonly strike: number; readonly isInside: boolean };
  /** How many quotes are in the wings, and the median of their errors. */
  readonly wings: { readonly count: number; readonly median: number } | null;
  /** The share of quotes whose model vol is between their bid and ask, where they have those. */
  readonly inside: number | null;
  /** The expiries at which the fit does not stand for the quotes. */
  readonly loose: readonly number[];
  readonly arbitrages: readonly Arbitrage[];
  /** The expiry whose smile to show first. */
  readonly liquid: number;
}

interface Repriced {
  readonly expiry: number;
  readonly strike: number;
  readonly market: number;
  readonly model: number | null;
  readonly bid: number | null;
  readonly ask: number | null;
  /** From the forward. A worthless quote can have any vol, so it goes by the lower of the two. */
  readonly deviations: number;
}

function arbitragesIn(table: Table): Arbitrage[] {
  const [expiries, strikes] = [column(table, "expiry"), column(table, "strike")];
  return column(table, "kind")
    .map((kind, i) => ({ kind: String(kind), expiry: Number(expiries[i]), strike: Number(strikes[i]) }))
    .filter(({ kind }) => kind !== "none");
}

function joined(repriced: Table, list: Table): Repriced[] {
  const numbersOf = (table: Table, headers: string[]): Series[] =>
    headers.map((header) => series(table, header));
  const [expiries, strikes, forwards, bids, asks] = numbersOf(list, [
    "expiry",
    "strike",
    "forward",
    "bid vol",
    "ask vol",
  ]);
  const listed = new Map(expiries.map((expiry, row) => [`${expiry} ${strikes[row]}`, row]));
  const [times, levels, market, model] = numbersOf(repriced, ["expiry", "strike", "market vol", "model vol"]);
  return times.map((time, i) => {
    const [expiry, strike, vol] = [time!, levels[i]!, market[i]!];
    const row = listed.get(`${expiry} ${strike}`) ?? -1;
    const deviation = Math.min(vol, model[i] ?? vol) * Math.sqrt(expiry);
    const deviations = Math.abs(Math.log(strike / (forwards[row] ?? strike))) / deviation;
    return {
      expiry,
      strike,
      market: vol,
      model: model[i],
      bid: bids[row] ?? null,
      ask: asks[row] ?? null,
      deviations,
    };
  });
}

function smileOf(quotes: readonly Repriced[], arbitrages: readonly Arbitrage[]): Smile {
  const { expiry } = quotes[0];
  const centre = leastBy(quotes, ({ deviations }) => deviations);
  const distance = ({ strike }: Repriced): number =>
    Math.log(strike / centre.strike) / (centre.market * Math.sqrt(expiry));
  const drawn = quotes.filter((quote) => -DRAWN.down <= distance(quote) && distance(quote) <= DRAWN.up);
  return {
    expiry,
    strikes: quotes.map(({ strike }) => strike),
    model: quotes.map(({ model }) => model),
    market: quotes.map(({ market }) => market),
    bid: quotes.map(({ bid }) => bid),
    ask: quotes.map(({ ask }) => ask),
    flagged: arbitrages.filter((found) => found.expiry === expiry).map((found) => found.strike),
    span: drawn.length > 2 ? [drawn[0].strike, drawn[drawn.length - 1].strike] : undefined,
  };
}

const errorsOf = (quotes: readonly Repriced[]): number[] =>
  quotes.flatMap(({ model, market }) => (model === null ? [] : Math.abs(model - market)));

/** How far the model is outside a quote's spread, as a share of its vol. */
function missOf({ market, model, bid, ask }: Repriced): number {
  return model === null ? 1 : Math.max((bid ?? market) - model, model - (ask ?? market), 0) / market;
}

function isLoose(quotes: readonly Repriced[]): boolean {
  return Math.hypot(...quotes.map(missOf)) / Math.sqrt(quotes.length) > LOOSE;
}

/** `list` is the quotes with their forwards, and their bids and asks if they have any. */
export function summariseFit(repriced: Table, arbitrage: Table, list: Table): { fit: Fit; smiles: Smile[] } {
  const quotes = joined(repriced, list);
  const arbitrages = arbitragesIn(arbitrage);
  const near = quotes.filter(({ deviations }) => deviations <= WING);
  const core = near.length > 0 ? near : quotes;
  const errors = errorsOf(core);
  const wings = near.length > 0 ? quotes.filter(({ deviations }) => deviations > WING) : [];
  const twoSided = quotes.filter(({ bid, ask }) => bid && ask && bid < ask);
  const inside = twoSided.filter(({ bid, ask, model }) => model !== null && bid! <= model && model <= ask!);
  const byExpiry = [...groupBy(core, ({ expiry }) => expiry)];
  // Among expiries with about as many quotes, the one nearest to the usual.
  const [liquid] = leastBy(
    byExpiry,
    ([expiry, { length }]) => 0.5 * Math.abs(Math.log(expiry / USUAL_EXPIRY)) - Math.log(length),
  );
  const missed = leastBy(core, (quote) => -(errorsOf([quote])[0] ?? 0));
  const fit = {
    quotes: quotes.length,
    rms: Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length),
    worst: errors.reduce((most, error) => Math.max(most, error), 0),
    worstAt: { expiry: missed.expiry, strike: missed.strike, isInside: inside.includes(missed) },
    wings: wings.length > 0 ? { count: wings.length, median: median(errorsOf(wings)) } : null,
    inside: twoSided.length > 0 ? inside.length / twoSided.length : null,
    loose: byExpiry.filter(([, own]) => isLoose(own)).map(([expiry]) => expiry),
    arbitrages,
    liquid,
  };
  const smiles = [...groupBy(quotes, ({ expiry }) => expiry).values()].map((own) => smileOf(own, arbitrages));
  return { fit, smiles };
}
