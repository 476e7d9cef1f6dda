/** Opening a file, pasting the text of one, and saving a sheet. */
import { SetRangeValuesCommand } from "@univerjs/sheets";
import { readCsv } from "../../files/csv";
import { readPickedFile } from "../../files/read";
import { toCsv } from "../../files/write-csv";
import { additionFrom } from "../saved/from-file";
import { toSheetData } from "../saved/sheet-data";
import { completeWorkbook } from "../saved/workbook";
import { activeCell } from "../spreadsheet/selection";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { rangeAt, toCellChange } from "../spreadsheet/values";
import { clearNotice, download, element, messageOf, showNotice } from "./elements";

const TOPIC = "file";
const PASTE_SAMPLE = 2000;

/** Without it, Excel reads a CSV file in the machine's own code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** A file's sheets are added after those of the workbook, so opening one loses nothing. */
async function openFile(spreadsheet: Spreadsheet, picked: File): Promise<void> {
  clearNotice(TOPIC);
  try {
    const file = await readPickedFile(picked);
    const sheetNames = spreadsheet.workbook.getSheets().map((sheet) => sheet.getName());
    const addition = additionFrom(file, sheetNames, Object.keys(spreadsheet.names()));
    for (const data of addition.sheets.map(toSheetData)) spreadsheet.addSheet(data);
    completeWorkbook(spreadsheet, addition);
    if (addition.warnings.length > 0) showNotice(TOPIC, `${picked.name}: ${addition.warnings.join(" ")}`);
  } catch (error) {
    showNotice(TOPIC, messageOf(error));
  }
}

/** Univer would put each line of CSV text in one cell. Tables, tabs and formulas are left to it. */
function pasteCsv(spreadsheet: Spreadsheet, event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain").replace(/\r\n?/g, "\n") ?? "";
  const isTable = /<table/i.test(event.clipboardData?.getData("text/html") ?? "");
  const isCsv = /[,;].*\n+.*[,;]/.test(text.slice(0, PASTE_SAMPLE)) && !/\t|^=/m.test(text);
  if (isTable || !isCsv || spreadsheet.isEditing() || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  clearNotice(TOPIC);
  try {
    const { sheets, warnings } = readCsv(text, "");
    const value = sheets[0].rows.map((row) => row.map(toCellChange));
    if (value.length === 0) return;
    const sheet = spreadsheet.workbook.getActiveSheet();
    const { row, column } = activeCell(spreadsheet);
    const range = rangeAt(row, column, value.length, value[0].length);
    spreadsheet.grow(sheet.getSheetId(), range);
    spreadsheet.run(SetRangeValuesCommand, { range, value }, sheet);
    if (warnings.length > 0) showNotice(TOPIC, warnings.join(" "));
  } catch (error) {
    showNotice(TOPIC, `Nothing was pasted. ${messageOf(error)}`);
  }
}

async function saveSheet(spreadsheet: Spreadsheet): Promise<void> {
  const sheet = spreadsheet.workbook.getActiveSheet();
  await spreadsheet.calculation.settled();
  const used = spreadsheet.usedRange(sheet);
  if (!used) return showNotice(TOPIC, `${sheet.getName()} is empty, so there is nothing to save.`);
  const rows = spreadsheet.values(sheet, { ...used, startRow: 0, startColumn: 0 });
  download(`${sheet.getName()}.csv`, BYTE_ORDER_MARK + toCsv(rows), "text/csv");
}

export function offerFiles(spreadsheet: Spreadsheet): void {
  const input = element<HTMLInputElement>("file");
  element("open").onclick = (): void => input.click();
  input.onchange = async (): Promise<void> => {
    for (const file of input.files ?? []) await openFile(spreadsheet, file);
    input.value = "";
  };
  addEventListener("paste", (event) => pasteCsv(spreadsheet, event), { capture: true });
  element("save").onclick = (): Promise<void> => saveSheet(spreadsheet);
}
