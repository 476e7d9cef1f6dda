/** What a file holds, and how much of it there may be. */
import { InputError } from "../src/failure";

/** null is an empty cell. A date is text in a CSV file and a serial number in an .xlsx file. */
export type FileCell = number | string | boolean | null | { readonly code: string };

export interface FileFormula {
  readonly row: number;
  readonly column: number;
  /** The size of its result. */
  readonly height: number;
  readonly width: number;
  readonly formula: string;
  /** Whether the file holds its result. If not, its cell is #N/A. */
  readonly hasValue: boolean;
}

export interface FileSheet {
  readonly name: string;
  /** A rectangle from A1, with title rows and blank rows where the file has them. */
  readonly rows: FileCell[][];
  readonly formulas: readonly FileFormula[];
  readonly numberFormats: readonly {
    readonly row: number;
    readonly column: number;
    readonly numberFormat: string;
  }[];
  readonly hidden: boolean;
}

export interface SpreadsheetFile {
  /** At least one has a value in it. */
  readonly sheets: readonly FileSheet[];
  /** Each defined name with its formula. */
  readonly names: Readonly<Record<string, string>>;
  /** What the user should know about how the file was read. */
  readonly warnings: readonly string[];
}

export const MOST_BYTES = 20_000_000;
export const MOST_CELLS = 1_000_000;

export function checkByteCount(count: number): void {
  if (count <= MOST_BYTES) return;
  throw new InputError(`The file is larger than ${MOST_BYTES / 1e6} MB. Save only the rows that you need.`);
}

export function checkCellCount(count: number): void {
  if (count <= MOST_CELLS) return;
  const most = MOST_CELLS.toLocaleString("en");
  throw new InputError(`The file has more than ${most} cells. Save only the rows and columns that you need.`);
}

/** Pads ragged or sparse rows, and drops the empty rows and columns at the far edges. */
export function toRectangle(rows: readonly (readonly FileCell[] | undefined)[]): FileCell[][] {
  let [height, width] = [0, 0];
  rows.forEach((cells, row) =>
    cells?.forEach((cell, column) => {
      if (cell !== null) [height, width] = [row + 1, Math.max(width, column + 1)];
    }),
  );
  checkCellCount(height * width);
  return Array.from({ length: height }, (_, r) =>
    Array.from({ length: width }, (_, c) => rows[r]?.[c] ?? null),
  );
}
