/** A1 addresses, as Excel reads and writes them. */
import { Tools, type IRange } from "@univerjs/core";
import { needsQuoting } from "@univerjs/engine-formula";
import { InputError } from "../../src/failure";
import { MOST_COLUMNS, MOST_ROWS } from "./edges";

const CORNER = /^(?:\$?([A-Z]{1,3}))?(?:\$?([1-9]\d*))?$/i;

/** Reads `B2`, `$B$2:C9`, `B:C` or `2:9`. */
export function parseRange(address: string): IRange {
  const corners = address.split(":").map((corner) => CORNER.exec(corner));
  const rows = corners.flatMap((corner) => (corner?.[2] ? [Number(corner[2]) - 1] : []));
  const columns = corners.flatMap((corner) => (corner?.[1] ? [Tools.ABCatNum(corner[1])] : []));
  const [startRow, endRow] = span(rows, MOST_ROWS);
  const [startColumn, endColumn] = span(columns, MOST_COLUMNS);
  const isWhole = ["1 1 1", "2 2 2", "2 2 0", "2 0 2"].includes(
    `${corners.length} ${rows.length} ${columns.length}`,
  );
  if (!isWhole || endRow >= MOST_ROWS || endColumn >= MOST_COLUMNS) {
    throw new InputError(`"${address}" is not the address of a range.`);
  }
  return { startRow, startColumn, endRow, endColumn };
}

function span(indices: number[], count: number): [first: number, last: number] {
  return indices.length > 0 ? [Math.min(...indices), Math.max(...indices)] : [0, count - 1];
}

/** `mark` is "$" for an absolute address. */
export function showRange({ startRow, startColumn, endRow, endColumn }: IRange, mark = ""): string {
  const [left, right] = [startColumn, endColumn].map((column) => mark + Tools.chatAtABC(column));
  const [top, bottom] = [startRow, endRow].map((row) => mark + String(row + 1));
  if (endColumn - startColumn + 1 === MOST_COLUMNS) return `${top}:${bottom}`;
  if (endRow - startRow + 1 === MOST_ROWS) return `${left}:${right}`;
  return left === right && top === bottom ? left + top : `${left}${top}:${right}${bottom}`;
}

/** Excel takes a name that only starts like an R1C1 reference, such as R2K, for one. */
function isQuoted(sheetName: string): boolean {
  return needsQuoting(sheetName) || /^(R|C|RC)(\d|$)/i.test(sheetName);
}

/** The first sheet that a formula names without the quotes that Excel needs. */
export function unquotedSheet(formula: string): string | undefined {
  const bare = formula.replace(/"[^"]*"|'[^']*'|#[A-Z/\d]+!/g, " ").matchAll(/([\p{L}\p{N}_]+)!/gu);
  return Array.from(bare, ([, name]) => name).find(isQuoted);
}

export function showReference(sheetName: string, range: IRange, mark = ""): string {
  const sheet = isQuoted(sheetName) ? `'${sheetName.replaceAll("'", "''")}'` : sheetName;
  return `${sheet}!${showRange(range, mark)}`;
}

/** The parts of `Sheet1!A1:B2` or `'My sheet'!A1`, or null for any other text. */
export function splitReference(reference: string): { sheetName: string; address: string } | null {
  const match = /^(?:'((?:[^']|'')+)'|([\p{L}\p{N}_.]+))!([$A-Z\d:]+)$/iu.exec(reference);
  return match && { sheetName: match[2] ?? match[1].replaceAll("''", "'"), address: match[3] };
}
