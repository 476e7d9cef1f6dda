/** A saved workbook into a spreadsheet, and back. */
import type { Worksheet } from "@univerjs/core";
import { parseRange, showRange } from "../spreadsheet/addresses";
import { addColorScale, colorScalesOf } from "../spreadsheet/color-scales";
import { activate } from "../spreadsheet/selection";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import type { SavedSheet, SavedWorkbook } from "./format";
import { fromWorksheet } from "./sheet-data";

/** Adds what `toSheetData` does not carry, to a spreadsheet that has the workbook's sheets. */
export function completeWorkbook(spreadsheet: Spreadsheet, saved: SavedWorkbook): void {
  const { sheets, names, settings, active } = saved;
  if (settings) spreadsheet.settings.next(settings);
  for (const [name, formula] of Object.entries(names)) spreadsheet.defineName(name, formula);
  for (const { name, colorScales = [] } of sheets) {
    const sheet = spreadsheet.sheetNamed(name) as Worksheet;
    for (const scale of colorScales)
      addColorScale(spreadsheet, sheet, { ...scale, range: parseRange(scale.range) });
  }
  const shown = active && spreadsheet.sheetNamed(active);
  if (shown) activate(spreadsheet, shown);
}

export function captureWorkbook(spreadsheet: Spreadsheet): SavedWorkbook {
  const capture = (sheet: Worksheet): SavedSheet => ({
    ...fromWorksheet(spreadsheet, sheet),
    colorScales: colorScalesOf(spreadsheet, sheet).map((scale) => ({
      ...scale,
      range: showRange(scale.range),
    })),
  });
  const { workbook, settings } = spreadsheet;
  return {
    sheets: workbook.getSheets().map(capture),
    names: spreadsheet.names(),
    ...(Object.keys(settings.value).length > 0 && { settings: settings.value }),
    active: workbook.getActiveSheet().getName(),
  };
}
