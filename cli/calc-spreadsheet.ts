/** Evaluates a formula in the headless spreadsheet, with the worksheet functions solving in this thread. */
import type { Worksheet } from "@univerjs/core";
import { mainSheet, type SpreadsheetFile } from "../files/read";
import { callFunction } from "../functions/worksheet/call";
import { inPlaceEngine } from "../functions/engine/in-place";
import { WORKSHEET_FUNCTIONS } from "../functions/worksheet";
import { freeSheetName, toSavedSheet } from "../playground/saved/from-file";
import { toSheetData } from "../playground/saved/sheet-data";
import { showReference } from "../playground/spreadsheet/addresses";
import type { AsyncFunction } from "../playground/spreadsheet/async-functions";
import { headlessSpreadsheet } from "../playground/spreadsheet/headless";
import type { Spreadsheet } from "../playground/spreadsheet/spreadsheet";
import { rangeAt, type Value } from "../playground/spreadsheet/values";
import { InputError } from "../src/failure";

/** The formula shares the file's sheet, below and far to the right, clear of any range that it may name. */
const CLEARANCE = 1000;

const FUNCTIONS: AsyncFunction[] = WORKSHEET_FUNCTIONS.map((declared) => ({
  ...declared,
  call: (args) => callFunction(declared.name, args, inPlaceEngine),
}));

function open(file: SpreadsheetFile | undefined): [Spreadsheet, Worksheet] {
  if (!file) {
    const empty = headlessSpreadsheet([toSheetData({ name: "Sheet1", rows: [] })]);
    return [empty, empty.workbook.getSheets()[0]];
  }
  const sheets = file.sheets.map((sheet) => ({
    ...toSavedSheet(sheet, "unsaved"),
    name: freeSheetName(sheet.name, []),
  }));
  const spreadsheet = headlessSpreadsheet(sheets.map(toSheetData));
  const main = spreadsheet.workbook.getSheets()[file.sheets.indexOf(mainSheet(file))];
  for (const [name, formula] of Object.entries(file.names)) spreadsheet.defineName(name, formula);
  const used = spreadsheet.usedRange(main) ?? rangeAt(0, 0);
  spreadsheet.defineName("Data", `=${showReference(main.getName(), used, "$")}`);
  return [spreadsheet, main];
}

/** The formula's result, spilled cells included. Its "=" may be left out. */
export async function evaluate(formula: string, file?: SpreadsheetFile): Promise<Value[][]> {
  const body = formula.trim().replace(/^=/, "");
  if (body === "")
    throw new InputError(`The formula is empty. Try '=FDPRICE("call", 100, 100, 1, 3%, 15%)'.`);
  const [spreadsheet, sheet] = open(file);
  spreadsheet.functions.register(FUNCTIONS);
  const { endRow, endColumn } = spreadsheet.usedRange(sheet) ?? rangeAt(0, 0);
  const [row, column] = [endRow + CLEARANCE, endColumn + CLEARANCE];
  spreadsheet.write(sheet, row, column, [[{ formula: `=${body}` }]]);
  await spreadsheet.calculation.settled();
  const rows = spreadsheet.values(sheet, spreadsheet.spillAround(sheet, row, column) ?? rangeAt(row, column));
  spreadsheet.dispose();
  return rows;
}
