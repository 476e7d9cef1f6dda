/** The date of a chain's quotes, and the years from it to each row's expiry. */
import { forEachInput, InputError, isFailure, unwrap } from "../../src/failure";
import type { InputCell } from "../cells/values";
import { optionsIn, type Options } from "../settings/read";
import { isGap, looseNumber } from "../market/quotes/entries";
import { describe, isBlank, isBlankOrZero, refuseError } from "../cells/cell";
import { dateReadings, showDate } from "../cells/date";
import { readNumber } from "../cells/number";
import { tenorYears } from "../cells/time";
import { placeOf } from "./fields";
import { columnOf, mostly, sampleOf, type ChainTable, type Column, type Field } from "./columns";
import { asMonthlyExpiries, DateReader, isHalfConverted, monthlyExpiry } from "../market/quotes/dates";
import type { ChainRows, OptionRow } from "./rows";
import { readLine, type LineFacts } from "./titles";

export interface Calendar {
  /** The rows of one day, where the chain has several. */
  readonly rows: readonly OptionRow[];
  /** Years from today for each row: 0 or less once it has expired. */
  readonly expiries: readonly number[];
  readonly today: number | undefined;
}

const GIVE_TODAY = 'Add "today=" to the terms.';
const WRITE_ISO = "Write the dates as 2027-06-18.";
const MONTH_AND_TWO_DIGITS = /^\s*\p{L}{3,10}[ ./-]?\d\d\s*$/u;
const LONGEST_EXPIRY = 100;
/** Whole numbers beyond this under "expiry" are more likely days than years. */
const LONGEST_WHOLE_YEARS = 10;
const UNITS_A_YEAR: Partial<Record<Field, number>> = { days: 365, months: 12 };

function distinctCells(rows: readonly OptionRow[], column: Column | undefined): InputCell[] {
  return column
    ? [...new Set(rows.map(({ cells }) => cells[column.index]))].filter((cell) => !isGap(cell))
    : [];
}

/** With no heading that says expiry, it is the one other column of dates, if there is just one. */
function expiryColumn(table: ChainTable, { options }: ChainRows, terms: Options): Column | undefined {
  const headed = (["expiry", "years", "days", "months"] as const).flatMap(
    (field) => columnOf(table, field) ?? [],
  );
  if (
    headed.length > 0 ||
    terms.sourceOf("expiry") ||
    options.some(({ symbols, section }) => symbols.some(Boolean) || section.expiry)
  )
    return headed[0];
  const isDate = (cell: InputCell): boolean => typeof cell === "string" && dateReadings(cell).length > 0;
  const dated = table.columns.filter(
    ({ field, index }) => field === "unnamed" && mostly(sampleOf(table.rows, index), isDate),
  );
  return dated.length === 1 ? dated[0] : undefined;
}

class CalendarReader {
  private readonly column: Column | undefined;
  private readonly notes: readonly LineFacts[];
  private readonly dates: DateReader;

  constructor(
    private readonly table: ChainTable,
    private readonly chain: ChainRows,
    private readonly terms: Options,
  ) {
    this.column = expiryColumn(table, chain, terms);
    this.notes = chain.notes.map(readLine);
    const dateColumns = [this.column, columnOf(table, "quoteDate"), columnOf(table, "lastTrade")];
    this.dates = new DateReader([
      ...dateColumns.flatMap((column) => distinctCells(chain.options, column)),
      ...this.notes.flatMap(({ expiries, todays, otherDates }) => [...expiries, ...todays, ...otherDates]),
      ...new Set(chain.options.map(({ section }) => section.expiry)),
    ]);
  }

  read(): Calendar {
    const given = this.terms.get("today");
    const rows = this.rowsOfOneDay(given);
    // A chain in years or tenors needs no date, so a doubt about its date is raised only when it matters.
    const [found] = forEachInput(() => given ?? this.statedToday(rows))([null]);
    const today = isFailure(found) ? undefined : found;
    const dated = optionsIn(today === undefined ? null : [["today", today]], "settings").under(this.terms);
    const expiries = this.expiriesOf(
      rows,
      () => unwrap(found),
      this.column ? undefined : () => dated.get("expiry"),
    );
    return { rows, expiries, today };
  }

  /** The day of each different cell of a column. */
  private daysIn(
    rows: readonly OptionRow[],
    column: Column | undefined,
    mend: string,
  ): Map<InputCell, number> {
    const days = new Map<InputCell, number>();
    for (const cell of distinctCells(rows, column)) {
      const serial = this.dates.read(cell, `chain's column ${column?.heading}`, mend);
      if (serial !== null) days.set(cell, Math.floor(serial));
    }
    return days;
  }

  /** A history quotes the same option on several days, and `today` picks one. */
  private rowsOfOneDay(today: number | undefined): readonly OptionRow[] {
    const { options } = this.chain;
    const column = columnOf(this.table, "quoteDate");
    if (!column || distinctCells(options, column).length < 2) return options;
    const days = this.daysIn(options, column, WRITE_ISO);
    const all = [...new Set(days.values())].sort((a, b) => a - b);
    if (all.length < 2) return options;
    if (today !== undefined && all.includes(Math.floor(today))) {
      return options.filter(({ cells }) => days.get(cells[column.index]) === Math.floor(today));
    }
    throw new InputError(
      `chain's column ${column.heading} has dates from ${showDate(all[0])} to ${showDate(all[all.length - 1])}. ` +
        `Pick one of them with "today=" in the terms, or head the column "expiry" if that is what it holds.`,
    );
  }

  private statedToday(rows: readonly OptionRow[]): number {
    const inColumn = (field: Field): number[] => [
      ...this.daysIn(rows, columnOf(this.table, field), GIVE_TODAY).values(),
    ];
    const inNotes = (kind: "todays" | "otherDates"): number[] =>
      this.notes
        .flatMap((line) => line[kind])
        .flatMap((text) => this.dates.read(text, "chain's title", GIVE_TODAY) ?? []);
    const latestTrade = (): number[] =>
      inColumn("lastTrade")
        .sort((a, b) => b - a)
        .slice(0, 1);
    // The line that heads the first expiry's rows can stand among the titles.
    const unlabelled = (): number[] => {
      const days = [...new Set(inNotes("otherDates"))];
      if (days.length < 2) return days;
      const expiries = new Set(this.daysIn(rows, this.column, WRITE_ISO).values());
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

  private expiriesOf(
    rows: readonly OptionRow[],
    today: () => number,
    givenExpiry?: () => number | undefined,
  ): number[] {
    const { column } = this;
    // Times of day count only if the caller gave one for today.
    const until = (serial: number): number =>
      ((Number.isInteger(today()) ? Math.floor(serial) : serial) - today()) / 365;
    const unsymbolled = rows.filter(({ symbols }) => !symbols.some(Boolean));
    const ofCell = this.yearsByCell(unsymbolled, until, today);
    const isSparse =
      column &&
      mostly(
        rows.map(({ cells }) => cells[column.index]),
        isBlankOrZero,
      );
    let previous: number | undefined;
    return rows.map((row) => {
      const symbol = row.symbols.find(Boolean);
      if (symbol) return until(symbol.expiry);
      const cell = column && row.cells[column.index];
      const inSection = (): number | null =>
        row.section.expiry === null ? null : this.dates.read(row.section.expiry, "chain's expiry", WRITE_ISO);
      let years = ofCell.get(cell) ?? (row.section.expiry === null ? givenExpiry?.() : undefined);
      const serial = years === undefined ? inSection() : null;
      // Merged cells leave an expiry in the first row of its run only.
      years ??=
        serial !== null
          ? until(serial)
          : isSparse && isBlankOrZero(cell)
            ? previous
            : cell === 0
              ? 0
              : undefined;
      return (previous = years ?? this.refuseExpiry(row));
    });
  }

  private yearsByCell(
    rows: readonly OptionRow[],
    until: (serial: number) => number,
    today: () => number,
  ): Map<InputCell, number> {
    const { column } = this;
    const cells = distinctCells(rows, column);
    if (!column || cells.length === 0) return new Map();
    const name = `chain's column ${column.heading}`;
    checkExpiryCells(cells, column, name);
    const perYear = UNITS_A_YEAR[column.field];
    const serials = cells.map((cell) =>
      perYear ? null : (monthlyExpiry(cell) ?? this.dates.read(cell, name, WRITE_ISO)),
    );
    const areSerials = serials.every((serial, i) => serial === looseNumber(cells[i]));
    const monthly = areSerials ? asMonthlyExpiries(serials.map(Number), today()) : null;
    const years = new Map<InputCell, number>();
    cells.forEach((cell, i) => {
      const serial = monthly?.[i] ?? serials[i];
      const count = Number.isNaN(looseNumber(cell)) || serial !== null ? null : readNumber(cell, name);
      const value =
        serial !== null ? until(serial) : count !== null ? count / (perYear ?? 1) : tenorYears(String(cell));
      if (value !== null && value <= LONGEST_EXPIRY) years.set(cell, value);
    });
    return years;
  }

  private refuseExpiry(row: OptionRow): never {
    if (!this.column)
      throw new InputError(
        'chain does not state its expiry. Add "expiry=" to the terms, or head its column "expiry".',
      );
    const cell = row.cells[this.column.index];
    refuseError(cell, placeOf(row, this.column));
    const mend = isBlank(cell)
      ? "Fill it in."
      : MONTH_AND_TWO_DIGITS.test(String(cell))
        ? 'Its number could be a day or a year. Write a month as "June-2027", or a date as 2027-06-18.'
        : `Give years, a tenor such as "6M", or a date such as 2027-06-18.`;
    throw new InputError(
      `${placeOf(row, this.column)} is ${describe(cell)}, which is not an expiry. ${mend}`,
    );
  }
}

function checkExpiryCells(cells: readonly InputCell[], { field }: Column, name: string): void {
  if (isHalfConverted(cells)) {
    throw new InputError(
      `${name} mixes dates with text, so the sheet may have swapped day and month in those it converted. Import the column as text.`,
    );
  }
  const counts = cells.map(looseNumber);
  if (
    field === "expiry" &&
    counts.every((count) => Number.isInteger(count) && count < 10_000) &&
    counts.some((count) => count > LONGEST_WHOLE_YEARS)
  ) {
    throw new InputError(
      `${name} has whole numbers that could be days, months or years. Head it "days", "months" or "years".`,
    );
  }
}

export function readCalendar(table: ChainTable, chain: ChainRows, terms: Options): Calendar {
  return new CalendarReader(table, chain, terms).read();
}
