/** Makes the selected, hand-typed formulas refer to FD_Settings. */
import { withSettings } from "../formulas/with-settings";
import { SETTINGS_NAME } from "../stored/names";
import { ensureSettings } from "../stored/settings";
import { count } from "../text";
import { within } from "../workbook/address";
import { readCells, selectedPlace, usedPart } from "../workbook/read";
import { enterFormulas } from "../workbook/write";

export async function linkSelection(): Promise<string> {
  const place = await usedPart(await selectedPlace());
  const formulas = place ? (await readCells(place)).formulas : [];
  const ours = formulas
    .flatMap((row, r) =>
      row.flatMap((old, c) => (old ? { cell: within(place!, r, c), old, ...withSettings(old) } : [])),
    )
    .filter(({ calls }) => calls > 0);
  if (ours.length === 0) {
    throw new Error(
      "The selected cells have no Strikegrid formula that takes settings. Select some, and try again.",
    );
  }
  const changed = ours.filter(({ old, formula }) => formula !== old);
  await ensureSettings();
  await enterFormulas(changed);
  const kept = ours.filter((entry) => entry.kept > 0).length;
  const already = ours.filter((entry) => entry.kept === 0 && entry.formula === entry.old).length;
  return [
    `Linked ${count(changed.length, "formula")} to ${SETTINGS_NAME}.`,
    already > 0 ? `Already linked: ${already}.` : "",
    kept > 0 ? `Left with settings of their own: ${kept}.` : "",
  ]
    .join(" ")
    .trim();
}
