/** Writes values as CSV. Numbers keep every digit. */
import Papa from "papaparse";
import type { FileCell } from "./contents";

/** A spreadsheet would run text that starts so. It is written behind an apostrophe. */
const FORMULA_START = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

function toField(cell: FileCell): number | string {
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return typeof cell === "object" ? (cell?.code ?? "") : cell;
}

/** Text with a semicolon or a tab is quoted too: where those are the delimiter, a formula could follow one. */
export function toCsv(rows: readonly (readonly FileCell[])[]): string {
  const fields = rows.map((row) => row.map(toField));
  const quotes = (field: unknown): boolean => typeof field === "string" && /[;\t]/.test(field);
  return `${Papa.unparse(fields, { newline: "\n", escapeFormulae: FORMULA_START, quotes })}\n`;
}
