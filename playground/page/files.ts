/** The buttons that open a file and save a sheet. */
import { readPickedFile } from "../../files/read";
import { toCsv } from "../../files/write-csv";
import { additionFrom } from "../saved/from-file";
import { toSheetData } from "../saved/sheet-data";
import { completeWorkbook } from "../saved/workbook";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { clearNotice, download, element, messageOf, showNotice } from "./elements";

const TOPIC = "file";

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
  element("save").onclick = (): Promise<void> => saveSheet(spreadsheet);
}
