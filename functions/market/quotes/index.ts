/** The `quotes` argument, alone or with the market that follows it. */
import type { ForwardPoint } from "../../../src/calibration/implied-yield";
import type { Quote } from "../../../src/calibration/quotes";
import { InputError, show } from "../../../src/failure";
import { forward, SAME_TIME, type Carry } from "../../../src/market/market";
import type { Block } from "../../cells/values";
import { readOptions, type Options } from "../../settings/read";
import { onlyCell } from "../../tables/block";
import { readConventions } from "../conventions";
import { readCurve } from "../curve";
import { readDividends } from "../dividends";
import { readLevel } from "../../cells/number";
import { carryOf, statedForwards } from "./carry";
import type { Entry, QuoteTable } from "./entries";
import { readQuoteTable } from "./layout";

export interface QuotedMarket {
  /** By expiry and then strike. Two quotes share both only where the table gives them different vols. */
  readonly quotes: Quote[];
  readonly carry: Carry;
  readonly settings: Options;
  /** The forwards that the table states, by expiry. */
  readonly forwards: readonly ForwardPoint[];
}

/** A strike is near the spot within the first factor, or within the second if it is within reach of its vol too. */
const ALWAYS_NEAR = Math.log(1.25);
const NEVER_NEAR = Math.log(2);
const REACH_IN_DEVIATIONS = 4;

/** Expiries that are the same instant become the same number. */
export function sorted(entries: readonly Entry[]): Entry[] {
  let expiry = -Infinity;
  return [...entries]
    .sort((a, b) => a.expiry - b.expiry)
    .map((entry) => {
      if (entry.expiry - expiry > SAME_TIME) expiry = entry.expiry;
      return entry.expiry === expiry ? entry : { ...entry, expiry };
    })
    .sort((a, b) => a.expiry - b.expiry || a.strike - b.strike || a.vol - b.vol);
}

function checkStrikes(quotes: readonly Quote[], carry: Carry, name: string): void {
  const isNear = ({ expiry, strike, vol }: Quote): boolean => {
    const distance = Math.min(
      ...[carry.spot, forward(carry, expiry)].map((level) => Math.abs(Math.log(strike / level))),
    );
    return (
      distance < Math.min(Math.max(ALWAYS_NEAR, REACH_IN_DEVIATIONS * vol * Math.sqrt(expiry)), NEVER_NEAR)
    );
  };
  const lowest = quotes.reduce((least, { strike }) => Math.min(least, strike), Infinity);
  const highest = quotes.reduce((most, { strike }) => Math.max(most, strike), 0);
  if ((lowest <= carry.spot && carry.spot <= highest) || quotes.some(isNear)) return;
  throw new InputError(
    `${name} has strikes from ${show(lowest)} to ${show(highest)}, nowhere near the spot, ${show(carry.spot)}. ` +
      `Check the spot and the order of the columns. For moneyness, write the strikes as text with %, or label them "moneyness".`,
  );
}

export function toQuotes(
  { entries, isMoneyness, isOfForward }: QuoteTable,
  carry: Carry,
  name: string,
): Quote[] {
  const parAt = (expiry: number): number => (isOfForward ? forward(carry, expiry) : carry.spot);
  const isRepeat = (a: Entry, b?: Entry): boolean =>
    a.expiry === b?.expiry && a.strike === b.strike && a.vol === b.vol;
  const quotes = entries
    .filter((entry, i) => !isRepeat(entry, entries[i - 1]))
    .map(({ expiry, strike, vol, bidVol, askVol, weight }) => ({
      expiry,
      // 110% of 100 is 110, and not 110.00000000000001.
      strike: isMoneyness ? Number((strike * parAt(expiry)).toPrecision(15)) : strike,
      vol,
      ...(bidVol !== undefined && { bidVol, askVol }),
      ...(weight !== undefined && { weight }),
    }));
  checkStrikes(quotes, carry, name);
  return quotes;
}

/** `market` is spot, rate, yield, settings and dividends, with null for those left out. */
export function readQuotedMarket(quotes: Block, market: readonly (Block | null)[]): QuotedMarket {
  const [spot = null, rate = null, yieldCurve = null, options = null, dividends = null] = market;
  const settings = readOptions(options);
  const today = settings.get("today");
  const given = {
    spot: spot && readLevel(onlyCell(spot, "spot"), "spot"),
    rate: readCurve(rate, "rate", today),
    yield: readCurve(yieldCurve, "yield", today),
    dividends: readDividends(dividends, today),
  };
  const table = readQuoteTable(quotes, { name: "quotes", today, spot: given.spot });
  const entries = sorted(table.entries);
  const forwards = statedForwards(entries, "quotes");
  const carry = carryOf(entries, given, readConventions(settings), "quotes");
  return { quotes: toQuotes({ ...table, entries }, carry, "quotes"), carry, settings, forwards };
}
