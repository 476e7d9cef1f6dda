/** A saved sheet to and from Univer's. */
import { BooleanNumber, mergeWorksheetSnapshotWithDefault, ObjectMatrix, Range } from "@univerjs/core";
import type { ICellData, IRange, IStyleData, IWorksheetData, Worksheet } from "@univerjs/core";
import { parseRange, showRange } from "../spreadsheet/addresses";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { isError, rangeAt, toCellData } from "../spreadsheet/values";
import type { SavedCell, SavedSheet, Sizes } from "./format";
import { fromStyleData, toStyleData } from "./styles";

export const PIXELS_PER_POINT = 4 / 3;

/** A sheet starts with this much room past its last cell, and grows when more is written or spilled. */
const SPARE_ROWS = 1000;
const SPARE_COLUMNS = 40;

export function toSheetData(sheet: SavedSheet): IWorksheetData {
  const cells = cellsOf(sheet);
  const { rows = 0, columns = 0 } = sheet.frozen ?? {};
  return mergeWorksheetSnapshotWithDefault({
    id: `sheet-${crypto.randomUUID()}`,
    name: sheet.name,
    cellData: cells.getMatrix(),
    rowCount: sheet.rows.length + SPARE_ROWS,
    columnCount: sheet.rows.reduce((widest, row) => Math.max(widest, row.length), 0) + SPARE_COLUMNS,
    columnData: fromSizes(sheet.columnWidths, (w) => ({ w })),
    rowData: fromSizes(sheet.rowHeights, (h) => ({ h, ia: BooleanNumber.FALSE })),
    mergeData: (sheet.merges ?? []).map(parseRange),
    freeze: { xSplit: columns, ySplit: rows, startColumn: columns || -1, startRow: rows || -1 },
    showGridlines: Number(sheet.gridlines ?? true),
    hidden: Number(sheet.hidden ?? false),
    tabColor: sheet.tabColor ?? "",
  });
}

function cellsOf({ rows, styles = [] }: SavedSheet): ObjectMatrix<ICellData> {
  const cells = new ObjectMatrix<ICellData>();
  rows.forEach((row, r) => row.forEach((cell, c) => cell !== null && cells.setValue(r, c, toCellData(cell))));
  for (const { range, ...style } of styles) {
    const data = toStyleData(style);
    Range.foreach(parseRange(range), (row, column) => {
      const cell = cells.getValue(row, column);
      cells.setValue(row, column, { ...cell, s: { ...(cell?.s as IStyleData), ...data } });
    });
  }
  return cells;
}

function fromSizes<T>(
  sizes: Sizes = {},
  sized: (pixels: number) => T,
): Record<number, T | { hd: BooleanNumber }> {
  return Object.fromEntries(
    Object.entries(sizes).map(([index, points]) => [
      index,
      points === 0 ? { hd: BooleanNumber.TRUE } : sized(points * PIXELS_PER_POINT),
    ]),
  );
}

function toSizes(lines: Record<number, { w?: number; h?: number; hd?: BooleanNumber }>): Sizes {
  const sizes: Record<string, number> = {};
  for (const [index, line] of Object.entries(lines)) {
    const pixels = line?.hd ? 0 : (line?.w ?? line?.h);
    if (pixels !== undefined) sizes[index] = Number((pixels / PIXELS_PER_POINT).toFixed(2));
  }
  return sizes;
}

export function fromWorksheet(spreadsheet: Spreadsheet, sheet: Worksheet): SavedSheet {
  const { columnData, rowData, mergeData, freeze, showGridlines, hidden, tabColor } = sheet.getConfig();
  return {
    name: sheet.getName(),
    rows: contentsOf(spreadsheet, sheet),
    styles: stylesOf(spreadsheet, sheet),
    columnWidths: toSizes(columnData),
    rowHeights: toSizes(rowData),
    merges: mergeData.map((range) => showRange(range)),
    frozen: { rows: freeze.ySplit, columns: freeze.xSplit },
    gridlines: Boolean(showGridlines),
    hidden: Boolean(hidden),
    tabColor: tabColor || undefined,
  };
}

function contentsOf(spreadsheet: Spreadsheet, sheet: Worksheet): SavedCell[][] {
  const rows: SavedCell[][] = [];
  sheet.getCellMatrix().forValue((row, column) => {
    const content = spreadsheet.contentAt(sheet, row, column);
    if (content !== null) (rows[row] ??= [])[column] = isError(content) ? { code: content.code } : content;
  });
  return Array.from(rows, (row = []) => Array.from(row, (cell = null) => cell));
}

/** One entry for each run of equally styled cells down a column. */
function stylesOf({ workbook }: Spreadsheet, sheet: Worksheet): NonNullable<SavedSheet["styles"]> {
  const runs: { range: IRange; text: string }[] = [];
  const lastRunIn = new Map<number, (typeof runs)[number]>();
  sheet.getCellMatrix().forValue((row, column, cell) => {
    const text = cell?.s
      ? JSON.stringify(fromStyleData(workbook.getStyles().getStyleByCell(cell) ?? {}))
      : "{}";
    if (text === "{}") return;
    const last = lastRunIn.get(column);
    if (last?.text === text && last.range.endRow === row - 1) {
      last.range.endRow = row;
    } else {
      runs.push({ range: rangeAt(row, column), text });
      lastRunIn.set(column, runs[runs.length - 1]);
    }
  });
  return runs.map(({ range, text }) => ({ range: showRange(range), ...JSON.parse(text) }));
}
