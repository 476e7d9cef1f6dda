/** What the pane does with the selected cells: refer to them, or put a block there. */
import { a1, overlap, type Place, plain, reference, SHEET_HEIGHT, SHEET_WIDTH, within } from "./address";
import type { Layout } from "./layout";
import { isProtected, locate, readCells, selectedPlace, spillFrom, usedPart } from "./read";
import { canUndo } from "./session";
import { goTo, replaceCells } from "./write";

export interface Question {
  readonly title: string;
  readonly text: string;
  /** The label of the button that goes ahead. */
  readonly accept: string;
}

/** Resolves to whether the user agreed. */
export type Ask = (question: Question) => Promise<boolean>;

/** A layout, with the size that it has once its formulas have spilled. */
export interface Insertion extends Layout {
  readonly height: number;
  readonly width: number;
  /** The references and names that its formulas read. */
  readonly sources: readonly string[];
}

/** A reference to the selected cell, which must be just one. */
export async function selectedCellReference(): Promise<string> {
  const selected = await selectedPlace();
  if (selected.height * selected.width === 1) return reference(selected);
  throw new Error(`${a1(selected)} is more than one cell, and this input takes one. Select a single cell.`);
}

/**
 * A reference to the selected cells. Whole rows and columns are cut down to their values. A whole spill,
 * or the label in its corner, gives a reference that follows the spill as it grows and shrinks.
 */
export async function selectedBlockReference(): Promise<string> {
  const selected = await selectedPlace();
  const used = await usedPart(selected);
  if (!used) throw new Error(`${a1(selected)} is empty. Select the cells that hold the input.`);
  const place = selected.height === SHEET_HEIGHT || selected.width === SHEET_WIDTH ? used : selected;
  const corner = within(place, 0, 0);
  const spill = await spillFrom(corner);
  if (!spill) return reference(place);
  const isLabel = a1(place) === a1(corner) && typeof (await readCells(corner)).values[0][0] === "string";
  return isLabel || a1(place) === a1(spill) ? `${reference(corner)}#` : reference(place);
}

async function checkTarget(target: Place, sources: readonly string[]): Promise<void> {
  if (target.row + target.height > SHEET_HEIGHT || target.column + target.width > SHEET_WIDTH) {
    throw new Error("The block would run off the edge of the sheet. Select a cell further in.");
  }
  if (await isProtected(target.sheet)) {
    throw new Error(
      `The sheet ${target.sheet} is protected. Unprotect it on the Review tab, or select a cell on another sheet.`,
    );
  }
  for (const source of sources) {
    const place = await locate(source);
    if (place && overlap(place, target)) {
      throw new Error(
        `The block needs ${a1(target)}, which would cover its own input ${plain(source)}. Select an empty cell.`,
      );
    }
  }
}

/** Puts a block at the selection's first cell. Returns where, or null if the user chose to keep what was there. */
export async function insertAtSelection(
  build: (corner: Place) => Insertion,
  ask: Ask,
  prepare: () => Promise<unknown>,
): Promise<Place | null> {
  const corner = within(await selectedPlace(), 0, 0);
  const insertion = build(corner);
  const target = within(corner, 0, 0, insertion.height, insertion.width);
  await checkTarget(target, insertion.sources);
  const used = await usedPart(target);
  if (used) {
    const text = `The block needs ${a1(target)} on ${target.sheet}, and there is data in ${a1(used)}.${canUndo() ? "" : " Undo will not bring it back."}`;
    if (!(await ask({ title: "Replace these cells?", text, accept: "Replace" }))) return null;
  }
  await prepare();
  await replaceCells(target, insertion);
  await goTo(corner);
  return target;
}
