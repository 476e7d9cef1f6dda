/** Reads and saves FD_Vol. Saving writes at most one existing cell, and only after asking. */
import { type InputCell, isErrorCell } from "../../functions/cells/values";
import type { Typed } from "../inputs/typed";
import { percent } from "../text";
import { a1, type Place, plain, reference, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import type { SheetPlan } from "../workbook/layout";
import { findName, readCells, spillAnchor, spillFrom } from "../workbook/read";
import type { Ask } from "../workbook/selection";
import { addSheet, defineName, writeLayout } from "../workbook/write";
import { VOL_NAME } from "./names";

export interface SavedVol {
  /** A reference to its cells, or null if it has none. */
  readonly link: string | null;
  /** Where it is one cell: that cell, and what it holds. */
  readonly cell?: { readonly place: Place; readonly value: InputCell; readonly typedIn: boolean };
}

export async function readSavedVol(): Promise<SavedVol | null> {
  const place = await findName(VOL_NAME);
  if (place === "missing") return null;
  if (typeof place === "string") return { link: null };
  const link = reference(place);
  if (place.height * place.width > 1) {
    const corner = within(place, 0, 0);
    const spill = await spillFrom(corner);
    return { link: spill && a1(spill) === a1(place) ? `${reference(corner)}#` : link };
  }
  const { values, formulas } = await readCells(place);
  const typedIn = formulas[0][0] === null && !(await spillAnchor(place));
  return { link, cell: { place, value: values[0][0], typedIn } };
}

export function describeVol({ link, cell }: SavedVol): string {
  if (!link) return "a name with no cells";
  if (!cell) return `the table at ${plain(link)}`;
  const { value } = cell;
  const text = typeof value === "number" ? percent(value) : value;
  return `${isErrorCell(text) ? text.code : text || "empty"}, in ${plain(link)}`;
}

/** Whether FD_Vol may change: it may if there is none yet, or if the user agrees. */
export async function mayReplaceVol(ask: Ask): Promise<boolean> {
  const saved = await readSavedVol();
  if (!saved) return true;
  const text = `${VOL_NAME} is now ${describeVol(saved)}. Every formula that uses it will change.`;
  return ask({ title: `Replace ${VOL_NAME}?`, text, accept: "Replace" });
}

export function volSheet(vol: Typed): SheetPlan {
  return {
    name: "Vol",
    columnWidths: [48, 320],
    names: { [VOL_NAME]: "B4" },
    patches: [
      {
        at: "A1",
        rows: [
          ["Volatility"],
          [`B4 is ${VOL_NAME}: a constant, or a formula in S and t as text.`],
          [],
          ["vol", vol],
        ],
      },
    ],
    styles: [
      look.title("A1"),
      look.note("A2"),
      look.input("B4"),
      look.left("B4"),
      look.format("B4", look.PERCENT),
    ],
  };
}

/** Saves a constant or a formula: in FD_Vol's cell if that is a typed one, and else on a new sheet. */
export async function saveVolCell(vol: Typed, ask: Ask): Promise<boolean> {
  const cell = (await readSavedVol())?.cell;
  if (cell?.typedIn && cell.value === vol) return true;
  if (!(await mayReplaceVol(ask))) return false;
  if (cell?.typedIn)
    await writeLayout(cell.place.sheet, { patches: [{ at: a1(cell.place), rows: [[vol]] }], styles: [] });
  else await addSheet(volSheet(vol));
  return true;
}

/** Names a table where it stands. */
export async function saveVolTable(link: string, ask: Ask): Promise<boolean> {
  if ((await readSavedVol())?.link === link) return true;
  if (!(await mayReplaceVol(ask))) return false;
  await defineName(VOL_NAME, link);
  return true;
}
