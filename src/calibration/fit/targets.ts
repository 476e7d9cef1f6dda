/** Sorts quotes into the columns of a local-volatility table, and says how closely each should be met. */
import { InputError, show } from "../../failure";
import { forward, type Carry } from "../../market/market";
import { median } from "../../math/statistics";
import type { Quote } from "../quotes";

export interface Target {
  readonly expiry: number;
  readonly strike: number;
  readonly vol: number;
  /** ln(K/F). */
  readonly offset: number;
  /** From the forward, in the quote's own deviations. */
  readonly distance: number;
  /** The unit of its error, in vol: half of the spread, where there is one. */
  readonly slack: number;
  readonly weight: number;
}

/** The quotes that one column of the table is fitted to: as a rule, those of one expiry. */
export interface ColumnTargets {
  /** The last of their expiries, and the forward to it. */
  readonly time: number;
  readonly forward: number;
  /** The vol at the money. */
  readonly vol: number;
  /** By expiry, then by strike. */
  readonly targets: readonly Target[];
  /** The error, in units of slack, beyond which a quote counts for less and less. */
  readonly knee: number;
  readonly hasSpreads: boolean;
}

/** Leaves room for a hundred levels in a table of under 10,000 cells. */
const MOST_COLUMNS = 96;
/** Expiries closer than this ratio share a column. */
const CLOSEST_COLUMNS = 1.002;
/** An option this many deviations out is worth under 1e-9 of the spot, and says nothing about a price. */
const FARTHEST = 6;
/** Quotes fade out beyond this many deviations, where the fit's own grid loses accuracy. */
const FADING_FROM = 4.5;
/** Without a spread, the slack as a share of the vol: 2 basis points of 20%. */
const PLAIN_SLACK = 1e-3;
const PLAIN_KNEE = 50;
const SPREAD_KNEE = 1;
/** No spread is taken as tighter than this share of the vol. */
const LEAST_SPREAD_SLACK = 5e-4;

type Placed = Quote & Pick<Target, "offset" | "distance">;

function place(quote: Quote, carry: Carry): Placed {
  const level = forward(carry, quote.expiry);
  if (!(level > 0))
    throw new InputError(
      `dividends leave a forward of 0 at expiry ${show(quote.expiry)}, so the quotes there have no meaning. ` +
        `Check the cash amounts against the spot, ${show(carry.spot)}.`,
    );
  const offset = Math.log(quote.strike / level);
  const deviation = quote.vol * Math.sqrt(quote.expiry);
  return { ...quote, offset, distance: Math.hypot(offset / deviation, deviation / 2) };
}

function halfSpread({ bidVol = 0, askVol = 0 }: Quote): number {
  return (askVol - bidVol) / 2;
}

function toColumn(quotes: readonly Placed[], carry: Carry): ColumnTargets {
  const time = quotes[quotes.length - 1].expiry;
  const nearest = [...quotes].sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset)).slice(0, 3);
  const vol = median(nearest.map((quote) => quote.vol));
  const spreads = quotes.map(halfSpread).filter((spread) => spread > 0);
  const usual = spreads.length > 0 ? median(spreads) : 0;
  const least = vol * (usual > 0 ? LEAST_SPREAD_SLACK : PLAIN_SLACK);
  const meanWeight = quotes.reduce((sum, { weight = 1 }) => sum + weight, 0) / quotes.length;
  const targets = quotes.map((quote): Target => {
    const { expiry, strike, offset, distance, weight = 1 } = quote;
    const slack = Math.max(halfSpread(quote) > 0 ? halfSpread(quote) : usual, least);
    const fade = 1 / (1 + (distance / FADING_FROM) ** 16);
    return { expiry, strike, vol: quote.vol, offset, distance, slack, weight: (fade * weight) / meanWeight };
  });
  const hasSpreads = usual > 0;
  const knee = hasSpreads ? SPREAD_KNEE : PLAIN_KNEE;
  return { time, forward: forward(carry, time), vol, targets, knee, hasSpreads };
}

function groupByExpiry(quotes: readonly Placed[], ratio: number): Placed[][] {
  const groups: Placed[][] = [];
  for (const quote of quotes) {
    const group = groups.at(-1);
    if (group && quote.expiry < group[0].expiry * ratio) group.push(quote);
    else groups.push([quote]);
  }
  return groups.length <= MOST_COLUMNS ? groups : groupByExpiry(quotes, ratio ** 1.25);
}

/** Empty if no quote is near enough to the money to say anything. */
export function columnTargets(quotes: readonly Quote[], carry: Carry): ColumnTargets[] {
  const placed = quotes
    .map((quote) => place(quote, carry))
    .filter(({ distance }) => distance < FARTHEST)
    .sort((a, b) => a.expiry - b.expiry || a.strike - b.strike || a.vol - b.vol);
  return groupByExpiry(placed, CLOSEST_COLUMNS).map((group) => toColumn(group, carry));
}
