/** The sheets of a CSV or .xlsx file, as sheets of a workbook. */
import type { FileSheet, SpreadsheetFile } from "../../files/read";
import { showRange } from "../spreadsheet/addresses";
import { rangeAt } from "../spreadsheet/values";
import type { SavedCell, SavedSheet, SavedWorkbook, Sizes } from "./format";

const LONGEST_SHEET_NAME = 31;
const POINTS_PER_CHARACTER = 6.4;
const NARROWEST_COLUMN = 56;
const WIDEST_COLUMN = 180;
const ROWS_TO_MEASURE = 200;

/** `wanted` without what Excel or Univer can't have in a sheet's name, and with a number added if it is taken. */
export function freeSheetName(wanted: string, taken: readonly string[]): string {
  const base = wanted.replace(/[\\/?*:[\]!@]|^'|'$/g, " ").trim() || "Data";
  for (let count = 1; ; count++) {
    const suffix = count === 1 ? "" : ` ${count}`;
    const name = base.slice(0, LONGEST_SHEET_NAME - suffix.length).trimEnd() + suffix;
    if (!taken.some((other) => other.toLowerCase() === name.toLowerCase())) return name;
  }
}

/**
 * Which of a file's formulas are calculated here. The others stand as the values saved with them.
 * `unsaved` is those that have no such value.
 */
export type LiveFormulas = "all" | "unsaved" | "none";

export function toSavedSheet(sheet: FileSheet, live: LiveFormulas): SavedSheet {
  const rows: SavedCell[][] = sheet.rows.map((row) => [...row]);
  for (const { row, column, height, width, formula, hasValue } of sheet.formulas) {
    if (live === "none" || (live === "unsaved" && hasValue)) continue;
    for (const covered of rows.slice(row, row + height)) covered.fill(null, column, column + width);
    rows[row][column] = { formula };
  }
  const styles = sheet.numberFormats.map(({ row, column, numberFormat }) => ({
    range: showRange(rangeAt(row, column)),
    numberFormat,
  }));
  return { name: sheet.name, rows, styles, columnWidths: fittedWidths(sheet), hidden: sheet.hidden };
}

function fittedWidths({ rows }: FileSheet): Sizes {
  const measured = rows.slice(0, ROWS_TO_MEASURE);
  return (rows[0] ?? []).map((_, column) => {
    const lengths = measured.map(({ [column]: cell }) => (typeof cell === "string" ? cell.length : 0));
    return Math.min(
      Math.max(POINTS_PER_CHARACTER * (Math.max(...lengths) + 2), NARROWEST_COLUMN),
      WIDEST_COLUMN,
    );
  });
}

/** What to add to a workbook that has these sheets and names, so that nothing in it changes. */
export function additionFrom(
  file: SpreadsheetFile,
  takenSheets: readonly string[],
  takenNames: readonly string[],
): SavedWorkbook & { readonly warnings: readonly string[] } {
  const taken = [...takenSheets];
  for (const { name } of file.sheets) taken.push(freeSheetName(name, taken));
  const sheetNames = taken.slice(takenSheets.length);
  const isTaken = (name: string): boolean =>
    takenNames.some((other) => other.toLowerCase() === name.toLowerCase());
  // A formula that names a renamed sheet, or a name of ours, would read other cells than it did in the file.
  const mentions = (name: string): boolean =>
    [
      ...Object.values(file.names),
      ...file.sheets.flatMap(({ formulas }) => formulas.map(({ formula }) => formula)),
    ].some((formula) => formula.toLowerCase().includes(name.toLowerCase().replaceAll("'", "''")));
  const renamed = file.sheets.map(({ name }) => name).filter((name, index) => name !== sheetNames[index]);
  const clash = [...renamed, ...Object.keys(file.names).filter(isTaken)].find(mentions);
  const sheets = file.sheets.map((sheet, index) =>
    toSavedSheet({ ...sheet, name: sheetNames[index] }, clash ? "none" : "all"),
  );
  const warning = `Its formulas came in as values, because this workbook has its own "${clash}". To keep them, start afresh with an empty workbook.`;
  return {
    sheets,
    names: clash ? {} : Object.fromEntries(Object.entries(file.names).filter(([name]) => !isTaken(name))),
    active: sheets.find(({ hidden }) => !hidden)?.name,
    warnings: clash ? [...file.warnings, warning] : file.warnings,
  };
}
