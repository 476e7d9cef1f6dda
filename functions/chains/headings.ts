/** The words with which chains head their columns. */
import type { Side } from "../../src/analytic/black";
import type { InputCell } from "../cells/values";
import { HEADINGS, meaningOf, wordsOf } from "../market/quotes/headings";
import { filledIn, type Line } from "../tables/block";
import { findDates } from "../tables/dates";
import { readSide } from "./symbols";

const PRICE = "(price|pric|pr|px|prc|premium|kurs|preis)?";
const UNIT = "(usd|eur|gbp|inr|jpy|chf|btc|eth|eod|close|\\d{4})?";
const priced = (words: string): RegExp =>
  new RegExp(`^(best|top|closing|close|px|price)?(${words})${PRICE}${UNIT}$`);

/** Of the columns that give one price, the earliest here is preferred. */
const FIELDS = {
  ...HEADINGS,
  bid: priced("bid|buy|geld|achat|compra|denaro|bied|买价"),
  ask: priced("ask|offer|sell|brief|vente|venta|venda|lettera|laat|卖价"),
  middle: priced("mid|middle|midpoint|mark"),
  settlement: priced("settle|settlement|sett|settl|sttlm|dailysettlement|settlem|abrechnungs"),
  last: priced(
    "last|lastsale|lasttrade|lasttraded|latest|ltp|close|closing|cls|letzter|dernier|ultimo|price|premium|prem|value|quote|marketprice|preis|prix|precio",
  ),
  volOrVolume: /^vols?$/,
  quoteDate:
    /^(date|datum|fecha|(quote|trade|trading|data|valuation|value|pricing|price|snapshot|business|asof|download|current|creation|effective|observation|report|market|session|run)(date|day|time|datetime|timestamp|readtime)|today|asof|timestamp|datetime|traddt|bizdt|cob|cobdate)$/,
  lastTrade: /^last((trade|traded|sale)(date|time|datetime|timestamp)|date|daytraded)(e[ds]?t|utc)?$/,
  spot: /^(spot|index|stock|stk|share)(price|px|level|value|close|last)$|^(spot|s|s0)$|^(price|level|value)of(the)?(underlying|stock|index)$/,
  underlying:
    /^(active)?(underlying(asset)?|undl|und|ul|undrlyg)(price|pric|px|last|lastprice|close|value|mid|spot|level)?(eod|\d{4})?$/,
  underlyingSide: /^(underlying|undl|und|stock)(bid|ask)(price|px)?(eod|\d{4})?$/,
  root: /^(root|ticker|symbol|act?symbol|(underlying|root)(symbol|ticker))$/,
  /** Whatever else is the same for all the options on one underlying. */
  issuer: /^(secid|permno|cusip|issuer|(underlying|security)id)$/,
  rate: /^(interest|riskfree|riskfreeinterest|rf|zero)rate(pct|percent)?$|^(rate|riskfree)$/,
  style: /^(exercise)?style$|^exercisetype$/,
  isCall: /^iscall$|^(cp|callput)(flag)?$/,
};

export const LOOSE = { strike: /strike/, expiry: /expir|matur/, bid: /bid/, ask: /ask|offer/ };
export const NOT_A_PRICE =
  /size|qty|quant|amount|lots|vol|iv|exch|und|spread|dist|diff|pct|percent|days|group|type|(bid|ask)(time|date)/;

/** "symbol" and "side" are known by what they hold. "unnamed" is a column headed by a side alone, or by nothing known. */
export type Field = keyof typeof FIELDS | "symbol" | "side" | "unnamed";

export const EXPIRY_FIELDS = ["expiry", "years", "days", "months"] as const;

export interface Meaning {
  readonly field: Field;
  /** Where the heading says so. */
  readonly side: Side | null;
  /** The heading's words, without its side. */
  readonly key: string;
}

const SIDE_WORDS = ["call", "calls", "ce", "c", "put", "puts", "pe", "p"];

/** A data frame tells repeated headings apart as "Bid.1" or "bid_y", and a book's top is "bid_px_00". A note in brackets counts only if it helps. */
function keysOf(cell: InputCell): string[] {
  const wordings =
    typeof cell === "string" && cell.includes("(") ? [cell, cell.slice(0, cell.indexOf("("))] : [cell];
  return wordings.map((wording) =>
    wordsOf(wording)
      .filter((word, i) => i === 0 || !/^([\dxy]|00)$/.test(word))
      .join("")
      .replace(/options?/, ""),
  );
}

export function meaningOfHeading(cell: InputCell): Meaning {
  const meanings = keysOf(cell).map(meaningOfKey);
  return meanings.find(({ field }) => field !== "unnamed") ?? meanings[0];
}

function meaningOfKey(key: string): Meaning {
  const whole = meaningOf(key, FIELDS);
  if (whole || readSide(key)) return { field: whole ?? "unnamed", side: readSide(key), key };
  for (const word of SIDE_WORDS) {
    const field =
      (key.startsWith(word) ? meaningOf(key.slice(word.length), FIELDS) : null) ??
      (key.endsWith(word) ? meaningOf(key.slice(0, -word.length), FIELDS) : null);
    // Short words would make "CS" a call's spot, "PT" a put's time, and "Type" a put's years.
    if (field && field !== "years" && key.length > 2)
      return { field, side: readSide(word), key: key.replace(word, "") };
  }
  return { field: "unnamed", side: null, key };
}

/** How many different things the row's cells name. */
export function headerScore(row: Line): number {
  const named = row
    .map(meaningOfHeading)
    .map(({ field, side, key }) => [field === "unnamed" ? meaningOf(key, LOOSE) : field, side])
    .filter(([field, side]) => field ?? side);
  const values = filledIn(row)
    .map(String)
    .filter((text) => /\d/.test(text) && (!/\p{L}/u.test(text) || findDates(text).length > 0));
  if (named.every(([field]) => field === null) && named.length !== 2) return 0;
  return new Set(named.map(String)).size - values.length;
}
