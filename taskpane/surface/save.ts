import type { Form } from "../inputs/form";
import { typedCell } from "../inputs/typed";
import { VOL_NAME } from "../stored/names";
import { ensureSettings } from "../stored/settings";
import { mayReplaceVol, saveVolCell, saveVolTable } from "../stored/vol";
import { parseArea, reference } from "../workbook/address";
import type { Ask } from "../workbook/selection";
import { addSheet, goTo } from "../workbook/write";
import { fileSheet, fitSheet } from "./fit-sheet";
import type { Surface } from "./preview";
import type { Source } from "./sources";

/** A reference to the quotes. Those from a file are first put on a sheet of their own. */
async function quotesInWorkbook(form: Form): Promise<string> {
  const link = form.input("quotes")?.link;
  if (link) return link;
  const rows = form.block("quotes")!;
  const sheet = await addSheet(fileSheet(rows));
  return reference({ sheet, row: 0, column: 0, height: rows.length, width: rows[0].length });
}

async function saveFit(form: Form, surface: Surface, ask: Ask): Promise<boolean> {
  if (!(await mayReplaceVol(ask))) return false;
  await ensureSettings();
  const sheet = await addSheet(fitSheet(form, await quotesInWorkbook(form), surface));
  await goTo({ sheet, ...parseArea("A1") });
  return true;
}

/** Makes the vol in the Surface tab's form the workbook's FD_Vol. */
export async function saveSurface(form: Form, surface: Surface, ask: Ask): Promise<string | void> {
  const source = form.cell("source") as Source;
  const save = (): Promise<boolean> => {
    if (source === "fit") return saveFit(form, surface, ask);
    const { link, text } = form.input(source)!;
    return link ? saveVolTable(link, ask) : saveVolCell(typedCell(text), ask);
  };
  if (await save()) return `Saved. Give ${VOL_NAME} as the vol of any formula.`;
}
