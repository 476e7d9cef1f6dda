/** Quotes as a list: a row for each, with or without headers. */
import { InputError, show } from "../../../src/failure";
import type { InputCell } from "../../cells/values";
import { cellsAt, type Line } from "../../tables/block";
import type { Rows } from "../../tables/table";
import { describe, isBlank } from "../../cells/cell";
import { readRate } from "../curve";
import { readLevel, readPositive } from "../../cells/number";
import {
  isGap,
  strikeReader,
  volReader,
  type Context,
  type Entry,
  type QuoteTable,
  type StatedCarry,
  type VolReader,
} from "./entries";
import { expiryReader, type TimeUnit } from "./expiries";
import { HEADINGS, meaningOf, wordsOf } from "./headings";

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

export const BARE_COLUMNS: ListColumns = { expiry: 0, strike: 1, vol: 2 };

function columnOf(heading: InputCell): Column | null {
  // A corner that reads "implied expiry" marks the list as a vol, and still heads its column.
  const keys = [heading, String(heading).split("(")[0]].map((wording) => wordsOf(wording).join(""));
  const meanings = keys.map(
    (key) => meaningOf(key, COLUMNS) ?? meaningOf(key.replace(/^implied/, ""), COLUMNS),
  );
  return meanings[0] ?? meanings[1];
}

export const countColumns = (header: Line): number => new Set(header.map(columnOf).filter(Boolean)).size;

export function listColumns(header: Line, name: string): ListColumns {
  const columns: ListColumns = {};
  header.forEach((heading, index) => {
    const column = columnOf(heading);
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

function timeColumn({ years, expiry, days, months }: ListColumns): [number | undefined, TimeUnit | null] {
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

function statedIn(row: Line, columns: ListColumns, place: string): StatedCarry {
  const read = (column: keyof StatedCarry, reader: typeof readLevel): number | undefined => {
    const cell = row[columns[column] ?? -1];
    return isBlank(cell) ? undefined : (reader(cell, `The ${column} ${place}`) ?? undefined);
  };
  return {
    forward: read("forward", readLevel),
    spot: read("spot", readLevel),
    rate: read("rate", readRate),
    yield: read("yield", readRate),
  };
}

/** A row with no vol is passed over. */
export function readList({ rows, rowNumbers }: Rows, columns: ListColumns, context: Context): QuoteTable {
  const cellsOf = (index?: number): Line => cellsAt(rows, index);
  const [volCells, weightCells] = [cellsOf(columns.vol ?? columns.askVol), cellsOf(columns.weight)];
  const strikeCells = cellsOf(columns.strike ?? columns.moneyness);
  const [timeIndex, unit] = timeColumn(columns);
  const expiryCells = cellsOf(timeIndex);
  const readExpiry = expiryReader(expiryCells, unit, context.today);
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
    const stated = statedIn(row, columns, place);
    return [{ expiry, strike, vol, ...spreadOf(row, columns, readVol, place), ...weight, stated }];
  });
  return { entries, isMoneyness: strikes.isMoneyness };
}
