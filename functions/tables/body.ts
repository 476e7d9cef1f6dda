/** Tables that have no header: bare columns, and matrices whose edges hold figures. */
import { isBlankOrZero } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";
import { filledIn, isFilled, type Line, transpose } from "./block";
import { isDataRow, isRemark, isTotal, isWords } from "./lines";
import { settleNotation } from "./notation";
import { type Rows, rowsOf } from "./table";

/** Two lines always stay, because the second may hold zeros that are meant. */
const trimmed = (lines: Block): Block =>
  lines.slice(0, Math.max(2, lines.map(isFilled).lastIndexOf(true) + 1));

/** Bare columns are oriented by their shape, which notes and a generous selection must not change. */
export function bareCells(range: Block): Block {
  const isKept = (line: Line, i: number): boolean =>
    !isFilled(line) || (isDataRow(line) && !isTotal(line, range[i - 1]));
  const lines = settleNotation(range).filter(isKept);
  return lines.some(isFilled) ? transpose(trimmed(transpose(trimmed(lines)))) : range;
}

const isFigure = (cell: InputCell): boolean => !isBlankOrZero(cell) && !isWords(cell);

export interface Body extends Rows {
  /** The lines above the rows: whole, and then cut to the rows' columns. */
  readonly titles: Block;
  readonly above: Block;
}

/** From the first row of values, or the edge above it, to the last, without blank columns or remarks beside it. */
export function findBody(range: Block, isValue = isFigure): Body | null {
  const { rows, rowNumbers } = rowsOf(settleNotation(range), 0, (line) => !isRemark(line));
  const isBody = (cells: Line): boolean =>
    cells.length > 1 && (isValue(cells[0]) || cells.filter(isValue).length > 1);
  let end = rows.length;
  while (end > 0 && !isBody(filledIn(rows[end - 1]))) end--;
  if (end === 0) return null;
  const left = rows[end - 1].findIndex((cell) => !isBlankOrZero(cell));
  const top = rows.slice(0, end).findIndex((row) => isValue(row[left]) && isFilled(row.slice(left + 1)));
  const right = rows[0].map((_, i) => rows.some((row, j) => j >= top && isValue(row[i]))).lastIndexOf(true);
  const reachesRight = (row: Line): boolean => isFilled(row.slice(right));
  const isEdge = (row: Line): boolean =>
    reachesRight(row) || (isBody(filledIn(row)) && filledIn(row.slice(left + 1)).every(isValue));
  // An edge can stand above rows whose vols are all missing.
  let above = top - 1;
  while (above >= 0 && isValue(rows[above][left]) && !reachesRight(rows[above])) above--;
  const first = above >= 0 && isEdge(rows[above]) ? above : Math.max(top, 0);
  const body = rows.slice(first, end);
  const holds = (cell: InputCell, column: number): boolean =>
    !isBlankOrZero(cell) && (column <= right || !isWords(cell));
  const used = [...body[0].keys()].filter((column) => body.some((row) => holds(row[column], column)));
  const cut = (row: Line): Line => used.map((column) => row[column]);
  return {
    titles: range.slice(0, rowNumbers[first] - 1).filter(isFilled),
    above: rows.slice(0, first).map(cut),
    rows: body.map(cut),
    rowNumbers: rowNumbers.slice(first, end),
  };
}

/** Of two readings of a table, the one that has the first sign to tell them apart; null if none does. */
export function likelier<T>(down: T, across: T, signs: readonly ((reading: T) => boolean)[]): T | null {
  const sign = signs.find((holds) => holds(down) !== holds(across));
  return sign ? (sign(down) ? down : across) : null;
}
