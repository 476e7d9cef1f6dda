/**
 * Static arbitrage among European quotes. Each finding is a trade in the quoted options, buying at asks
 * and selling at bids, so nothing rests on an interpolated volatility.
 *
 * Given the spot at one expiry, its mean at a later one is linear in it. So with G the growth of a share
 * without its cash dividends, a call's price over G must rise with expiry at a fixed (K − F)/G.
 */
import { blackPrice } from "../analytic/black";
import { discount } from "../market/curve";
import { forward, type Carry } from "../market/market";
import { countBelow } from "../math/search";
import { groupBy } from "../math/statistics";
import { coveredPoints } from "./convexity";
import type { Quote } from "./quotes";

export interface Arbitrage {
  readonly kind: "call-spread" | "butterfly" | "calendar";
  readonly expiry: number;
  readonly strike: number;
  /** What the trade pays today, for one option sold. */
  readonly size: number;
}

/** A call, undiscounted and over G. `low` and `high` widen its bid and ask by what rounding may hide. */
interface Call {
  readonly quoted: number;
  /** (K − F)/G */
  readonly strike: number;
  readonly bid: number;
  readonly ask: number;
  readonly low: number;
  readonly high: number;
}

interface Slice {
  readonly expiry: number;
  /** Turns a call's units into money today. */
  readonly unit: number;
  readonly hasSpreads: boolean;
  /** They start with strike 0, the forward itself. */
  readonly calls: readonly Call[];
  readonly strikes: readonly number[];
}

/** Vols that are all whole basis points have been rounded to them. */
const BASIS_POINT = 1e-4;
/** The noise allowed in any price, as a share of the spot. */
const PRICE_NOISE = 1e-8;
/** How far to look for another expiry whose strikes reach a quote. */
const FURTHEST_EXPIRY = 30;

/** A call's weight in a trade: positive to buy. */
type Leg = readonly [call: Call, weight: number];

/** What a trade that can never lose pays up front, or 0 unless that is beyond doubt. */
function profit(legs: readonly Leg[]): number {
  let sure = 0;
  let quoted = 0;
  for (const [call, weight] of legs) {
    sure -= weight * (weight > 0 ? call.high : call.low);
    quoted -= weight * (weight > 0 ? call.ask : call.bid);
  }
  return sure > 0 ? quoted : 0;
}

/** The put of the same strike, by parity. */
function asPut(call: Call): Call {
  const { strike, bid, ask, low, high } = call;
  return { ...call, bid: bid + strike, ask: ask + strike, low: low + strike, high: high + strike };
}

/** Sells `middle` and buys the two around it, in the amounts that cover it. */
function butterfly(left: Call, middle: Call, right: Call): number {
  const share = (middle.strike - left.strike) / (right.strike - left.strike);
  return profit([
    [left, 1 - share],
    [middle, -1],
    [right, share],
  ]);
}

/** Where a strike is quoted more than once, the best bid and the best ask count. */
function toSlice(quotes: readonly Quote[], carry: Carry, volNoise: number): Slice {
  const { expiry } = quotes[0];
  const mean = forward(carry, expiry);
  const growth =
    forward({ ...carry, dividends: carry.dividends.map((paid) => ({ ...paid, cash: 0 })) }, expiry) /
    carry.spot;
  const noise = PRICE_NOISE * carry.spot;
  const calls = [...groupBy(quotes, ({ strike }) => strike)].map(([quoted, same]): Call => {
    const price = (vol: number): number =>
      blackPrice("call", mean, quoted, Math.max(vol, 0) * Math.sqrt(expiry)) / growth;
    const bid = same.reduce((best, quote) => Math.max(best, quote.bidVol ?? quote.vol), 0);
    const ask = same.reduce((best, quote) => Math.min(best, quote.askVol ?? quote.vol), Infinity);
    const [low, high] = [price(bid - volNoise) - noise, price(ask + volNoise) + noise];
    return { quoted, strike: (quoted - mean) / growth, bid: price(bid), ask: price(ask), low, high };
  });
  const whole = mean / growth;
  calls.unshift({ quoted: 0, strike: -whole, bid: whole, ask: whole, low: whole, high: whole });
  return {
    expiry,
    unit: growth * discount(carry.rate, expiry),
    hasSpreads: quotes.some(({ bidVol = 0, askVol = 0 }) => bidVol < askVol),
    calls,
    strikes: calls.map(({ strike }) => strike),
  };
}

type Report = (kind: Arbitrage["kind"], slice: Slice, call: Call, size: number) => void;

/** A spread can hide between neighbours what shows between strikes further apart, so those are tried too. */
function checkStrikes(slice: Slice, report: Report): void {
  const { calls, hasSpreads } = slice;
  let cheapestCall = calls[0];
  let dearestPut = asPut(calls[0]);
  calls.slice(1).forEach((call, i) => {
    const put = asPut(call);
    const spreads = [
      profit([
        [cheapestCall, 1],
        [call, -1],
      ]),
      profit([
        [put, 1],
        [dearestPut, -1],
      ]),
      profit([
        [call, 1],
        [call, -1],
      ]),
    ];
    report("call-spread", slice, call, Math.max(...spreads));
    if (!hasSpreads || call.ask < cheapestCall.ask) cheapestCall = call;
    if (!hasSpreads || put.bid > dearestPut.bid) dearestPut = put;
    if (i > 0 && i + 2 < calls.length)
      report("butterfly", slice, call, butterfly(calls[i], call, calls[i + 2]));
  });
  if (!hasSpreads) return;
  const listed = calls.slice(1);
  for (const [left, middle, right] of coveredPoints(
    listed.map(({ strike, ask }) => ({ strike, price: ask })),
  )) {
    report("butterfly", slice, listed[middle], butterfly(listed[left], listed[middle], listed[right]));
  }
}

/** Sells an earlier call against the later ones around it. */
function checkAgainstLater(call: Call, later: Slice, report: Report): void {
  const { calls } = later;
  const above = Math.max(countBelow(later.strikes, call.strike), 1);
  const [left, right] = [calls[above - 1], calls.at(above)];
  if (call.strike < left.strike) return;
  if (!right)
    return report(
      "calendar",
      later,
      left,
      profit([
        [left, 1],
        [call, -1],
      ]),
    );
  const isLeftNearer = above > 1 && call.strike - left.strike < right.strike - call.strike;
  report("calendar", later, isLeftNearer ? left : right, butterfly(left, call, right));
}

/** Buys a later call as one wing of a butterfly on the earlier ones. */
function checkAgainstEarlier(call: Call, own: Slice, { calls, strikes }: Slice, report: Report): void {
  const above = countBelow(strikes, call.strike);
  // Where the earlier quotes are not convex, the fault is a butterfly of their own.
  const isSound = (i: number): boolean =>
    i + 1 >= calls.length || butterfly(calls[i - 1], calls[i], calls[i + 1]) === 0;
  if (above >= 2 && isSound(above - 1))
    report("calendar", own, call, butterfly(calls[above - 2], calls[above - 1], call));
  if (above >= 1 && above + 1 < calls.length && isSound(above)) {
    report("calendar", own, call, butterfly(call, calls[above], calls[above + 1]));
  }
}

/** Visits the expiries in turn, up to the first whose quotes reach the call's strike. */
function untilCovered(call: Call, others: readonly Slice[], visit: (other: Slice) => void): void {
  for (const other of others) {
    visit(other);
    if (other.strikes[1] <= call.strike && call.strike <= other.strikes[other.strikes.length - 1]) return;
  }
}

function checkCalendar(slices: readonly Slice[], index: number, report: Report): void {
  const slice = slices[index];
  const later = slices.slice(index + 1, index + 1 + FURTHEST_EXPIRY);
  const earlier = slices.slice(Math.max(index - FURTHEST_EXPIRY, 0), index).reverse();
  for (const call of slice.calls.slice(1)) {
    untilCovered(call, later, (other) => checkAgainstLater(call, other, report));
    untilCovered(call, earlier, (other) => checkAgainstEarlier(call, slice, other, report));
  }
}

/** `quotes` are sorted by expiry and then strike, and so is the result. It has the largest trade of each kind at a quote. */
export function findArbitrages(quotes: readonly Quote[], carry: Carry): Arbitrage[] {
  const isRounded = quotes.every(
    ({ vol }) => Math.abs(vol / BASIS_POINT - Math.round(vol / BASIS_POINT)) < 1e-7,
  );
  const slices = [...groupBy(quotes, ({ expiry }) => expiry).values()].map((same) =>
    toSlice(same, carry, isRounded ? BASIS_POINT / 2 : 0),
  );
  const found = new Map<string, Arbitrage>();
  const report: Report = (kind, { expiry, unit }, { quoted: strike }, size) => {
    if (!(size > 0)) return;
    const key = `${kind} ${expiry} ${strike}`;
    if (size * unit > (found.get(key)?.size ?? 0))
      found.set(key, { kind, expiry, strike, size: size * unit });
  };
  slices.forEach((slice, index) => {
    checkStrikes(slice, report);
    checkCalendar(slices, index, report);
  });
  return [...found.values()].sort(
    (a, b) => a.expiry - b.expiry || a.strike - b.strike || a.kind.localeCompare(b.kind),
  );
}
