/**
 * Reads and writes FD_Settings. Users may move the range, reorder it, and add or delete rows, so a setting is
 * found by its name, and a change writes the value's own cell and no other.
 */
import type { Block } from "../../functions/cells/values";
import { isPairText } from "../../functions/settings/entries";
import { isBlank, keyOf } from "../../functions/cells/cell";
import { transpose } from "../../functions/tables/block";
import { a1, type Place, plain, reference, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import type { Content } from "../workbook/layout";
import { findName, locate, readCells, readValues, usedPart } from "../workbook/read";
import type { Ask } from "../workbook/selection";
import { addSheet, defineName, writeLayout } from "../workbook/write";
import { SETTINGS_NAME } from "./names";
import { type Setting, SETTINGS, settingsSheet } from "./settings-sheet";

export interface Edit {
  readonly setting: Setting;
  readonly content: Content;
}

/** null if the workbook has no FD_Settings. */
export async function readSettings(): Promise<Block | null> {
  const place = await locate(SETTINGS_NAME);
  return place && readValues(place);
}

/** Where FD_Settings is. It is made if there is none, and made again if its sheet was deleted. */
export async function ensureSettings(): Promise<Place> {
  const named = await findName(SETTINGS_NAME);
  if (typeof named !== "string") return named;
  if (named === "other") {
    throw new Error(
      `${SETTINGS_NAME} does not refer to cells, and the pane needs it to. Mend or delete the name.`,
    );
  }
  await addSheet(settingsSheet());
  return (await locate(SETTINGS_NAME))!;
}

/** The row that names a setting, or -1. */
export function rowOf(settings: Block, { name, synonyms = [] }: Setting): number {
  const keys = [name, ...synonyms].map(keyOf);
  return settings.findIndex(
    ([cell]) => typeof cell === "string" && keys.includes(keyOf(cell).replace(/[:=]$/, "")),
  );
}

/** The functions also read names across a row, and "name=value" text. The pane writes neither. */
function isListOfNames(settings: Block): boolean {
  const namesAcross = SETTINGS.filter((setting) => rowOf(transpose([settings[0]]), setting) >= 0).length;
  const namesDown = SETTINGS.filter((setting) => rowOf(settings, setting) >= 0).length;
  return settings[0].length > 1 && namesAcross <= namesDown && !settings.some((row) => row.some(isPairText));
}

/** An empty row for a setting that the range lacks: one inside it, or the one under it, which it then takes in. */
async function emptyRow(place: Place, { name }: Setting): Promise<number> {
  const { values, formulas } = await readCells(place);
  const inside = values.findIndex((row, r) => row.every((cell, c) => isBlank(cell) && !formulas[r][c]));
  if (inside >= 0) return inside;
  if (await usedPart(within(place, place.height, 0, 1, place.width))) {
    throw new Error(
      `${SETTINGS_NAME} has no row for ${name}, and the row under it is in use. Insert an empty row in ${plain(reference(place))}.`,
    );
  }
  await defineName(SETTINGS_NAME, reference({ ...place, height: place.height + 1 }));
  return place.height;
}

async function writeSetting({ setting, content }: Edit): Promise<void> {
  const place = await ensureSettings();
  const found = rowOf((await readCells(place)).values, setting);
  const row = found >= 0 ? found : await emptyRow(place, setting);
  const at = a1(within(place, row, 1));
  const label = found >= 0 ? [] : [{ at: a1(within(place, row, 0)), rows: [[setting.name]] }];
  await writeLayout(place.sheet, {
    patches: [...label, { at, rows: [[content]] }],
    styles: found < 0 && setting.kind === "date" ? [look.format(at, look.DATE)] : [],
  });
}

/** Resolves to false, with nothing written, if the user keeps a formula that an edit would replace. */
export async function writeSettings(edits: readonly Edit[], ask: Ask): Promise<boolean> {
  const place = await ensureSettings();
  const { values, formulas } = await readCells(place);
  if (!isListOfNames(values)) {
    throw new Error(
      `${SETTINGS_NAME} is not a column of names with their values to the right, so edit it in the sheet, at ${plain(reference(place))}.`,
    );
  }
  for (const { setting } of edits) {
    const held = formulas[rowOf(values, setting)]?.[1];
    const text = `${setting.name} comes from the formula ${held} in ${SETTINGS_NAME}.`;
    if (held && !(await ask({ title: "Replace the formula?", text, accept: "Replace" }))) return false;
  }
  for (const edit of edits) await writeSetting(edit);
  return true;
}
