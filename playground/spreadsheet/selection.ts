/** Which cells are selected. */
import { ICommandService, RANGE_TYPE, type IRange, type Worksheet } from "@univerjs/core";
import {
  getPrimaryForRange,
  SetSelectionsOperation,
  SetWorksheetActiveOperation,
  SheetsSelectionsService,
} from "@univerjs/sheets";
import { MOST_COLUMNS, MOST_ROWS } from "./edges";
import type { Spreadsheet } from "./spreadsheet";
import { rangeAt } from "./values";

/** On the active sheet. Whole rows and columns are as long as in Excel. */
export function selectedRanges({ injector }: Spreadsheet): IRange[] {
  const selections = injector.get(SheetsSelectionsService).getCurrentSelections();
  if (selections.length === 0) return [rangeAt(0, 0)];
  return selections.map(({ range: { startRow, startColumn, endRow, endColumn, rangeType } }) => ({
    startRow,
    startColumn,
    endRow: rangeType === RANGE_TYPE.COLUMN || rangeType === RANGE_TYPE.ALL ? MOST_ROWS - 1 : endRow,
    endColumn: rangeType === RANGE_TYPE.ROW || rangeType === RANGE_TYPE.ALL ? MOST_COLUMNS - 1 : endColumn,
  }));
}

/** The cell that typing would go to. */
export function activeCell({ injector }: Spreadsheet): { row: number; column: number } {
  const primary = injector.get(SheetsSelectionsService).getCurrentLastSelection()?.primary;
  return { row: primary?.startRow ?? 0, column: primary?.startColumn ?? 0 };
}

export function activate(spreadsheet: Spreadsheet, sheet: Worksheet): void {
  spreadsheet.run(SetWorksheetActiveOperation, {}, sheet);
}

export function select(spreadsheet: Spreadsheet, sheet: Worksheet, wanted: IRange): void {
  const range = { ...wanted };
  if (range.endRow === MOST_ROWS - 1)
    Object.assign(range, { endRow: sheet.getRowCount() - 1, rangeType: RANGE_TYPE.COLUMN });
  else if (range.endColumn === MOST_COLUMNS - 1)
    Object.assign(range, { endColumn: sheet.getColumnCount() - 1, rangeType: RANGE_TYPE.ROW });
  spreadsheet.grow(sheet.getSheetId(), range);
  activate(spreadsheet, sheet);
  const selections = [{ range, primary: getPrimaryForRange(range, sheet), style: null }];
  spreadsheet.run(SetSelectionsOperation, { selections, reveal: true }, sheet);
}

export function onSelectionChanged({ injector }: Spreadsheet, listener: () => void): void {
  injector.get(ICommandService).onCommandExecuted(({ id }) => {
    if (id === SetSelectionsOperation.id || id === SetWorksheetActiveOperation.id) listener();
  });
}
