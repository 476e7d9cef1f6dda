/** Sorts the rows under a chain's header into options, and the notes that head a run of them. */
import type { Side } from "../../src/analytic/black";
import { InputError } from "../../src/failure";
import { isErrorCell, type Block } from "../cells/values";
import { isGap } from "../market/quotes/entries";
import { filledIn, type Line } from "../tables/block";
import { isPercentText, looseNumber } from "../cells/number";
import { figureAt, type ChainRow } from "./fields";
import type { ChainTable, Column } from "./columns";
import { readSymbol, type OptionSymbol } from "./symbols";
import { readLine } from "./titles";

/** What the nearest notes above a row say. */
interface Section {
  readonly side: Side | null;
  readonly expiry: string | null;
}

export interface OptionRow extends ChainRow {
  /** One for each column of symbols. */
  readonly symbols: readonly (OptionSymbol | null)[];
  readonly strike: number;
  readonly section: Section;
}

export interface ChainRows {
  readonly options: readonly OptionRow[];
  /** The lines above the header, and those after the last option. */
  readonly notes: Block;
}

/** Above the header a date is an expiry only if it is called one. Between the rows, any date is. */
function sectionAfter(section: Section, cells: Line, isTitle: boolean): Section {
  const { sides, expiries, otherDates } = readLine(cells);
  return {
    side: sides.length === 1 && filledIn(cells).length <= 3 ? sides[0] : section.side,
    expiry: expiries[0] ?? (isTitle ? undefined : otherDates[0]) ?? section.expiry,
  };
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

export function readRows({ columns, titles, rows, rowNumbers }: ChainTable): ChainRows {
  const symbolColumns = columns.filter(({ field }) => field === "symbol");
  const strikeColumns = columns.filter(({ field }) => field === "strike");
  if (symbolColumns.length + strikeColumns.length === 0 && rows.length > 0) {
    throw new InputError(
      'chain has no column of strikes, and no option symbols that hold them. Head that column "strike".',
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
      symbols.find(Boolean)?.strike ?? null,
    );
    if (strike === null) {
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
