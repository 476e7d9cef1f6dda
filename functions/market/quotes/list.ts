/** Quotes as a list: a row for each, with or without headers. */
import { InputError, show } from "../../../src/failure";
import type { InputCell } from "../../cells/values";
import { cellsAt, type Line } from "../../tables/block";
import type { Rows } from "../../tables/table";
import { hasOwnUnit, powerUnder, scaled } from "../../tables/units";
import { describe, isBlank } from "../../cells/cell";
import { readRate } from "../curve";
import { readLevel, readNumber, readPositive } from "../../cells/number";
import {
  isGap,
  namesForwardShare,
  strikeReader,
  volReader,
  type Context,
  type Entry,
  type QuoteTable,
  type StatedCarry,
  type VolReader,
} from "./entries";
import { expiryReader, type TimeUnit } from "./expiries";
import { headingKey, HEADINGS, meaningOf, NAMES_YEARS } from "./headings";

const either = (first: RegExp, second: RegExp): RegExp => new RegExp(`${first.source}|${second.source}`);

const COLUMNS = {
  ...HEADINGS,
  expiry: either(HEADINGS.expiry, /^(time|date)$/),
  vol: either(HEADINGS.vol, /^(mid|market|mkt)?vols?(mid|pct|percent)?$/),
  bidVol: either(HEADINGS.bidVol, /^(bidvol|volbid)$/),
  askVol: either(HEADINGS.askVol, /^((ask|offer)vol|vol(ask|offer))$/),
  moneyness: /^(spot|strike)?moneyness(ks|pct|percent)?$/,
  weight: /^(weights?|wt|w)$/,
  spot: /^(spot|underlying)price$|^spot$/,
  rate: /^(zero|interest)?rate$/,
  yield: /^(div|dividend)?yield$/,
};

type Column = keyof typeof COLUMNS;

/** Where each column is. */
export type ListColumns = Partial<Record<Column, number>>;

const BARE_COLUMNS: ListColumns = { expiry: 0, strike: 1, vol: 2 };

/** A unit that changes nothing, or that is read from the heading later. */
const PLAIN_UNIT =
  /\((%.*|in %|pct|percent|decimal|fraction|date|[dmy/.-]{8,10}|[$€£¥]|usd|eur|gbp|jpy|chf)\)$/i;

export function columnOf(heading: InputCell): Column | null {
  if (typeof heading !== "string") return null;
  // A corner that reads "implied expiry" marks the list as a vol, and still heads its column.
  const key = headingKey(heading.replace(PLAIN_UNIT, ""));
  const column = meaningOf(key, COLUMNS) ?? meaningOf(key.replace(/^implied/, ""), COLUMNS);
  return column === "strike" && powerUnder(heading) === -2 ? "moneyness" : column;
}

export const countColumns = (header: Line): number => new Set(header.map(columnOf).filter(Boolean)).size;

function listColumns(header: Line, name: string): ListColumns {
  const columns: ListColumns = {};
  header.forEach((heading, index) => {
    // Beside strikes, their shares of the forward say nothing more.
    const isShare = !header.some((cell) => columnOf(cell) === "strike") && namesForwardShare(String(heading));
    const column = isShare ? "moneyness" : columnOf(heading);
    if (column === null) return;
    const earlier = columns[column];
    if (earlier !== undefined) {
      throw new InputError(
        `${name} has both ${describe(header[earlier])} and ${describe(heading)} as columns. Keep one.`,
      );
    }
    columns[column] = index;
  });
  const needed = {
    expiry: timeColumn(columns)[0],
    strike: columns.strike ?? columns.moneyness,
    vol: columns.vol ?? (columns.bidVol === undefined ? undefined : columns.askVol),
  };
  const missing = Object.entries(needed).find(([, index]) => index === undefined);
  if (!missing) return columns;
  throw new InputError(
    `${name} has no column headed "${missing[0]}". A list needs expiry, strike and vol; pass prices through OPTIONCHAIN first.`,
  );
}

export function timeColumn({
  years,
  expiry,
  days,
  months,
}: ListColumns): [number | undefined, TimeUnit | null] {
  if (years !== undefined) return [years, "Y"];
  if (expiry !== undefined) return [expiry, null];
  return days !== undefined ? [days, "D"] : [months, "M"];
}

type Spread = Pick<Entry, "bidVol" | "askVol">;

function spreadOf(row: Line, columns: ListColumns, readVol: VolReader, place: string): Spread {
  if (columns.bidVol === undefined || columns.askVol === undefined) return {};
  const bidVol = readVol(row[columns.bidVol], `The bid vol ${place}`);
  const askVol = readVol(row[columns.askVol], `The ask vol ${place}`);
  if (bidVol === null || askVol === null) return {};
  if (bidVol <= askVol) return { bidVol, askVol };
  throw new InputError(
    `The bid vol ${place} is ${show(bidVol)}, which is above its ask vol, ${show(askVol)}. Check both.`,
  );
}

function middleOf({ bidVol, askVol }: Spread): number | null {
  return bidVol === undefined || askVol === undefined ? null : (bidVol + askVol) / 2;
}

/** A blank can arrive as 0, so neither can safely mean "ignore this quote" or "weigh it as usual". */
function weightOf(cell: InputCell, place: string): number {
  const weight = readPositive(cell, `The weight ${place}`);
  if (weight !== null) return weight;
  throw new InputError(
    `The weight ${place} is blank or 0. Give every quote a weight, or clear its vol to leave it out.`,
  );
}

/** Reads what a row says of the market. */
function carryReader(header: Line, columns: ListColumns): (row: Line, place: string) => StatedCarry {
  const readers = (["forward", "spot", "rate", "yield"] as const).flatMap((field) => {
    const index = columns[field];
    if (index === undefined) return [];
    const power = powerUnder(String(header[index])) ?? 0;
    const readScaled: typeof readRate = (cell, name) =>
      readRate(power === 0 || hasOwnUnit(cell) ? cell : scaled(readNumber(cell, name) ?? 0, power), name);
    return [{ field, index, read: field === "rate" || field === "yield" ? readScaled : readLevel }];
  });
  return (row, place) => {
    const stated: { -readonly [Field in keyof StatedCarry]: number } = {};
    for (const { field, index, read } of readers)
      if (!isBlank(row[index])) stated[field] = read(row[index], `The ${field} ${place}`) ?? undefined;
    return stated;
  };
}

/** A row with no vol is passed over. */
export function readList({ rows, rowNumbers }: Rows, header: Line | null, context: Context): QuoteTable {
  const columns = header ? listColumns(header, context.name) : BARE_COLUMNS;
  const statedIn = carryReader(header ?? [], columns);
  const cellsOf = (index?: number): Line => cellsAt(rows, index);
  const [volCells, weightCells] = [cellsOf(columns.vol ?? columns.askVol), cellsOf(columns.weight)];
  const strikeCells = cellsOf(columns.strike ?? columns.moneyness);
  const [timeIndex, unit] = timeColumn(columns);
  const expiryCells = cellsOf(timeIndex);
  const isUnstated = unit === "Y" && !NAMES_YEARS.test(headingKey(header?.[timeIndex ?? 0]));
  const readExpiry = expiryReader(expiryCells, isUnstated ? null : unit, context.today, context.name);
  const readVol = volReader(volCells);
  const strikes = strikeReader(strikeCells, columns.strike === undefined);
  const isWeighted = !weightCells.every(isGap);
  const entries = rows.flatMap((row, i): Entry[] => {
    const place = `in row ${rowNumbers[i]} of ${context.name}`;
    const vol =
      columns.vol === undefined
        ? middleOf(spreadOf(row, columns, readVol, place))
        : readVol(volCells[i], `The vol ${place}`);
    const expiry = vol === null ? null : readExpiry(expiryCells[i], `The expiry ${place}`);
    if (vol === null || expiry === null) return [];
    const strike = strikes.read(strikeCells[i], `The strike ${place}`);
    if (strike === null)
      throw new InputError(`The strike ${place} is blank or 0. Fill it in, or clear the row.`);
    const weight = isWeighted ? { weight: weightOf(weightCells[i], place) } : {};
    const stated = statedIn(row, place);
    return [{ expiry, strike, vol, ...spreadOf(row, columns, readVol, place), ...weight, stated }];
  });
  const isOfForward = namesForwardShare(String(header?.[columns.strike ?? columns.moneyness ?? 0]));
  return { entries, isMoneyness: strikes.isMoneyness, isOfForward };
}
