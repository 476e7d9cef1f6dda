/** Lays outcomes out as cells. */
import { isFailure, type Outcome } from "../../../src/failure";
import { type ResultCell, type Table, toCellError } from "../../cells/values";
import type { Shape } from "../../book/broadcast";

/** null is a blank element, and gives empty text. */
export function toCell(outcome: Outcome<number> | null): ResultCell {
  if (typeof outcome === "number") return outcome;
  return isFailure(outcome) ? toCellError(outcome) : "";
}

export function tabulate(
  { rows, columns }: Shape,
  cellAt: (row: number, column: number) => ResultCell,
): Table {
  const table = new Array<ResultCell[]>(rows);
  for (let row = 0; row < rows; row++) {
    const cells = new Array<ResultCell>(columns);
    for (let column = 0; column < columns; column++) cells[column] = cellAt(row, column);
    table[row] = cells;
  }
  return table;
}

/** Outcomes in reading order, as a table of the given shape. */
export function toTable(shape: Shape, outcomes: readonly (Outcome<number> | null)[]): Table {
  return tabulate(shape, (row, column) => toCell(outcomes[row * shape.columns + column]));
}
