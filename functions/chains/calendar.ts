/** The date of a chain's quotes, and the years from it to each row's expiry. */
import { forEachInput, InputError, isFailure, unwrap } from "../../src/failure";
import type { InputCell } from "../cells/values";
import { optionsIn, type Options } from "../settings/read";
import { isGap } from "../market/quotes/entries";
import { describe, isBlank, isBlankOrZero, refuseError } from "../cells/cell";
import { dateReadings, showDate } from "../cells/date";
import { looseNumber, readNumber } from "../cells/number";
import { tenorYears, type Today } from "../cells/time";
import { placeOf } from "./fields";
import { columnOf, mostly, sampleOf, type ChainTable, type Column, type Field } from "./columns";
import { asMonthlyExpiries, dateIn, isHalfConverted, monthlyExpiry } from "../tables/dates";
import type { ChainRows, OptionRow } from "./rows";
import { readLine } from "./titles";

export interface Calendar {
  /** The rows of one day, where the chain has several. */
  readonly rows: readonly OptionRow[];
  /** Years from today for each row: 0 or less once it has expired. */
  readonly expiries: readonly number[];
  readonly today: Today;
}

const GIVE_TODAY = 'Add "today=" to the terms.';
const WRITE_ISO = "Write the dates as 2027-06-18.";
const MONTH_AND_TWO_DIGITS = /^\s*\p{L}{3,10}[ ./-]?\d\d\s*$/u;
const LONGEST_EXPIRY = 100;
/** Whole numbers beyond this under "expiry" are more likely days than years. */
const LONGEST_WHOLE_YEARS = 10;
const EXPIRY_FIELDS = ["expiry", "years", "days", "months"] as const;
const UNITS_A_YEAR: Partial<Record<Field, number>> = { days: 365, months: 12 };

type Rows = readonly OptionRow[];

function distinctCells(rows: Rows, column: Column | undefined): InputCell[] {
  return [...new Set(rows.map(({ cells }) => column && cells[column.index]))].filter((cell) => !isGap(cell));
}

/** With no heading that says expiry, it is the one other column of dates, if there is just one. */
function expiryColumn(table: ChainTable, { options }: ChainRows, terms: Options): Column | undefined {
  const headed = EXPIRY_FIELDS.map((field) => columnOf(table, field)).find(Boolean);
  const isStated = ({ symbols, section }: OptionRow): unknown => symbols.some(Boolean) || section.expiry;
  if (headed || terms.sourceOf("expiry") || options.some(isStated)) return headed;
  const isDate = (cell: InputCell): boolean => typeof cell === "string" && dateReadings(cell).length > 0;
  const dated = table.columns.filter(
    ({ field, index }) => field === "unnamed" && mostly(sampleOf(table.rows, index), isDate),
  );
  return dated.length === 1 ? dated[0] : undefined;
}

/** The day of each different cell of a column. */
function daysIn(rows: Rows, column: Column | undefined, mend: string): Map<InputCell, number> {
  const days = new Map<InputCell, number>();
  for (const cell of distinctCells(rows, column)) {
    const serial = dateIn(cell, `chain's column ${column?.heading}`, mend);
    if (serial !== null) days.set(cell, Math.floor(serial));
  }
  return days;
}

/** A history quotes the same option on several days, and `today` picks one. */
function rowsOfOneDay(rows: Rows, column: Column | undefined, today: Today): Rows {
  if (!column || distinctCells(rows, column).length < 2) return rows;
  const days = daysIn(rows, column, WRITE_ISO);
  const all = [...new Set(days.values())].sort((a, b) => a - b);
  if (all.length < 2) return rows;
  if (today !== undefined && all.includes(Math.floor(today)))
    return rows.filter(({ cells }) => days.get(cells[column.index]) === Math.floor(today));
  throw new InputError(
    `chain's column ${column.heading} has dates from ${showDate(all[0])} to ${showDate(all[all.length - 1])}. ` +
      `Pick one of them with "today=" in the terms, or head the column "expiry" if that is what it holds.`,
  );
}

function statedToday(table: ChainTable, rows: Rows, { notes }: ChainRows, expiry?: Column): number {
  const inColumn = (field: Field): number[] => [...daysIn(rows, columnOf(table, field), GIVE_TODAY).values()];
  const inNotes = (kind: "todays" | "otherDates"): number[] =>
    notes.flatMap((line) =>
      readLine(line)[kind].flatMap((text) => dateIn(text, "chain's title", GIVE_TODAY) ?? []),
    );
  const latestTrade = (): number[] =>
    inColumn("lastTrade")
      .sort((a, b) => b - a)
      .slice(0, 1);
  // The line that heads the first expiry's rows can stand among the titles.
  const unlabelled = (): number[] => {
    const days = [...new Set(inNotes("otherDates"))];
    const expiries = new Set(days.length > 1 ? daysIn(rows, expiry, WRITE_ISO).values() : []);
    const others = days.filter((day) => !expiries.has(day));
    return others.length > 0 ? others : days;
  };
  for (const source of [() => inColumn("quoteDate"), () => inNotes("todays"), latestTrade, unlabelled]) {
    const [day, other] = new Set(source());
    if (other !== undefined)
      throw new InputError(
        `chain's titles have both ${showDate(day)} and ${showDate(other)} as dates. ${GIVE_TODAY}`,
      );
    if (day !== undefined) return day;
  }
  throw new InputError(
    `chain has dates for its expiries, but does not say the date of its quotes. ${GIVE_TODAY}`,
  );
}

/** Times of day count only if the caller gave one for today. */
function yearsUntil(serial: number, today: number): number {
  return ((Number.isInteger(today) ? Math.floor(serial) : serial) - today) / 365;
}

function expiriesOf(rows: Rows, column: Column | undefined, today: () => number, dated: Options): number[] {
  const unsymbolled = rows.filter(({ symbols }) => !symbols.some(Boolean));
  const ofCell = yearsByCell(distinctCells(unsymbolled, column), column, today);
  const cells = rows.map((row) => column && row.cells[column.index]);
  // Merged cells leave an expiry in the first row of its run only.
  const isSparse = column && mostly(cells, isBlankOrZero);
  let previous: number | undefined;
  return rows.map((row, i) => {
    const symbol = row.symbols.find(Boolean);
    if (symbol) return yearsUntil(symbol.expiry, today());
    let years = ofCell.get(cells[i]) ?? (column || row.section.expiry ? undefined : dated.get("expiry"));
    const serial = years === undefined ? dateIn(row.section.expiry, "chain's expiry", WRITE_ISO) : null;
    if (serial !== null) years = yearsUntil(serial, today());
    years ??= isSparse && isBlankOrZero(cells[i]) ? previous : cells[i] === 0 ? 0 : undefined;
    return (previous = years ?? refuseExpiry(row, column));
  });
}

function yearsByCell(
  cells: InputCell[],
  column: Column | undefined,
  today: () => number,
): Map<InputCell, number> {
  const years = new Map<InputCell, number>();
  if (!column || cells.length === 0) return years;
  const name = `chain's column ${column.heading}`;
  checkExpiryCells(cells, column, name);
  const perYear = UNITS_A_YEAR[column.field];
  const serials = cells.map((cell) =>
    perYear ? null : (monthlyExpiry(cell) ?? dateIn(cell, name, WRITE_ISO)),
  );
  const areSerials = serials.every((serial, i) => serial === looseNumber(cells[i]));
  const monthly = areSerials ? asMonthlyExpiries(serials.map(Number), today()) : null;
  cells.forEach((cell, i) => {
    const serial = monthly?.[i] ?? serials[i];
    const count = Number.isNaN(looseNumber(cell)) || serial !== null ? null : readNumber(cell, name);
    const undated = count === null ? tenorYears(String(cell)) : count / (perYear ?? 1);
    const value = serial === null ? undated : yearsUntil(serial, today());
    if (value !== null && value <= LONGEST_EXPIRY) years.set(cell, value);
  });
  return years;
}

function refuseExpiry(row: OptionRow, column: Column | undefined): never {
  if (!column)
    throw new InputError(
      'chain does not state its expiry. Add "expiry=" to the terms, or head its column "expiry".',
    );
  const [cell, place] = [row.cells[column.index], placeOf(row, column)];
  refuseError(cell, place);
  const mend = isBlank(cell)
    ? "Fill it in."
    : MONTH_AND_TWO_DIGITS.test(String(cell))
      ? 'Its number could be a day or a year. Write a month as "June-2027", or a date as 2027-06-18.'
      : `Give years, a tenor such as "6M", or a date such as 2027-06-18.`;
  throw new InputError(`${place} is ${describe(cell)}, which is not an expiry. ${mend}`);
}

function checkExpiryCells(cells: readonly InputCell[], { field }: Column, name: string): void {
  if (isHalfConverted(cells)) {
    throw new InputError(
      `${name} mixes dates with text, so the sheet may have swapped day and month in those it converted. Import the column as text.`,
    );
  }
  const counts = cells.map(looseNumber);
  const areWhole = counts.every((count) => Number.isInteger(count) && count < 10_000);
  if (field === "expiry" && areWhole && counts.some((count) => count > LONGEST_WHOLE_YEARS)) {
    throw new InputError(
      `${name} has whole numbers that could be days, months or years. Head it "days", "months" or "years".`,
    );
  }
}

export function readCalendar(table: ChainTable, chain: ChainRows, terms: Options): Calendar {
  const column = expiryColumn(table, chain, terms);
  const given = terms.get("today");
  const rows = rowsOfOneDay(chain.options, columnOf(table, "quoteDate"), given);
  // A chain in years or tenors needs no date, so a doubt about its date is raised only when it matters.
  const [found] = forEachInput(() => given ?? statedToday(table, rows, chain, column))([null]);
  const today = isFailure(found) ? undefined : found;
  const dated = optionsIn(today === undefined ? null : [["today", today]], "settings").under(terms);
  return { rows, expiries: expiriesOf(rows, column, () => unwrap(found), dated), today };
}
