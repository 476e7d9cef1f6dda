import { UniverSheetsConditionalFormattingPlugin } from "@univerjs/sheets-conditional-formatting";
import { onTestFinished } from "vitest";
import type { SavedSheet } from "../../playground/saved/format";
import { toSheetData } from "../../playground/saved/sheet-data";
import { parseRange } from "../../playground/spreadsheet/addresses";
import { headlessSpreadsheet } from "../../playground/spreadsheet/headless";
import type { Content } from "../../playground/spreadsheet/values";

/** A headless spreadsheet for one test. In `set`, text that starts with "=" is a formula. */
export function openSheet(sheets: readonly SavedSheet[] = [{ name: "Sheet1", rows: [] }]) {
  const spreadsheet = headlessSpreadsheet(sheets.map(toSheetData), [UniverSheetsConditionalFormattingPlugin]);
  const sheet = spreadsheet.workbook.getSheets()[0];
  onTestFinished(() => spreadsheet.dispose());

  function set(cells: Record<string, Content>) {
    for (const [address, content] of Object.entries(cells)) {
      const { startRow, startColumn } = parseRange(address);
      const isFormula = typeof content === "string" && content.startsWith("=");
      spreadsheet.write(sheet, startRow, startColumn, [[isFormula ? { formula: content } : content]]);
    }
  }
  const peek = (address: string) => spreadsheet.values(sheet, parseRange(address));
  async function read(address: string) {
    await spreadsheet.calculation.settled();
    return peek(address);
  }
  return { spreadsheet, sheet, set, peek, read };
}
