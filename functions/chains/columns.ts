/** What each column of a chain means: by its heading, or by what it holds. */
import { describe, isBlankOrZero } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";
import { isGap } from "../market/quotes/entries";
import { cellsAt, type Line } from "../tables/block";
import type { FoundTable } from "../tables/table";
import { LOOSE, meaningOfHeading, NOT_A_PRICE, type Field, type Meaning } from "./headings";
import { readSide, readSymbol } from "./symbols";

export interface Column extends Meaning {
  readonly index: number;
  /** As a message shows it: in quotes, or as its number where it has none. */
  readonly heading: string;
  readonly knownBy: "heading" | "contents" | "terms";
}

export interface ChainTable extends FoundTable {
  readonly columns: readonly Column[];
}

const SAMPLE = 40;
/** Exchanges go by letters, among them C and P. */
const EXCHANGE = /^[abl]x$|exch|venue/;

export const isNamed = (column: Column | undefined): boolean => column?.knownBy === "terms";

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
  return {
    index,
    field: held ?? (isName ? "root" : field),
    side,
    key,
    heading: isBlankOrZero(heading) ? String(index + 1) : describe(heading),
    knownBy: held ? "contents" : "heading",
  };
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

export function columnsOf(header: Line, rows: Block): Column[] {
  return withLooseMatches(header.map((cell, i) => toColumn(cell, i, rows)));
}
