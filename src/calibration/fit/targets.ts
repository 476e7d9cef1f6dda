/** Sorts quotes into the columns of a local-volatility table, and says how closely each should be met. */
import { InputError, show } from "../../failure";
import { forward, type Carry } from "../../market/market";
import { median } from "../../math/statistics";
import type { Quote } from "../quotes";
import { ramp } from "./ramp";

/** A vol for the model to give. */
export interface Aim {
  readonly expiry: number;
  readonly strike: number;
  readonly vol: number;
}

export interface Target extends Aim {
  /** Its place among the request's quotes. */
  readonly index: number;
  /** The median of its vol and its neighbours', which passes over a stray quote. */
  readonly usualVol: number;
  /** The unit of its error, in vol: half of the spread, where there is one. */
  readonly slack: number;
  /** 1 near the money, and 0 where an option is worth nothing. */
  readonly presence: number;
  /** Those of a column add up to about 1. */
  readonly weight: number;
}

/** The quotes that one column of the table is fitted to: as a rule, those of one expiry. */
export interface ColumnTargets {
  /** The last of their expiries, and the forward to it. */
  readonly time: number;
  readonly forward: number;
  /** The vol around the money. */
  readonly vol: number;
  /** By expiry, then by strike. */
  readonly targets: readonly Target[];
  /** The usual slack, as a share of the vol. */
  readonly scale: number;
  /** How many quotes count, and no less than 1. */
  readonly count: number;
  readonly hasSpreads: boolean;
}

/** Leaves room for a hundred levels in a table of under 10,000 cells. */
const MOST_COLUMNS = 96;
/** Expiries closer than this ratio share a column. */
const CLOSEST_COLUMNS = 1.002;
/** An option this many deviations out is worth under 1e-9 of the spot, and says nothing about a price. */
const FARTHEST = 6;
/** Quotes have faded by half at this many deviations, where the fit's own grid loses accuracy. */
const HALF_FADED = 4.5;
/** Without a spread, the slack as a share of the vol: 2 basis points of 20%. */
const PLAIN_SLACK = 1e-3;
/** No spread is taken as tighter than this share of the vol. */
const LEAST_SPREAD_SLACK = 5e-4;
/** Within this many deviations of the forward, position is nearly linear in ln K. */
const CORE = 2;

/** The scale on which a smile is about equally smooth everywhere: deviations, compressed in the wings. */
export function positionOf({ forward, vol, time }: ColumnTargets, level: number): number {
  return CORE * Math.asinh(Math.log(level / forward) / (CORE * Math.min(vol * Math.sqrt(time), 1)));
}

export function forwardTo(carry: Carry, expiry: number): number {
  const level = forward(carry, expiry);
  if (level > 0) return level;
  throw new InputError(
    `dividends leave a forward of 0 at expiry ${show(expiry)}, so the quotes there have no meaning. ` +
      `Check the cash amounts against the spot, ${show(carry.spot)}.`,
  );
}

/** From the forward, in the option's own deviations. */
export function distanceOf({ expiry, strike, vol }: Aim, carry: Carry): number {
  const deviation = vol * Math.sqrt(expiry);
  return Math.sqrt((Math.log(strike / forwardTo(carry, expiry)) / deviation) ** 2 + deviation ** 2 / 4);
}

export function presenceOf(aim: Aim, carry: Carry): number {
  const distance = distanceOf(aim, carry);
  return (1 - ramp(distance, FARTHEST - 1, FARTHEST)) / (1 + (distance / HALF_FADED) ** 16);
}

function halfSpread({ bidVol = 0, askVol = 0 }: Quote): number {
  return (askVol - bidVol) / 2;
}

/** `order` has the quotes' places by strike. */
function usualVols(quotes: readonly Quote[], order: readonly number[]): number[] {
  const vols = order.map((i) => quotes[i].vol);
  const usual: number[] = [];
  order.forEach((i, rank) => {
    const from = Math.max(Math.min(rank - 1, vols.length - 3), 0);
    usual[i] = median(vols.slice(from, from + 3));
  });
  return usual;
}

/** An option is worth less than those nearer the money, so whatever its own vol, it fades out no later than they do. */
function presencesOf(
  quotes: readonly Quote[],
  order: readonly number[],
  usual: readonly number[],
  carry: Carry,
): number[] {
  const presences: number[] = [];
  const isPut = (i: number): boolean => quotes[i].strike < forward(carry, quotes[i].expiry);
  for (const outwards of [order.filter(isPut).reverse(), order.filter((i) => !isPut(i))]) {
    let most = 1;
    for (const i of outwards) {
      const { expiry, strike, vol } = quotes[i];
      presences[i] = Math.min(presenceOf(quotes[i], carry), most);
      most = Math.min(most, presenceOf({ expiry, strike, vol: Math.max(vol, usual[i]) }, carry));
    }
  }
  return presences;
}

/** Null if no quote is near enough to the money to say anything. `group` is one of `groupByExpiry`'s. */
export function columnTargets(
  all: readonly Quote[],
  group: readonly number[],
  carry: Carry,
): ColumnTargets | null {
  const quotes = group.map((index) => all[index]);
  const order = quotes.map((_, i) => i).sort((a, b) => quotes[a].strike - quotes[b].strike);
  const usual = usualVols(quotes, order);
  const presences = presencesOf(quotes, order, usual, carry);
  if (!presences.some((presence) => presence > 0)) return null;
  const sum = (term: (quote: Quote, i: number) => number): number =>
    quotes.reduce((total, quote, i) => total + presences[i] * term(quote, i), 0);

  const meanNear = (volOf: (i: number) => number): number => {
    const nearness = quotes.map(
      ({ expiry, strike }, i) => (1 + distanceOf({ expiry, strike, vol: volOf(i) }, carry) ** 2) ** -4,
    );
    return sum((_, i) => nearness[i] * usual[i]) / sum((_, i) => nearness[i]);
  };
  // By its own high vol a far wing can be as near as any quote, so nearness is measured again by one vol for all.
  const roughVol = meanNear((i) => usual[i]);
  const vol = meanNear(() => roughVol);
  const spreads = quotes.map(halfSpread).filter((spread) => spread > 0);
  const hasSpreads = spreads.length > 0;
  const usualSpread = hasSpreads ? median(spreads) : 0;
  const least = vol * (hasSpreads ? LEAST_SPREAD_SLACK : PLAIN_SLACK);
  const count = Math.hypot(
    sum(() => 1),
    1,
  );
  const total = (count * sum(({ weight = 1 }) => weight)) / sum(() => 1);
  const targets = quotes
    .map((quote, i): Target => {
      const { expiry, strike, weight = 1 } = quote;
      return {
        index: group[i],
        expiry,
        strike,
        vol: quote.vol,
        usualVol: usual[i],
        slack: Math.max(halfSpread(quote) > 0 ? halfSpread(quote) : usualSpread, least),
        presence: presences[i],
        weight: (presences[i] * weight) / total,
      };
    })
    .filter(({ presence }) => presence > 0);
  const time = quotes[quotes.length - 1].expiry;
  const scale = Math.max(usualSpread, least) / vol;
  return { time, forward: forward(carry, time), vol, targets, scale, count, hasSpreads };
}

/** The places of each column's quotes, by expiry and then strike. */
export function groupByExpiry(quotes: readonly Quote[], ratio = CLOSEST_COLUMNS): number[][] {
  const sorted = quotes
    .map(({ expiry, strike, vol }, index) => ({ expiry, strike, vol, index }))
    .sort((a, b) => a.expiry - b.expiry || a.strike - b.strike || a.vol - b.vol);
  const groups: number[][] = [];
  for (const { expiry, index } of sorted) {
    const group = groups.at(-1);
    if (group && expiry < quotes[group[0]].expiry * ratio) group.push(index);
    else groups.push([index]);
  }
  return groups.length <= MOST_COLUMNS ? groups : groupByExpiry(quotes, ratio ** 1.25);
}
