/** The line under the grid: the message of the selected cell's error, and whether cells are calculating. */
import { showRange } from "../spreadsheet/addresses";
import { activeCell, onSelectionChanged } from "../spreadsheet/selection";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { isError, PENDING, rangeAt } from "../spreadsheet/values";
import { element } from "./elements";

const HINT = 'Type a formula in any cell, such as =FDPRICE("american put", 100, 105, "6M", 3%, 20%)';

function showSelectedCell(spreadsheet: Spreadsheet): void {
  const { row, column } = activeCell(spreadsheet);
  const value = spreadsheet.valueAt(spreadsheet.workbook.getActiveSheet(), row, column);
  const error = isError(value) && value.code !== PENDING.getValue() ? value : null;
  const line = element("cell-message");
  const text = error ? `${showRange(rangeAt(row, column))} is ${error.code} ${error.message ?? ""}` : HINT;
  line.classList.toggle("error", error !== null);
  if (line.textContent !== text) line.textContent = text;
}

export function showStatus(spreadsheet: Spreadsheet): void {
  const { calculation } = spreadsheet;
  let watching = false;
  async function showActivity(): Promise<void> {
    if (watching) return;
    watching = true;
    element("activity").textContent = "Calculating…";
    await calculation.settled();
    element("activity").textContent = "Ready";
    watching = false;
  }
  const refresh = (): void => showSelectedCell(spreadsheet);
  onSelectionChanged(spreadsheet, refresh);
  calculation.passed.subscribe(refresh);
  calculation.passed.subscribe(showActivity);
  refresh();
  void showActivity();
}
