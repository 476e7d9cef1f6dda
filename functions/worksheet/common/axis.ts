/** The two edges of a grid of results. Each is a row, a column, or the word "grid" for the function's own. */
import { forEachInput, InputError, isFailure, unwrap, type Outcome } from "../../../src/failure";
import type { Block, InputCell, Table } from "../../cells/values";
import { isBlank, keyOf } from "../../cells/cell";
import { lineOf } from "../../tables/block";
import { isPercentText, readLevel, readPositive } from "../../cells/number";
import { readExpiry, type Today } from "../../cells/time";
import { toCell } from "./results";

/** An entry for each cell: its value, why it has none, or null for a blank. */
export type Axis = readonly (Outcome<number> | null)[];

const STRIKE_HEADER = /^(k|strikes?)$/;
const EXPIRY_HEADER = /^(t|times?|expiry|expiries|maturity|maturities|tenors?)$/;
const MOVE_HEADER = /^(spot|vol)?(moves?|shifts?)?$/;

function says(cell: InputCell, pattern: RegExp): boolean {
  return typeof cell === "string" && !isBlank(cell) && pattern.test(keyOf(cell));
}

/** null for "grid". An axis without one good cell is refused whole. */
function readAxis(
  block: Block,
  name: string,
  header: RegExp,
  read: (cell: InputCell) => number | null,
): Axis | null {
  const line = lineOf(block, name);
  if (line.length === 1 && says(line[0], /^grid$/)) return null;
  const axis = forEachInput(read)(says(line[0], header) ? line.slice(1) : line);
  if (valuesOf(axis).length > 0) return axis;
  unwrap(axis.find(isFailure));
  throw new InputError(`${name} is blank. Give a row or a column of ${name}, or the word "grid".`);
}

export function valuesOf(axis: Axis): number[] {
  return axis.filter((entry) => typeof entry === "number");
}

/** Text such as "90%" is a share of the spot. */
export function readStrikes(block: Block, spot: number): Axis | null {
  const name = "strikes: a strike";
  return readAxis(block, "strikes", STRIKE_HEADER, (cell) => {
    const share = isPercentText(cell) ? readPositive(cell, name) : null;
    return readLevel(share === null ? cell : Number((share * spot).toPrecision(15)), name);
  });
}

export function readExpiries(block: Block, today: Today): Axis | null {
  return readAxis(block, "expiries", EXPIRY_HEADER, (cell) =>
    isBlank(cell) ? null : readExpiry(cell, "expiries: an expiry", today),
  );
}

/** null where they are left out. A lone 0 is a move, and no blank. */
export function readMoves(
  block: Block | null,
  name: string,
  read: (cell: InputCell) => number | null,
): Axis | null {
  return block === null || block.every((row) => row.every(isBlank))
    ? null
    : readAxis(block, name, MOVE_HEADER, read);
}

/** Each entry's place among those that have a value. */
function placesOf(axis: Axis): number[] {
  let next = 0;
  return axis.map((entry) => (typeof entry === "number" ? next++ : -1));
}

/**
 * A blank entry leaves its row or column blank, and a bad one fills it with the reason.
 * `valueAt` counts only the entries that have a value.
 */
export function layOutGrid(
  corner: string,
  down: Axis,
  across: Axis,
  valueAt: (row: number, column: number) => Outcome<number>,
): Table {
  const [rows, columns] = [placesOf(down), placesOf(across)];
  const body = down.map((side, i) => [
    toCell(side),
    ...across.map((top, j) => {
      if (rows[i] >= 0 && columns[j] >= 0) return toCell(valueAt(rows[i], columns[j]));
      return toCell(rows[i] < 0 && top !== null ? side : top);
    }),
  ]);
  return [[corner, ...across.map((top) => toCell(top))], ...body];
}
