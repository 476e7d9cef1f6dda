/** Reads the tables that the worksheet functions return. */
import { isErrorCell, type ResultCell, type Table } from "../functions/cells/values";

/** The values of a column, with null for any that is not a number, which a chart leaves as a gap. */
export type Series = (number | null)[];

export function numberOrGap(cell: ResultCell): number | null {
  return typeof cell === "number" ? cell : null;
}

/** The cells under a header. */
export function column(table: Table, header: string): ResultCell[] {
  const index = table[0].indexOf(header);
  return index < 0 ? [] : table.slice(1).map((row) => row[index]);
}

export function series(table: Table, header: string): Series {
  return column(table, header).map(numberOrGap);
}

export function numbers(cells: readonly unknown[]): number[] {
  return cells.filter((cell) => typeof cell === "number");
}

/** The message of the first cell that failed. */
export function firstFailure(table: Table): string | undefined {
  for (const row of table) for (const cell of row) if (isErrorCell(cell)) return cell.message;
  return undefined;
}

/** The table itself, unless a cell of it failed: then that cell's message is thrown. */
export function complete(table: Table): Table {
  const failure = firstFailure(table);
  if (failure) throw new Error(failure);
  return table;
}

/** A table with labels down its first column and across its first row. */
export interface Matrix {
  readonly down: ResultCell[];
  readonly across: ResultCell[];
  readonly values: Series[];
}

/** Failed cells become gaps. If every cell failed, the first message is thrown. */
export function matrix(table: Table): Matrix {
  const values = table.slice(1).map((row) => row.slice(1).map(numberOrGap));
  if (!values.some((row) => row.some((value) => value !== null))) complete(table);
  return { down: table.slice(1).map((row) => row[0]), across: table[0].slice(1), values };
}

/** `count` evenly spaced numbers, both ends included. */
export function spread(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));
}

export function asColumn<T>(values: readonly T[]): T[][] {
  return values.map((value) => [value]);
}
