/** A saved workbook into a spreadsheet, and back. */
import type { Worksheet } from "@univerjs/core";
import { parseRange, showRange } from "../spreadsheet/addresses";
import { addColorScale, colorScalesOf } from "../spreadsheet/color-scales";
import { activate } from "../spreadsheet/selection";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import type { SavedSheet, SavedWorkbook } from "./format";
import { fromWorksheet } from "./sheet-data";

/** Adds what `toSheetData` does not carry, to a spreadsheet that has the workbook's sheets. */
export function completeWorkbook(spreadsheet: Spreadsheet, { sheets, names, active }: SavedWorkbook): void {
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
  const { workbook } = spreadsheet;
  return {
    sheets: workbook.getSheets().map(capture),
    names: spreadsheet.names(),
    active: workbook.getActiveSheet().getName(),
  };
}
