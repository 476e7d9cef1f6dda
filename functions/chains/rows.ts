/** Sorts the rows under a chain's header into options, and the notes that head a run of them. */
import type { Side } from "../../src/analytic/black";
import { InputError } from "../../src/failure";
import { isErrorCell, type Block, type InputCell } from "../cells/values";
import { isGap } from "../market/quotes/entries";
import { filledIn, type Line } from "../tables/block";
import { isPercentText, looseNumber } from "../cells/number";
import { figureAt, type ChainRow } from "./fields";
import { isNamed, type ChainTable, type Column } from "./columns";
import { headerScore, meaningOfHeading } from "./headings";
import { howToName } from "./hint";
import { readSymbol, type OptionSymbol } from "./symbols";
import { readLine } from "./titles";

/** A line under the header repeats it if it names this many things. */
const LEAST_HEADER = 3;

/** What the nearest notes above a row say. */
interface Section {
  readonly side: Side | null;
  readonly expiry: string | null;
  /** Set where a later line, which may have named another in words that are not known, stands between. */
  readonly isCarried?: boolean;
  readonly days?: number;
  readonly forward?: number;
  readonly rate?: number;
}

export interface OptionRow extends ChainRow {
  /** One for each column of symbols. */
  readonly symbols: readonly (OptionSymbol | null)[];
  readonly strike: number;
  readonly section: Section;
}

export type Rows = readonly OptionRow[];

export interface ChainRows {
  readonly options: Rows;
  /** The lines above the header, and those after the last option. */
  readonly notes: Block;
}

export function distinctCells(rows: Rows, column: Column | undefined): InputCell[] {
  return column
    ? [...new Set(rows.map(({ cells }) => cells[column.index]))].filter((cell) => !isGap(cell))
    : [];
}

/**
 * Above the header a date is an expiry only if it is called one. Between the rows, any date is.
 * A forward belongs to the expiry that was last named, and a rate holds until another is stated.
 */
function sectionAfter(section: Section, cells: Line, isTitle: boolean): Section {
  const { sides, expiries, otherDates, days, forward, rate } = readLine(cells);
  const side = sides.length === 1 && filledIn(cells).length <= 3 ? sides[0] : section.side;
  const expiry = expiries.at(0) ?? (isTitle ? undefined : otherDates.at(0));
  if (expiry) return { side, expiry, days, forward, rate: rate ?? section.rate };
  return {
    ...section,
    side,
    isCarried:
      section.isCarried ||
      (sides.length === 0 && filledIn(cells).length > 0 && headerScore(cells) < LEAST_HEADER),
    forward: (section.expiry && forward) || section.forward,
    rate: rate ?? section.rate,
  };
}

/** Sheets that were stacked repeat their header, but one with its columns in other places would be misread. */
function checkRepeatedHeader({ cells, number }: ChainRow, { columns }: ChainTable): void {
  const used = columns.filter(
    ({ field, knownBy }) => knownBy === "heading" && ["strike", "bid", "ask"].includes(field),
  );
  const fields = cells.map((cell) => meaningOfHeading(cell).field);
  const moved = used.find(({ field, index }) => fields[index] !== field && fields.includes(field));
  if (!moved || headerScore(cells) < LEAST_HEADER || !fields.includes("strike")) return;
  throw new InputError(
    `chain has a second header in row ${number}, with ${moved.heading} in another column. Select the rows under one header, or line up the columns.`,
  );
}

/** A strike that is mistyped, or an error, is refused. A row of words is a note. */
function strikeIn(row: ChainRow, column: Column): number | null {
  const cell = row.cells[column.index];
  if (isPercentText(cell)) {
    throw new InputError(
      `chain's column ${column.heading} holds percents, but must hold prices. A table of vols by moneyness goes straight to LOCALVOL.`,
    );
  }
  const isAlone = (): boolean => row.cells.filter((other) => !isGap(other)).length < 2;
  const hasFigures = (): boolean => row.cells.some((other) => looseNumber(other) > 0);
  if (isAlone() || (!isErrorCell(cell) && Number.isNaN(looseNumber(cell)) && !hasFigures())) return null;
  return figureAt(row, column);
}

export function readRows(table: ChainTable): ChainRows {
  const { columns, titles, rows, rowNumbers } = table;
  const symbolColumns = columns.filter(({ field }) => field === "symbol");
  const strikeColumns = columns.filter(({ field }) => field === "strike");
  if (symbolColumns.length + strikeColumns.length === 0 && rows.length > 0) {
    throw new InputError(
      `chain has no column of strikes, and no option symbols that hold them. ${howToName(rows)}`,
    );
  }
  const options: OptionRow[] = [];
  let footer: Line[] = [];
  let section: Section = { side: null, expiry: null };
  for (const cells of titles) section = sectionAfter(section, cells, true);
  rows.forEach((cells, i) => {
    const row = { cells, number: rowNumbers[i] };
    const symbols = symbolColumns.map(({ index }) => readSymbol(cells[index]));
    const strike = strikeColumns.reduce(
      (found: number | null, column) => found ?? strikeIn(row, column),
      isNamed(strikeColumns[0]) ? null : (symbols.find(Boolean)?.strike ?? null),
    );
    if (strike === null) {
      checkRepeatedHeader(row, table);
      section = sectionAfter(section, cells, false);
      footer.push(cells);
      return;
    }
    options.push({ ...row, symbols, strike, section });
    footer = [];
  });
  if (options.length === 0)
    throw new InputError("chain has a header, but no row with a strike under it. Select the whole chain.");
  return {
    options,
    notes: [...titles, ...footer.filter((cells) => filledIn(cells).length <= 2).slice(0, 5)],
  };
}
