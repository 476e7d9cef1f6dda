/** Explains the error in the selected cell. Excel tells an add-in only its code, so the runtime keeps the messages. */
import { errorAt } from "../../functions/addin/runtime";
import { isErrorCell } from "../../functions/cells/values";
import { callsIn } from "../formulas/calls";
import { declarationOf } from "../formulas/namespace";
import { a1, type Place, plain, reference, within } from "./address";
import { readCells, readValues, selectedPlace, spillAnchor } from "./read";

const OUR_CODES = ["#VALUE!", "#N/A"];

export interface SelectedError {
  readonly address: string;
  readonly code: string;
  /** null if no call from that cell is known to have failed in this way. */
  readonly message: string | null;
  /** The formula that fills the cell, and where it is. */
  readonly source: { readonly cell: Place; readonly formula: string };
}

/** null unless the cell shows one of our two codes, from a formula that calls Strikegrid. */
export async function readErrorIn(place: Place): Promise<SelectedError | null> {
  const [[value]] = await readValues(place);
  if (!isErrorCell(value) || !OUR_CODES.includes(value.code)) return null;
  const cell = (await spillAnchor(place)) ?? place;
  const [[formula]] = (await readCells(cell)).formulas;
  const called = callsIn(formula ?? "").flatMap(({ name }) => declarationOf(name)?.name ?? []);
  if (!formula || called.length === 0) return null;
  const address = plain(reference(cell));
  const known = errorAt(address, place.row - cell.row, place.column - cell.column);
  const matches = known?.error.code === value.code && called.includes(known.name);
  return {
    address: a1(place),
    code: value.code,
    message: matches ? known.error.message : null,
    source: { cell, formula },
  };
}

export async function readSelectedError(): Promise<SelectedError | null> {
  return readErrorIn(within(await selectedPlace(), 0, 0));
}
