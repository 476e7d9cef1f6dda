/** A chain as plain data, and its quotes sorted into expiries. */
import type { Side } from "../../analytic/black";
import { InputError, show } from "../../failure";
import type { Curve } from "../../market/curve";
import { forward, type Carry, type Dividend } from "../../market/market";
import { groupBy, median } from "../../math/statistics";
import type { Quote } from "../quotes";

export type ExerciseStyle = "european" | "american";

/** A live quote: 0 < bid ≤ ask. Where a chain gives one figure for an option, both are that figure. */
export interface ListedOption {
  /** Years from today. */
  readonly expiry: number;
  readonly strike: number;
  readonly side: Side;
  readonly bid: number;
  readonly ask: number;
  /** What the file states beside it: its expiry's forward and rate, and its own implied vol. */
  readonly forward?: number;
  readonly rate?: number;
  readonly statedVol?: number;
}

export interface Spot {
  readonly level: number;
  /** Where it comes from, as a report shows it. */
  readonly source: string;
  /** Set where it follows from the nearest forward. */
  readonly isImplied?: boolean;
}

export interface StatedSpot extends Spot {
  /** Whether a heading or a label calls it the spot. Any other figure counts only if the forwards bear it out. */
  readonly isNamed: boolean;
}

export interface Chain {
  readonly options: readonly ListedOption[];
  /** Prices may be in money or in units of the underlying, which their sizes tell apart. */
  readonly quotedAs: "price" | "vol";
  /** European, until the prices have been asked, where neither the caller nor the file says. */
  readonly style: ExerciseStyle;
  readonly isStyleKnown: boolean;
  /** Whether the expiries count from a date that was found in the file. */
  readonly isTodayInferred: boolean;
  /** Whether the caller says that the underlying is a future, which has no carry. */
  readonly isFuture: boolean;
  /** Why the prices are not from the columns that would be the first choice, if they are not. */
  readonly standIn?: string;
  /** Set where the prices are last trades, which were not made at one moment. */
  readonly isTraded?: boolean;
  /** Set once prices in units of the underlying have been valued in money. */
  readonly wasInCoins?: boolean;
  /** The caller's; null where it was left out. */
  readonly spot: number | null;
  readonly rate: Curve | null;
  readonly dividends: readonly Dividend[];
  /** Figures in the file that may be the spot, likeliest first. */
  readonly statedSpots: readonly StatedSpot[];
}

export interface ExpiryMarket {
  readonly expiry: number;
  readonly forward: number;
  /** The zero rate. */
  readonly rate: number;
}

export interface ChainQuote extends Quote, ExpiryMarket {}

export interface ChainQuotes {
  /** By expiry and then strike. */
  readonly quotes: readonly ChainQuote[];
  readonly spot: number;
  readonly style: ExerciseStyle;
}

export interface Pair {
  readonly strike: number;
  readonly call: ListedOption;
  readonly put: ListedOption;
}

/** One expiry. Each list ascends in strike. */
export interface Series {
  readonly expiry: number;
  readonly options: readonly ListedOption[];
  readonly pairs: readonly Pair[];
  readonly statedForward: number | null;
  readonly statedRate: number | null;
  /** Set where the stated forward beats what the pairs give. */
  readonly keepsStatedForward?: boolean;
}

export function forwardWithNoYield(carry: Omit<Carry, "yield">, expiry: number): number {
  const level = forward({ ...carry, yield: 0 }, expiry);
  if (level > 0) return level;
  throw new InputError(
    `dividends use up the whole spot, ${show(carry.spot)}, by expiry ${show(expiry)}. Check their amounts.`,
  );
}

export function midOf({ bid, ask }: ListedOption): number {
  return (bid + ask) / 2;
}

/** Of several quotes for one option, the tightest is kept, whatever the order of the rows. */
function toSeries(expiry: number, all: ListedOption[]): Series {
  const options = all
    .sort(
      (a, b) =>
        a.strike - b.strike ||
        a.side.localeCompare(b.side) ||
        a.ask - a.bid - (b.ask - b.bid) ||
        a.bid - b.bid,
    )
    .filter(({ strike, side }, i) => i === 0 || strike !== all[i - 1].strike || side !== all[i - 1].side);
  const pairs = options.flatMap((put, i): Pair[] =>
    i > 0 && options[i - 1].strike === put.strike ? [{ strike: put.strike, call: options[i - 1], put }] : [],
  );
  const stated = (name: "forward" | "rate"): number | null => {
    const figures = options.flatMap((option) => option[name] ?? []);
    return figures.length > 0 ? median(figures) : null;
  };
  return { expiry, options, pairs, statedForward: stated("forward"), statedRate: stated("rate") };
}

export function byExpiry(options: readonly ListedOption[]): Series[] {
  return [...groupBy(options, ({ expiry }) => expiry)]
    .sort(([a], [b]) => a - b)
    .map(([expiry, all]) => toSeries(expiry, all));
}

/** At the forward itself, the call counts as out of the money. */
export function isOutOfTheMoney({ side, strike }: ListedOption, forward: number): boolean {
  return strike >= forward === (side === "call");
}
