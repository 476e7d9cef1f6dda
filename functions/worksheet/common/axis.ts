/** The strikes or the expiries of DUPIREGRID: a row, a column, or the word "grid". */
import { forEachInput, InputError, isFailure, unwrap, type Outcome } from "../../../src/failure";
import type { Block, InputCell } from "../../cells/values";
import { isBlank, keyOf } from "../../cells/cell";
import { lineOf } from "../../tables/block";
import { isPercentText, readLevel, readPositive } from "../../cells/number";
import { readExpiry, type Today } from "../../cells/time";

/** An entry for each cell: its value, why it has none, or null for a blank. */
export type Axis = readonly (Outcome<number> | null)[];

const STRIKE_HEADER = /^(k|strikes?)$/;
const EXPIRY_HEADER = /^(t|times?|expiry|expiries|maturity|maturities|tenors?)$/;

function says(cell: InputCell, pattern: RegExp): boolean {
  return typeof cell === "string" && pattern.test(keyOf(cell));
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
