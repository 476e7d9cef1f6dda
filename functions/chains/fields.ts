/** The numbers in a chain's rows. */
import { InputError } from "../../src/failure";
import { isErrorCell, type InputCell } from "../cells/values";
import { isGap } from "../market/quotes/entries";
import { looseNumber, numberReadings, readNumber } from "../cells/number";
import type { Column } from "./columns";

export interface ChainRow {
  readonly cells: readonly InputCell[];
  /** In the range as it was given, from 1. */
  readonly number: number;
}

const PLAIN = /^\d{1,15}(\.\d{1,20})?$/;
const LARGEST = 1e15;

export function placeOf(row: ChainRow, column: Column): string {
  return `chain's column ${column.heading}, in row ${row.number},`;
}

/** null for whatever marks a missing figure: a blank, 0, a negative code, #N/A, or a word such as "unch". */
export function figureAt(row: ChainRow, column: Column | undefined): number | null {
  if (!column) return null;
  const cell = row.cells[column.index];
  let value: number | null;
  if (typeof cell === "number" && Number.isFinite(cell)) value = cell;
  else if (typeof cell === "string" && PLAIN.test(cell)) value = Number(cell);
  else if (isGap(cell) || (!isErrorCell(cell) && !/\d/.test(String(cell)))) value = null;
  else value = readNumber(withoutMark(cell), placeOf(row, column));
  if (value !== null && value > LARGEST)
    throw new InputError(`${placeOf(row, column)} is too large for a price or a strike.`);
  return value !== null && value > 1 / LARGEST ? value : null;
}

/** The figure in a cell, as a hint of what its column holds; NaN where there is none. */
export function looseFigure(cell: InputCell): number {
  return looseNumber(withoutMark(cell));
}

/** Some vendors flag a closing or a settlement price with a letter, as in "c12.50" and "12.50s", and CME a bid or an ask, as in "12.50B". */
function withoutMark(cell: InputCell): InputCell {
  return typeof cell === "string" && numberReadings(cell).length === 0
    ? cell.replace(/^c(\d)|(\d)[sab*]$/i, "$1$2")
    : cell;
}
