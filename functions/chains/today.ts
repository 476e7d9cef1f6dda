/** The date of a chain's quotes. A file may give it in several ways, which are ranked and then held against each other. */
import type { Findings } from "../../src/calibration/chains/findings";
import { attempt } from "../../src/calibration/chains/attempt";
import { InputError, isFailure } from "../../src/failure";
import { groupBy, leastBy } from "../../src/math/statistics";
import { showDate } from "../cells/date";
import { looseNumber } from "../cells/number";
import type { Block, InputCell } from "../cells/values";
import { dateIn } from "../tables/dates";
import { columnOf, type ChainTable, type Column } from "./columns";
import { distinctCells, type Rows } from "./rows";
import { readLine, showLine, withValuesBesideLabels } from "./titles";

export interface FoundDay {
  readonly day: number;
  readonly source: string;
  readonly column?: Column;
}

export interface DatedChain {
  readonly table: ChainTable;
  readonly rows: Rows;
  readonly notes: Block;
  readonly expiryColumn: Column | undefined;
}

export const GIVE_TODAY = 'Add "today=" to the terms.';
export const WRITE_ISO = "Write the dates as 2027-06-18.";
/** Trades on the latest day are strays from an overnight session if the day before has this many times more. */
const STRAYS = 5;
/** A Friday's last trades are still the latest on the Tuesday after a holiday. */
const LONGEST_CLOSURE = 4;

/** The day of each different cell of a column. */
export function daysIn(rows: Rows, column: Column | undefined, mend: string): Map<InputCell, number> {
  const days = new Map<InputCell, number>();
  for (const cell of distinctCells(rows, column)) {
    const serial = dateIn(cell, `chain's column ${column?.heading}`, mend);
    if (serial !== null) days.set(cell, Math.floor(serial));
  }
  return days;
}

/** A history quotes the same option on several days, and `today` picks one. */
export function rowsOfOneDay(rows: Rows, column: Column | undefined, today: number | undefined): Rows {
  if (!column || distinctCells(rows, column).length < 2) return rows;
  const days = daysIn(rows, column, WRITE_ISO);
  const all = [...new Set(days.values())].sort((a, b) => a - b);
  if (all.length < 2) return rows;
  if (today !== undefined && all.includes(Math.floor(today)))
    return rows.filter(({ cells }) => days.get(cells[column.index]) === Math.floor(today));
  throw new InputError(
    `chain's column ${column.heading} has dates from ${showDate(all[0])} to ${showDate(all[all.length - 1])}. ` +
      `Pick one of them with "today=" in the terms, or add "expiry column=${column.index + 1}" if that is what it holds.`,
  );
}

function inColumn({ rows }: DatedChain, column: Column | undefined): FoundDay[] {
  const days = [...new Set(daysIn(rows, column, GIVE_TODAY).values())];
  return days.map((day) => ({ day, source: `The column ${column?.heading}`, column }));
}

function inNotes({ notes }: DatedChain, kind: "todays" | "otherDates"): FoundDay[] {
  return withValuesBesideLabels(notes).flatMap((line) =>
    readLine(line)[kind].flatMap((text) => {
      const day = dateIn(text, "chain's title", GIVE_TODAY);
      return day === null ? [] : [{ day, source: `The title ${showLine(line)}` }];
    }),
  );
}

/** The line that heads the first expiry's rows can stand among the titles. */
function unlabelled(chain: DatedChain): FoundDay[] {
  const found = inNotes(chain, "otherDates");
  const expiries = new Set(
    found.length > 1 ? daysIn(chain.rows, chain.expiryColumn, WRITE_ISO).values() : [],
  );
  const others = found.filter(({ day }) => !expiries.has(day));
  return others.length > 0 ? others : found;
}

/** The day that nearly all of these give, from an expiry and the days to it. Trading days would give one each. */
function agreedDay(counts: readonly (readonly [expiry: number | null, days: number])[]): number | undefined {
  const days = counts.flatMap(([expiry, count]) =>
    expiry !== null && count >= 0 ? [Math.floor(expiry) - Math.round(count)] : [],
  );
  if (days.length === 0) return undefined;
  const [day, same] = leastBy([...groupBy(days, (each) => each)], ([, own]) => -own.length);
  return same.length > 0.75 * days.length ? day : undefined;
}

/** A screen counts the days from when it was saved, and at a weekend it still shows Friday's quotes. */
function bySections({ rows }: DatedChain): FoundDay[] {
  const sections = [...new Set(rows.map(({ section }) => section))];
  const day = agreedDay(
    sections.map(({ expiry, days = NaN }) => [
      days >= 0 ? dateIn(expiry, "chain's expiry", WRITE_ISO) : null,
      days,
    ]),
  );
  if (day === undefined) return [];
  const source = "Each expiry's date, less the days to it that the file states";
  return day % 7 < 2
    ? [{ day: day - (day % 7) - 1, source: `${source}, is ${showDate(day)}: the Friday before` }]
    : [{ day, source }];
}

function byDaysColumn({ table, rows, expiryColumn }: DatedChain): FoundDay[] {
  const column = columnOf(table, "days");
  if (!column) return [];
  const dated = expiryColumn?.field === "days" ? undefined : expiryColumn;
  const firsts = [...groupBy(rows, ({ cells }) => cells[column.index]).values()].map(([row]) => row);
  const day = agreedDay(
    firsts.map(({ cells, symbols }) => [
      symbols.find(Boolean)?.expiry ?? dateIn(dated && cells[dated.index], "chain's expiry", WRITE_ISO),
      looseNumber(cells[column.index]),
    ]),
  );
  return day === undefined
    ? []
    : [{ day, source: `Each expiry's date, less the days in the column ${column.heading}` }];
}

/** Each row's day of last trade, where it has one. */
export function tradeDays({ table, rows }: Pick<DatedChain, "table" | "rows">): (number | undefined)[] {
  const column = columnOf(table, "lastTrade");
  const days = daysIn(rows, column, GIVE_TODAY);
  return column ? rows.map(({ cells }) => days.get(cells[column.index])) : [];
}

/** A column under an unknown heading is the date of the quotes if it holds just one, and the latest trades bear it out. */
function byLatestTrade(chain: DatedChain): FoundDay[] {
  const days = tradeDays(chain).filter((day) => day !== undefined);
  const [latest, before] = [...groupBy(days, (day) => day)].sort(([a], [b]) => b - a);
  if (!latest) return [];
  const [day, trades] = latest;
  const stamp = chain.table.columns
    .filter(
      (column) =>
        column.field === "unnamed" && column !== chain.expiryColumn && /date|day|dt$/.test(column.key),
    )
    .filter((column) => distinctCells(chain.rows, column).length === 1)
    .flatMap((column) => inColumn(chain, column))
    .find((found) => found.day <= day && found.day >= day - LONGEST_CLOSURE);
  if (stamp && (stamp.day === day || stamp.day === before?.[0])) return [stamp];
  if (before && day - before[0] <= LONGEST_CLOSURE && before[1].length >= STRAYS * trades.length) {
    throw new InputError(
      `chain's last trades are on ${showDate(before[0])}, but for ${trades.length} on ${showDate(day)}, so either could be the date of its quotes. ${GIVE_TODAY}`,
    );
  }
  return [{ day, source: `The latest trade in the column ${columnOf(chain.table, "lastTrade")?.heading}` }];
}

/** Titles are stamped by the user's clock, or date something else, so one that the days to expiry contradict gives way. */
function labelled(chain: DatedChain): FoundDay[] {
  const counted = bySections(chain).at(0)?.day;
  return inNotes(chain, "todays").filter(
    ({ day }) => counted === undefined || (day >= counted && day <= counted + 1),
  );
}

const quoteDates = (chain: DatedChain): FoundDay[] => inColumn(chain, columnOf(chain.table, "quoteDate"));

export function statedToday(chain: DatedChain): FoundDay {
  for (const source of [quoteDates, labelled, bySections, byLatestTrade, unlabelled, byDaysColumn]) {
    const [first, ...rest] = source(chain);
    const other = rest.find(({ day }) => day !== first.day);
    if (other)
      throw new InputError(
        `chain's titles have both ${showDate(first.day)} and ${showDate(other.day)} as dates. ${GIVE_TODAY}`,
      );
    if (first) return first;
  }
  throw new InputError(
    `chain does not say the date of its quotes, from which its other dates count. ${GIVE_TODAY}`,
  );
}

/** Records each of the file's ways of giving the date that disagrees with `today`. */
export function doubtToday(chain: DatedChain, today: number, findings: Findings): void {
  const titled = (): FoundDay[] => [...inNotes(chain, "todays"), ...unlabelled(chain)];
  for (const source of [quoteDates, titled, bySections, byDaysColumn, byLatestTrade]) {
    const found = attempt(() => source(chain));
    const slack = source === byLatestTrade ? LONGEST_CLOSURE : 0;
    const agrees = ({ day }: FoundDay): boolean =>
      Math.floor(day) <= today && Math.floor(day) >= Math.floor(today) - slack;
    if (isFailure(found) || found.length === 0 || found.some(agrees)) continue;
    findings.doubt(
      "today",
      `${found[0].source} gives ${showDate(found[0].day)}, but ${showDate(today)} was used.`,
    );
  }
}
