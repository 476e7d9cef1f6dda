/** The date of a chain's quotes, and the years from it to each row's expiry. */
import { attempt } from "../../src/calibration/chains/attempt";
import type { Findings } from "../../src/calibration/chains/findings";
import { InputError, isFailure, unwrap } from "../../src/failure";
import { groupBy } from "../../src/math/statistics";
import { describe, isBlank, isBlankOrZero, refuseError } from "../cells/cell";
import { dateReadings, showDate } from "../cells/date";
import { looseNumber, readNumber } from "../cells/number";
import { serialOf, tenorYears, yearsBetween, type Stamp, type Today } from "../cells/time";
import type { InputCell } from "../cells/values";
import { NAMES_YEARS } from "../market/quotes/headings";
import { optionsIn, type Options } from "../settings/read";
import { asMonthlyExpiries, dateIn, monthlyExpiry } from "../tables/dates";
import { refuseHalfConverted } from "../tables/times";
import { columnOf, isNamed, mostly, sampleOf, type ChainTable, type Column } from "./columns";
import { placeOf } from "./fields";
import { EXPIRY_FIELDS, type Field } from "./headings";
import { noteColumns } from "./report";
import { distinctCells, type ChainRows, type OptionRow, type Rows } from "./rows";
import { doubtToday, rowsOfOneDay, statedToday, WRITE_ISO, type FoundDay } from "./today";

export interface Calendar {
  /** The rows of one day, where the chain has several. */
  readonly rows: Rows;
  /** Years from today for each row: 0 or less once it has expired. */
  readonly expiries: readonly number[];
  /** Whether the file states each row's expiry, so that rows with one expiry are surely of one. */
  readonly areDated: boolean;
  /** A serial number. */
  readonly today: number | undefined;
  /** Whether the expiries count from a date that was found in the file. */
  readonly isTodayInferred: boolean;
  /** Reads something that may hold dates. If it needs today, and that is unknown, the refusal says why. */
  readonly withToday: <T>(read: (terms: Options, today: Today) => T) => T;
}

const MONTH_AND_TWO_DIGITS = /^\s*\p{L}{3,10}[ ./-]?\d\d\s*$/u;
const LONGEST_EXPIRY = 100;
/** Whole numbers beyond this under "expiry" are more likely days than years. */
const LONGEST_WHOLE_YEARS = 10;
const UNITS_A_YEAR: Partial<Record<Field, number>> = { days: 365, months: 12 };

/** With no heading that says expiry, it is the one other column of dates, if there is just one. */
function expiryColumn(table: ChainTable, options: Rows, terms: Options): Column | undefined {
  const headed = EXPIRY_FIELDS.map((field) => columnOf(table, field)).find(Boolean);
  const isStated = ({ symbols, section }: OptionRow): unknown => symbols.some(Boolean) || section.expiry;
  if (headed || terms.sourceOf("expiry") || options.some(isStated)) return headed;
  const isDate = (cell: InputCell): boolean => typeof cell === "string" && dateReadings(cell).length > 0;
  const dated = table.columns.filter(
    ({ field, index }) => field === "unnamed" && mostly(sampleOf(table.rows, index), isDate),
  );
  return dated.length === 1 ? { ...dated[0], knownBy: "contents" } : undefined;
}

/** Times of day count only if the caller gave one for today. `cell` is where the serial was read. */
function yearsUntil(serial: number, today: Stamp, cell: InputCell = null): number {
  return yearsBetween(today, Number.isInteger(today) ? Math.floor(serial) : serial, cell, "chain's expiry");
}

function expiriesOf(
  rows: Rows,
  column: Column | undefined,
  today: () => Stamp,
  given: () => number | undefined,
): number[] {
  const symbolOf = ({ symbols }: OptionRow): OptionRow["symbols"][number] | undefined =>
    isNamed(column) ? null : symbols.find(Boolean);
  const unsymbolled = rows.filter((row) => !symbolOf(row));
  const ofCell = yearsByCell(distinctCells(unsymbolled, column), column, today);
  const cells = rows.map((row) => column && row.cells[column.index]);
  // Merged cells leave an expiry in the first row of its run only.
  const isSparse = column && mostly(cells, isBlankOrZero);
  let previous: number | undefined;
  return rows.map((row, i) => {
    const symbol = symbolOf(row);
    if (symbol) return yearsUntil(symbol.expiry, today());
    let years = ofCell.get(cells[i]) ?? (column || row.section.expiry ? undefined : given());
    const serial = years === undefined ? dateIn(row.section.expiry, "chain's expiry", WRITE_ISO) : null;
    if (serial !== null) years = yearsUntil(serial, today());
    years ??= isSparse && isBlankOrZero(cells[i]) ? previous : cells[i] === 0 ? 0 : undefined;
    return (previous = years ?? refuseExpiry(row, column));
  });
}

function yearsByCell(
  cells: InputCell[],
  column: Column | undefined,
  today: () => Stamp,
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
  const monthly = areSerials ? asMonthlyExpiries(serials.map(Number), serialOf(today())) : null;
  cells.forEach((cell, i) => {
    const serial = monthly?.[i] ?? serials[i];
    const count = Number.isNaN(looseNumber(cell)) || serial !== null ? null : readNumber(cell, name);
    const undated = count === null ? tenorYears(String(cell)) : count / (perYear ?? 1);
    const value = serial === null ? undated : yearsUntil(serial, today(), cell);
    if (value !== null && value <= LONGEST_EXPIRY) years.set(cell, value);
  });
  return years;
}

function refuseExpiry(row: OptionRow, column: Column | undefined): never {
  if (!column)
    throw new InputError(
      'chain does not state its expiry. Add "expiry=" to the terms, or "expiry column=" if a column holds it.',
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

function checkExpiryCells(cells: readonly InputCell[], { field, index, key }: Column, name: string): void {
  refuseHalfConverted(cells, name);
  const counts = cells.map(looseNumber);
  const areWhole = counts.every((count) => Number.isInteger(count) && count < 10_000);
  const lacksUnit = field === "expiry" || (field === "years" && !NAMES_YEARS.test(key));
  if (lacksUnit && areWhole && counts.some((count) => count > LONGEST_WHOLE_YEARS)) {
    throw new InputError(
      `${name} has whole numbers that could be days, months or years. Head it "days", "months" or "years", or add "days column=${index + 1}" to the terms.`,
    );
  }
}

/** A line that is not understood leaves the next expiry's rows under the last one's, and their strikes then repeat. */
function areUnderOwnLines(rows: Rows): boolean {
  return [...groupBy(rows, ({ section }) => section)].every(
    ([{ expiry, isCarried }, own]) =>
      expiry !== null && !isCarried && new Set(own.map(({ strike }) => strike)).size === own.length,
  );
}

export function readCalendar(
  table: ChainTable,
  { options, notes }: ChainRows,
  terms: Options,
  findings: Findings,
): Calendar {
  const column = expiryColumn(table, options, terms);
  noteColumns(findings, table, column?.field === "days" ? "days" : "expiry", column);
  const stamp = terms.get("today");
  const given = stamp === undefined ? undefined : serialOf(stamp);
  const rows = rowsOfOneDay(options, columnOf(table, "quoteDate"), given);
  if (rows.length < options.length)
    findings.state("rows of other days", options.length - rows.length, "Left out");
  const chain = { table, rows, notes, expiryColumn: column };
  // A chain in years or tenors needs no date, so a doubt about its date is raised only when it matters.
  const found = attempt((): FoundDay =>
    given === undefined ? statedToday(chain) : { day: given, source: "The terms" },
  );
  const today = isFailure(found) ? undefined : found.day;
  if (isFailure(found)) findings.state("today", "unknown", found.message);
  else {
    findings.state("today", showDate(found.day), found.source);
    findings.showExpiry = (expiry) => showDate(found.day + 365 * expiry + 1e-6);
    noteColumns(findings, table, "date", found.column);
    doubtToday(chain, found.day, findings);
  }
  const now = stamp ?? today;
  const dated = optionsIn(now === undefined ? null : [["today", now]], "settings").under(terms);
  const withToday: Calendar["withToday"] = (read) => {
    const outcome = attempt(() => read(dated, now));
    if (isFailure(outcome) && outcome.message.includes('"today="')) unwrap(found);
    return unwrap(outcome);
  };
  let isTodayInferred = false;
  const countFrom = (): Stamp => {
    isTodayInferred = stamp === undefined;
    return stamp ?? unwrap(found).day;
  };
  const expiries = expiriesOf(rows, column, countFrom, () => withToday((all) => all.get("expiry")));
  const areDated = column !== undefined || columnOf(table, "symbol") !== undefined || areUnderOwnLines(rows);
  return { rows, expiries, areDated, today, isTodayInferred, withToday };
}
