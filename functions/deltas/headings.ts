/** What a column of a table by delta holds, from a heading such as "25D RR Bid", "10P" or 75. */
import { show } from "../../src/failure";
import { cleanText } from "../cells/cell";
import { looseNumber, isPercentText } from "../cells/number";
import type { Block, InputCell } from "../cells/values";

export type Instrument = "atm" | "reversal" | "butterfly" | "call" | "put";
export type Price = "mid" | "bid" | "ask" | "spread";

export interface Heading {
  readonly instrument: Instrument;
  /** The delta, as a positive fraction; 0 at the money. */
  readonly size: number;
  /** null where the heading does not say. */
  readonly price: Price | null;
}

const LONGEST_HEADING = 80;

const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/risk[ _-]?rev(ersal)?s?|r\/r/g, " rr "],
  [/at[ _-]the[ _-]money|delta[ _-]neutral|atm[ _-]?(forward|fwd)/g, " atm "],
  [/bid[ /_-]*(ask|offer)[ _-]*spread|b\/a spread/g, " spread "],
  [/bid[ /_-]*(ask|offer)/g, " "],
  [/(\d)\s*(?:d|δ|∆|delta)(rr|bf|fly|str|call|put|c|p)/g, "$1 $2 "],
  [/(atm|rr|bf|call|put)(vol|bid|ask|mid)/g, "$1 $2"],
];
const INSTRUMENTS: Readonly<Record<Instrument, RegExp>> = {
  atm: /^(atm[fs]?|dns|straddle)$/,
  reversal: /^(rr|r)$/,
  butterfly: /^(bf|b|b?fly|butterfly|butterflies|strangle|str|stgl|st|ms)$/,
  call: /^(calls?|c)$/,
  put: /^(puts?|p)$/,
};
const PRICES: Readonly<Record<Price, RegExp>> = {
  mid: /^(mid|middle)$/,
  bid: /^bid$/,
  ask: /^(ask|offer)$/,
  spread: /^(spread|sprd|spd|spr)$/,
};
const DELTA_WORD = /^(d|δ|deltas?)$/;
const FILLER = /^(vols?|volatility|iv|implied|in|pct|percent|bps?|decimal|fraction|market|broker|smile)$/;
/** A currency, or a pair of them. */
const CURRENCY = /^([a-z]{3}){1,2}$/;
/** These have a currency's length, and head something else than a vol. */
const OTHER_MEASURE = /^(strike|prices?|premia|change|chg|weight|volume)$/;

function tokensOf(text: string): string[] {
  const plain = PHRASES.reduce(
    (done, [phrase, word]) => done.replace(phrase, word),
    cleanText(text).toLowerCase(),
  );
  return plain.match(/\d*[.,]?\d+|\p{L}+/gu) ?? [];
}

function named<Name extends string>(
  tokens: readonly string[],
  patterns: Readonly<Record<Name, RegExp>>,
): Name[] {
  return (Object.keys(patterns) as Name[]).filter((name) =>
    tokens.some((token) => patterns[name].test(token)),
  );
}

/** 25 and 0.25 are one delta. NaN for a number that is none. */
function sizeOf(value: number, isPercent: boolean): number {
  const size = isPercent || value >= 1 ? value / 100 : value;
  return size > 0 && size < 1 ? size : NaN;
}

export function namesInstrument(text: string): boolean {
  return text.length <= LONGEST_HEADING && named(tokensOf(text), INSTRUMENTS).length > 0;
}

/** Whether the heading names a kind of quote in words, and so can't be a tenor or a vol. */
export function isWorded(cell: InputCell): boolean {
  return typeof cell === "string" && readHeading(cell, "call") !== null && namesInstrument(cell);
}

/** The side of a delta that has none, by the titles and the header. */
export function sideOfBare(lines: Block): "call" | "put" {
  return /\bput[ _-]?deltas?\b/i.test(lines.flat().join(" ")) ? "put" : "call";
}

/** The one spelling of a heading, which `readHeading` reads back. */
export function wordsOfHeading({ instrument, size, price }: Heading): string {
  const name = { atm: "ATM", reversal: "RR", butterfly: "BF", call: "Call", put: "Put" }[instrument];
  const delta = size < 0.01 ? show(size, 12) : `${show(100 * size, 12)}D`;
  return [size > 0 && delta, name, price].filter(Boolean).join(" ");
}

/** Whether a heading that can't be read may still be meant as a quote's, so that leaving it out would lose one. */
export function isSuspect(cell: InputCell): boolean {
  const tokens = tokensOf(String(cell).slice(0, LONGEST_HEADING));
  if (tokens.some((token) => OTHER_MEASURE.test(token))) return false;
  const long = tokens.filter((token) => token.length > 1 && !FILLER.test(token));
  const isPriceAlone = long.length === 1 && named(long, PRICES).length > 0;
  return isPriceAlone || named(long, INSTRUMENTS).length > 0 || tokens.some((token) => /\d/.test(token));
}

/** null for any other heading. A delta with no side is on the `bare` one, or is a put's if it is negative. */
export function readHeading(cell: InputCell, bare: "call" | "put"): Heading | null {
  const value = looseNumber(cell);
  if (!Number.isNaN(value)) {
    const size = isPercentText(cell) ? sizeOf(100 * Math.abs(value), true) : sizeOf(Math.abs(value), false);
    return size > 0 ? { instrument: value < 0 ? "put" : bare, size, price: null } : null;
  }
  if (typeof cell !== "string" || cell.length > LONGEST_HEADING) return null;
  const tokens = tokensOf(cell);
  const numbers = tokens.filter((token) => /\d/.test(token)).map((token) => Number(token.replace(",", ".")));
  const [instruments, prices] = [named(tokens, INSTRUMENTS), named(tokens, PRICES)];
  const known = [...Object.values(INSTRUMENTS), ...Object.values(PRICES), DELTA_WORD, FILLER, /\d/];
  const others = tokens.filter((token) => !known.some((pattern) => pattern.test(token)));
  // Only a heading that names its instrument has room for a currency, or "25D Cal" would pass.
  const mayStay = (token: string): boolean =>
    instruments.length > 0 && CURRENCY.test(token) && !OTHER_MEASURE.test(token);
  if (!others.every(mayStay) || numbers.length > 1 || instruments.length > 1 || prices.length > 1)
    return null;
  const price = prices[0] ?? null;
  if (instruments[0] === "atm")
    return (numbers[0] ?? 50) === 50 ? { instrument: "atm", size: 0, price } : null;
  const size = sizeOf(numbers[0], false);
  const instrument = instruments[0] ?? (/^\s*[-−]/.test(cell) ? "put" : bare);
  return size > 0 ? { instrument, size, price } : null;
}
