/** The shape of a range, whatever it holds. */
import { InputError } from "../../src/failure";
import { isBlankOrZero } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";

/** One row or one column. */
export type Line = readonly InputCell[];

export const isFilled = (line: Line): boolean => !line.every(isBlankOrZero);
export const filledIn = (line: Line): Line => line.filter((cell) => !isBlankOrZero(cell));
export const isLeftOut = (block: Block | null): boolean => block === null || !block.some(isFilled);
export const isSingle = (block: Block): boolean => block.length === 1 && block[0].length === 1;
export const showShape = (block: Block): string => `${block.length} × ${block[0].length} cells`;
export const cellsAt = (rows: Block, column = -1): Line => rows.map((row) => row[column]);
export const transpose = (block: Block): Block => block[0].map((_, column) => cellsAt(block, column));

export function onlyCell(block: Block, name: string): InputCell {
  if (isSingle(block)) return block[0][0];
  throw new InputError(`${name} is a range of ${showShape(block)}, but this function takes one ${name}.`);
}

/** The cells of a single row or a single column. */
export function lineOf(block: Block, name: string): Line {
  if (block.length === 1) return block[0];
  if (block[0].length === 1) return cellsAt(block, 0);
  throw new InputError(`${name} is a block of ${showShape(block)}. Give one row or one column.`);
}
