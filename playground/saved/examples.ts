/** The workbooks to start from. */
import { openingSheets } from "../../taskpane/examples";
import type { SheetPlan, Style } from "../../taskpane/workbook/layout";
import { parseRange, showRange, showReference } from "../spreadsheet/addresses";
import type { SavedCell, SavedSheet, SavedWorkbook, Sizes } from "./format";

const LARGEST_TEXT_IN_PLAIN_ROW = 12;

export const EMPTY_WORKBOOK: SavedWorkbook = { sheets: [{ name: "Sheet1", rows: [] }], names: {} };

/** The pane's example sheets, and a blank one to work on. */
export function exampleWorkbook(): SavedWorkbook {
  const plans = openingSheets();
  const names = plans.flatMap((plan) =>
    Object.entries(plan.names ?? {}).map(([name, range]) => [name, `=${absolute(plan.name, range)}`]),
  );
  return { sheets: [...plans.map(toSavedSheet), ...EMPTY_WORKBOOK.sheets], names: Object.fromEntries(names) };
}

function absolute(sheetName: string, range: string): string {
  const spill = range.endsWith("#") ? "#" : "";
  return showReference(sheetName, parseRange(range.replace("#", "")), "$") + spill;
}

function toSavedSheet({ name, patches, styles, colorScales, columnWidths }: SheetPlan): SavedSheet {
  const rows: SavedCell[][] = [];
  for (const patch of patches) {
    const { startRow, startColumn } = parseRange(patch.at);
    patch.rows.forEach((row, r) =>
      row.forEach((cell, c) => ((rows[startRow + r] ??= [])[startColumn + c] = cell === "" ? null : cell)),
    );
  }
  return {
    name,
    rows,
    styles: styles.flatMap(toSavedStyles),
    colorScales,
    columnWidths,
    rowHeights: rowHeightsFor(styles),
    gridlines: false,
  };
}

/** Excel makes a row as tall as its largest text. Univer does so only for what is typed. */
function rowHeightsFor(styles: readonly Style[]): Sizes {
  const large = styles.filter(({ size = 0 }) => size > LARGEST_TEXT_IN_PLAIN_ROW);
  return Object.fromEntries(large.map(({ range, size = 0 }) => [parseRange(range).startRow, 1.5 * size]));
}

function toSavedStyles({ rule, ...style }: Style): NonNullable<SavedSheet["styles"]> {
  if (!rule) return [style];
  const range = parseRange(style.range);
  const lastRow = showRange({ ...range, startRow: range.endRow });
  return [style, { range: lastRow, borders: { bottom: { line: "thin", color: rule } } }];
}
