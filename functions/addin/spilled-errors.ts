/** What becomes of a result that has errors among its cells, where Excel can't take it as it is. */
import { type CellError, isErrorCell, type Table } from "../cells/values";
import { showCount } from "../limits";
import type { PlacedError } from "./cell-errors";

/** A result of over 5 MB never reaches Excel, and its cell stays busy. Only errors can make one so large. */
const MOST_BYTES = 4_500_000;
const [CELL_BYTES, ERROR_BYTES] = [26, 180];

/** The Windows builds of 2021 are below this. The volume-licensed Excel 2021 stays at 1433x for good. */
const FIRST_BUILD_OF_2022 = 15_000;

/** People add up these functions' cells, and SUM would pass over text without a word. */
const SUMMED = ["FDPRICE", "FDGREEK", "FDGREEKS", "BSPRICE", "BSGREEKS", "VEGAGRID"];

/** Those builds show a bare #VALUE! for a whole spill that holds one error. No requirement set tells them apart. */
function canSpillErrors(): boolean {
  const { platform, version = "" } = globalThis.Office?.context?.diagnostics ?? {};
  const build = /^16\.0\.(\d{5})\b/.exec(version)?.[1];
  return String(platform) !== "PC" || !build || Number(build) >= FIRST_BUILD_OF_2022;
}

export function errorsIn(table: Table): PlacedError[] {
  const errors: PlacedError[] = [];
  for (let row = 0; row < table.length; row++) {
    for (let column = 0; column < table[row].length; column++) {
      const cell = table[row][column];
      if (typeof cell === "object") errors.push({ row, column, error: cell });
    }
  }
  return errors;
}

/** The table to send, or the one error to send in its place. `errors` are the table's, and are not empty. */
export function sendable(name: string, table: Table, errors: readonly PlacedError[]): Table | CellError {
  const [{ row, column, error }] = errors;
  const refusal = (reason: string): CellError => ({
    code: error.code,
    message: `${reason} Row ${row + 1}, column ${column + 1}: ${error.message}`,
  });
  const cells = table.length * table[0].length;
  let bytes = CELL_BYTES * cells;
  for (const placed of errors) bytes += ERROR_BYTES + placed.error.message.length;
  if (bytes > MOST_BYTES)
    return refusal(`${showCount(errors.length)} cells are errors, too many to send to Excel.`);
  if (canSpillErrors()) return table;
  if (cells === 1) return error;
  if (SUMMED.includes(name)) return refusal("This Excel can't show an error inside a table.");
  return table.map((line) => line.map((cell) => (isErrorCell(cell) ? `${cell.code} ${cell.message}` : cell)));
}
