/** Excel workbooks. This module is large, so it is loaded only when one is opened. */
import ExcelJS from "exceljs";
import { InputError } from "../src/failure";
import { checkCellCount, toRectangle } from "./contents";
import type { FileCell, FileFormula, FileSheet, SpreadsheetFile } from "./contents";

const MOST_UNPACKED_BYTES = 80_000_000;
const MILLISECONDS_PER_DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;
const NOT_A_WORKBOOK =
  "The file is a zip archive, but not a whole .xlsx workbook. Save it again as .xlsx or CSV.";

export async function readXlsx(bytes: Uint8Array): Promise<SpreadsheetFile> {
  if (unpackedSize(bytes) > MOST_UNPACKED_BYTES) {
    const most = `${MOST_UNPACKED_BYTES / 1e6} MB`;
    throw new InputError(
      `The workbook unpacks to more than ${most}. Save only the sheets and rows that you need.`,
    );
  }
  const workbook = new ExcelJS.Workbook();
  try {
    await workbook.xlsx.load(new Uint8Array(bytes).buffer, {
      ignoreNodes: ["dataValidations", "mergeCells"],
    });
  } catch {
    throw new InputError(NOT_A_WORKBOOK);
  }
  if (workbook.worksheets.length === 0) throw new InputError(NOT_A_WORKBOOK);
  const sheets = workbook.worksheets.map(readSheet);
  checkCellCount(sheets.reduce((cells, { rows }) => cells + rows.length * (rows[0]?.length ?? 0), 0));
  const names = workbook.definedNames.model
    .filter(({ name, ranges }) => ranges.length === 1 && !name.startsWith("_xl"))
    .map(({ name, ranges }) => [name, `=${ranges[0]}`]);
  return { sheets, names: Object.fromEntries(names), warnings: [] };
}

/** The total that the archive's central directory declares. */
function unpackedSize(bytes: Uint8Array): number {
  const [END_RECORD, ENTRY] = [0x06054b50, 0x02014b50];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let end = bytes.length - 22;
  while (end >= 0 && view.getUint32(end, true) !== END_RECORD) end--;
  if (end < 0) throw new InputError(NOT_A_WORKBOOK);
  let total = 0;
  for (let at = view.getUint32(end + 16, true); at + 46 <= end && view.getUint32(at, true) === ENTRY;) {
    total += view.getUint32(at + 24, true);
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return total;
}

function readSheet(sheet: ExcelJS.Worksheet): FileSheet {
  const rows: FileCell[][] = [];
  const formulas: FileFormula[] = [];
  const numberFormats: FileSheet["numberFormats"][number][] = [];
  sheet.eachRow((cells, rowNumber) =>
    cells.eachCell((cell, columnNumber) => {
      const [row, column] = [rowNumber - 1, columnNumber - 1];
      const isFormula = cell.type === ExcelJS.ValueType.Formula;
      const hasValue = !isFormula || cell.result !== undefined;
      (rows[row] ??= [])[column] = hasValue ? toCell(isFormula ? cell.result : cell.value) : { code: "#N/A" };
      if (isFormula && cell.formula) {
        formulas.push({ row, column, ...resultSize(sheet, cell), formula: asTyped(cell.formula), hasValue });
      }
      if (cell.numFmt && cell.numFmt !== "General")
        numberFormats.push({ row, column, numberFormat: cell.numFmt });
    }),
  );
  return {
    name: sheet.name,
    rows: toRectangle(rows),
    formulas,
    numberFormats,
    hidden: sheet.state !== "visible",
  };
}

function resultSize(sheet: ExcelJS.Worksheet, cell: ExcelJS.Cell): { height: number; width: number } {
  const { shareType, ref } = cell.value as { shareType?: string; ref?: string };
  const last = shareType === "array" && ref?.includes(":") ? sheet.getCell(ref.split(":")[1]) : cell;
  const [from, to] = [cell.fullAddress, last.fullAddress];
  return { height: to.row - from.row + 1, width: to.col - from.col + 1 };
}

/** Excel stores newer functions, add-ins' functions and LET's names with prefixes that it never shows. */
function asTyped(formula: string): string {
  return `=${formula.replace(/("[^"]*")|_xl(?:fn|ws|pm)\.|_xldudf_/g, (_, text?: string) => text ?? "")}`;
}

function toCell(value: ExcelJS.CellValue): FileCell {
  if (typeof value === "number" && !Number.isFinite(value)) return { code: "#NUM!" };
  if (value === null || typeof value !== "object") return value ?? null;
  if (value instanceof Date) return toCell(value.getTime() / MILLISECONDS_PER_DAY + SERIAL_OF_1970);
  if ("error" in value) return { code: value.error };
  if ("richText" in value) return value.richText.map(({ text }) => text).join("");
  return "text" in value ? toCell(value.text) : null;
}
