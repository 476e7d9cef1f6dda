/** What each column of a chain means: by its heading, or by what it holds. */
import type { Side } from "../../src/analytic/black";
import { InputError } from "../../src/failure";
import type { Block, InputCell } from "../cells/values";
import { isGap } from "../market/quotes/entries";
import { HEADINGS, meaningOf, wordsOf } from "../market/quotes/headings";
import { describe } from "../cells/cell";
import { cellsAt, filledIn, type Line } from "../tables/block";
import { findDates } from "../tables/dates";
import { findTable, type FoundTable } from "../tables/table";
import { readSide, readSymbol } from "./symbols";

const PRICE = "(price|pric|px|prc|premium|kurs|preis)?";
const UNIT = "(usd|eur|gbp|inr|jpy|chf|btc|eth|eod|close|\\d{4})?";
const priced = (words: string): RegExp =>
  new RegExp(`^(best|top|closing|close|px|price)?(${words})${PRICE}${UNIT}$`);

/** Of the columns that give one price, the earliest here is preferred. */
const FIELDS = {
  ...HEADINGS,
  bid: priced("bid|buy|geld|achat|compra|denaro|bied|买价"),
  ask: priced("ask|offer|sell|brief|vente|venta|venda|lettera|laat|卖价"),
  middle: priced("mid|middle|midpoint|mark"),
  settlement: priced("settle|settlement|sett|sttlm|dailysettlement|settlem|abrechnungs"),
  last: priced(
    "last|lastsale|lasttrade|lasttraded|latest|ltp|close|closing|cls|letzter|dernier|ultimo|price|premium|prem|value|quote|marketprice|preis|prix|precio",
  ),
  volOrVolume: /^vols?$/,
  quoteDate:
    /^(date|datum|fecha|(quote|trade|trading|data|valuation|value|pricing|price|snapshot|business|asof|download|current|creation)(date|day|time|datetime|timestamp|readtime)|today|asof|timestamp|datetime|traddt)$/,
  lastTrade: /^last(trade|traded|sale)(date|time|datetime|timestamp)(e[ds]?t|utc)?$/,
  spot: /^(spot|index|stock|stk|share)(price|px|level|value|close|last)$|^(spot|s|s0)$/,
  underlying:
    /^(active)?(underlying(asset)?|undl|und|ul|undrlyg)(price|pric|px|last|lastprice|close|value|mid|spot|level)?(eod|\d{4})?$/,
  underlyingSide: /^(underlying|undl|und|stock)(bid|ask)(price|px)?(eod|\d{4})?$/,
  root: /^(root|ticker|symbol|act?symbol|(underlying|root)(symbol|ticker))$/,
  style: /^(exercise)?style$|^exercisetype$/,
  isCall: /^iscall$|^(cp|callput)(flag)?$/,
};

/** Exchanges go by letters, among them C and P. */
const EXCHANGE = /^[abl]x$|exch|venue/;
const LOOSE = { strike: /strike/, expiry: /expir|matur/, bid: /bid/, ask: /ask|offer/ };
const NOT_A_PRICE =
  /size|qty|quant|amount|lots|vol|iv|exch|und|spread|dist|diff|pct|percent|days|group|type|(bid|ask)(time|date)/;

/** "symbol" and "side" are known by what they hold. "unnamed" is a column headed by a side alone, or by nothing known. */
export type Field = keyof typeof FIELDS | "symbol" | "side" | "unnamed";

interface Meaning {
  readonly field: Field;
  /** Where the heading says so. */
  readonly side: Side | null;
  /** The heading's words, without its side. */
  readonly key: string;
}

export interface Column extends Meaning {
  readonly index: number;
  /** As a message shows it. */
  readonly heading: string;
}

export interface ChainTable extends FoundTable {
  readonly columns: readonly Column[];
}

const SAMPLE = 40;
const SIDE_WORDS = ["call", "calls", "ce", "c", "put", "puts", "pe", "p"];

/** A data frame tells repeated headings apart as "Bid.1" or "bid_y". A note in brackets counts only if it helps. */
function keysOf(cell: InputCell): string[] {
  const wordings =
    typeof cell === "string" && cell.includes("(") ? [cell, cell.slice(0, cell.indexOf("("))] : [cell];
  return wordings.map((wording) =>
    wordsOf(wording)
      .filter((word, i) => i === 0 || !/^[\dxy]$/.test(word))
      .join("")
      .replace(/options?/, ""),
  );
}

function meaningOfHeading(cell: InputCell): Meaning {
  const meanings = keysOf(cell).map(meaningOfKey);
  return meanings.find(({ field }) => field !== "unnamed") ?? meanings[0];
}

/** A needed column that no heading names exactly may still have its word in one. */
function withLooseMatches(columns: readonly Column[]): Column[] {
  const missing = (Object.keys(LOOSE) as (keyof typeof LOOSE)[]).filter((name) =>
    columns.every(({ field }) => field !== name),
  );
  return columns.map((column) => {
    const field =
      column.field === "unnamed" &&
      !NOT_A_PRICE.test(column.key) &&
      missing.find((name) => LOOSE[name].test(column.key));
    return field ? { ...column, field, side: readSide(/call|put/.exec(column.key)?.[0]) } : column;
  });
}

function meaningOfKey(key: string): Meaning {
  const whole = meaningOf(key, FIELDS);
  if (whole || readSide(key)) return { field: whole ?? "unnamed", side: readSide(key), key };
  for (const word of SIDE_WORDS) {
    const field =
      (key.startsWith(word) ? meaningOf(key.slice(word.length), FIELDS) : null) ??
      (key.endsWith(word) ? meaningOf(key.slice(0, -word.length), FIELDS) : null);
    // Single letters would make "CS" a call's spot, and "PT" a put's time.
    if (field && key.length > 2) return { field, side: readSide(word), key: key.replace(word, "") };
  }
  return { field: "unnamed", side: null, key };
}

/** How many different things the row's cells name. */
function headerScore(row: Line): number {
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

export function columnOf({ columns }: ChainTable, field: Field): Column | undefined {
  return columns.find((column) => column.field === field);
}

/** Cells from all the way down a column. */
export function sampleOf(rows: Block, index: number): InputCell[] {
  const filled = cellsAt(rows, index).filter((cell) => !isGap(cell));
  const stride = Math.ceil(filled.length / SAMPLE);
  return filled.filter((_, i) => i % stride === 0);
}

export function mostly(cells: readonly InputCell[], test: (cell: InputCell) => unknown): boolean {
  return cells.filter(test).length > cells.length / 2;
}

function toColumn(heading: InputCell, index: number, rows: Block): Column {
  const { field, side, key } = meaningOfHeading(heading);
  const cells = sampleOf(rows, index);
  const isStyle = key === "exercise" && !mostly(cells, (cell) => /\d/.test(String(cell)));
  const held = isStyle
    ? "style"
    : mostly(cells, readSymbol)
      ? "symbol"
      : mostly(cells, readSide) && !EXCHANGE.test(key)
        ? "side"
        : null;
  const isName = field === "underlying" && mostly(cells, (cell) => /^\W?[a-z]/i.test(String(cell)));
  return { index, field: held ?? (isName ? "root" : field), side, key, heading: describe(heading) };
}

export function chainTable(block: Block): ChainTable {
  // The lines between the options stay, because they can name an expiry or a side.
  const table = findTable(block, { score: headerScore, isRow: () => true });
  const columns = withLooseMatches(table?.header.map((cell, i) => toColumn(cell, i, table.rows)) ?? []);
  if (table && (headerScore(table.header) > 1 || columns.some(({ field }) => field === "symbol")))
    return { ...table, columns };
  const isUnsplit = ([cell]: Line): boolean => typeof cell === "string" && cell.split(/[,;\t]/).length > 3;
  throw new InputError(
    block[0].length === 1 && block.some(isUnsplit)
      ? "chain is one column of text. Split it with Data > Text to Columns, or open the file as a CSV."
      : "chain has no header row. Include the row that names the columns, such as expiry, strike, bid and ask. A matrix of vols goes straight to LOCALVOL.",
  );
}
