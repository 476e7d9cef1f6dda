/** A Univer workbook that calculates as Excel does, read and written as plain values. It needs no DOM. */
import {
  EDITOR_ACTIVATED,
  getIntersectRange,
  ICommandService,
  IContextService,
  LocaleType,
  ObjectMatrix,
  Rectangle,
  UniverInstanceType,
} from "@univerjs/core";
import type { ICellData, Injector, IRange, IWorkbookData, IWorksheetData } from "@univerjs/core";
import type { Univer, Workbook, Worksheet } from "@univerjs/core";
import { FormulaDataModel, IDefinedNamesService, SetDefinedNameMutation } from "@univerjs/engine-formula";
import {
  InsertSheetMutation,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME,
  SetRangeValuesMutation,
  SetWorksheetActiveOperation,
  SetWorksheetColumnCountMutation,
  SetWorksheetRowCountMutation,
} from "@univerjs/sheets";
import { BehaviorSubject } from "rxjs";
import { correctArithmetic, steadyVolatileFunctions } from "./arithmetic";
import { AsyncFunctions } from "./async-functions";
import { Calculation, type Place } from "./calculation";
import { hideSheetEdges, MOST_COLUMNS, MOST_ROWS } from "./edges";
import { Results } from "./results";
import { correctSyntax } from "./syntax";
import {
  fromCellData,
  isError,
  rangeAt,
  sizeOf,
  tabulate,
  toCellChange,
  type Content,
  type Value,
} from "./values";

/** What Univer's own errors mean. */
const EXPLANATIONS: Readonly<Record<string, string>> = {
  "#SPILL!": "The result has no room to spill. Clear the cells in its way.",
  "#NAME?":
    "The formula has a function or a name that is not known. Check its spelling, and put text in quotes.",
  "#REF!": "The formula refers to a cell that does not exist.",
  "#DIV/0!": "The formula divides by zero.",
  "#NUM!": "The formula has no answer that is a number.",
  "#VALUE!": "The formula is not well formed, or reads a value of the wrong kind or another error.",
  "#N/A": "A value that the formula needs is not available.",
};

export class Spreadsheet {
  readonly injector: Injector;
  readonly workbook: Workbook;
  readonly unitId: string;
  readonly calculation: Calculation;
  readonly functions: AsyncFunctions;
  /** What the add-in keeps in the workbook, out of sight. */
  readonly settings = new BehaviorSubject<Readonly<Record<string, string>>>({});
  private readonly results: Results;
  private readonly formulas: FormulaDataModel;

  constructor(
    private readonly univer: Univer,
    sheets: readonly Partial<IWorksheetData>[],
  ) {
    this.injector = univer.__getInjector();
    const data = { sheets: Object.fromEntries(sheets.map((sheet) => [sheet.id, sheet])) };
    this.workbook = univer.createUnit<IWorkbookData, Workbook>(UniverInstanceType.UNIVER_SHEET, {
      ...data,
      // A workbook has a locale of its own. In the default one, a typed 05/01/2026 is in January.
      locale: LocaleType.EN_US,
      sheetOrder: Object.keys(data.sheets),
    });
    this.unitId = this.workbook.getUnitId();
    this.formulas = this.injector.get(FormulaDataModel);
    this.calculation = new Calculation(this.injector, this.unitId);
    this.functions = new AsyncFunctions(this.calculation, (place) => this.hasFormula(place));
    this.results = new Results(this.calculation, this);
    correctSyntax(this.calculation, (place) => this.results.extentOf(place));
    hideSheetEdges(this.injector);
    correctArithmetic(this.injector);
    steadyVolatileFunctions(this.calculation);
  }

  /** Whether a cell's editor is open. */
  isEditing(): boolean {
    return this.injector.get(IContextService).getContextValue(EDITOR_ACTIVATED);
  }

  dispose(): void {
    this.univer.dispose();
  }

  /** Runs one of Univer's commands on this workbook, and on a sheet of it if one is given. */
  run(command: { id: string }, parameters: object, sheet?: Worksheet): void {
    const target = { unitId: this.unitId, ...(sheet && { subUnitId: sheet.getSheetId() }) };
    this.injector.get(ICommandService).syncExecuteCommand(command.id, { ...target, ...parameters });
  }

  /** Sheet names ignore letter case. */
  sheetNamed(name: string): Worksheet | null {
    return (
      this.workbook.getSheets().find((sheet) => sheet.getName().toLowerCase() === name.toLowerCase()) ?? null
    );
  }

  /** Adds a sheet at the end. As in Excel, the one on show stays on show. */
  addSheet(data: Partial<IWorksheetData>): Worksheet {
    const shown = this.workbook.getActiveSheet();
    this.run(InsertSheetMutation, { index: this.workbook.getSheets().length, sheet: data });
    this.run(SetWorksheetActiveOperation, {}, shown);
    return this.workbook.getSheets().at(-1) as Worksheet;
  }

  /** The defined names, each with its formula. */
  names(): Record<string, string> {
    const defined = Object.values(
      this.injector.get(IDefinedNamesService).getDefinedNameMap(this.unitId) ?? {},
    );
    return Object.fromEntries(
      defined.map((each) => [each.name, each.formulaOrRefString.replace(/^=?/, "=")]),
    );
  }

  defineName(name: string, formula: string): void {
    const id =
      this.injector.get(IDefinedNamesService).getValueByName(this.unitId, name)?.id ?? crypto.randomUUID();
    const localSheetId = SCOPE_WORKBOOK_VALUE_DEFINED_NAME;
    this.run(SetDefinedNameMutation, { id, name, formulaOrRefString: formula, localSheetId });
  }

  /** A cell's value at full precision. Univer's own getters round to 12 digits or leave out spills. */
  valueAt(sheet: Worksheet, row: number, column: number): Value {
    const cell = this.spilledCell(sheet, row, column);
    const value = cell ? (fromCellData(cell) ?? 0) : fromCellData(sheet.getCellRaw(row, column));
    if (!isError(value)) return value;
    const { startRow, startColumn } = this.spillAround(sheet, row, column) ?? rangeAt(row, column);
    const anchor = { sheetId: sheet.getSheetId(), row: startRow, column: startColumn };
    const message = this.results.messageAt(anchor, row, column, value.code) ?? EXPLANATIONS[value.code];
    return { code: value.code, message };
  }

  values(sheet: Worksheet, range: IRange): Value[][] {
    return tabulate(...sizeOf(range), (row, column) =>
      this.valueAt(sheet, range.startRow + row, range.startColumn + column),
    );
  }

  /** What was put in a cell. A cell that another one spills into holds nothing. */
  contentAt(sheet: Worksheet, row: number, column: number): Content {
    const cell = sheet.getCellRaw(row, column);
    const shared =
      cell?.si && this.formulas.getFormulaStringByCell(row, column, sheet.getSheetId(), this.unitId);
    const formula = cell?.f || shared;
    return formula ? { formula } : fromCellData(cell);
  }

  spilledCell(sheet: Worksheet, row: number, column: number): ICellData | null {
    return (
      this.formulas.getArrayFormulaCellData()[this.unitId]?.[sheet.getSheetId()]?.[row]?.[column] ?? null
    );
  }

  /** The spill that a cell is part of. Its first cell holds the formula. */
  spillAround(sheet: Worksheet, row: number, column: number): IRange | null {
    return this.spills(sheet).find((spill) => Rectangle.contains(spill, rangeAt(row, column))) ?? null;
  }

  /** The smallest range around the cells that show a value or hold a formula. */
  usedRange(sheet: Worksheet, within = rangeAt(0, 0, MOST_ROWS, MOST_COLUMNS)): IRange | null {
    let used: IRange | null = null;
    const include = (range: IRange): void => {
      const part = getIntersectRange(range, within);
      if (part) used = used ? Rectangle.union(used, part) : part;
    };
    sheet.getCellMatrix().forValue((row, column) => {
      if ((this.contentAt(sheet, row, column) ?? "") !== "") include(rangeAt(row, column));
    });
    this.spills(sheet).forEach(include);
    return used;
  }

  write(sheet: Worksheet, row: number, column: number, rows: readonly (readonly Content[])[]): void {
    const range = rangeAt(row, column, rows.length, rows[0].length);
    this.setCells(sheet, range, (r, c) => toCellChange(rows[r][c]));
  }

  /** Merges new properties into the cells of a range. `at` counts from the range's first cell. */
  setCells(sheet: Worksheet, range: IRange, at: (row: number, column: number) => ICellData | null): void {
    this.grow(sheet.getSheetId(), range);
    const cells = new ObjectMatrix<ICellData | null>();
    tabulate(...sizeOf(range), (r, c) => cells.setValue(range.startRow + r, range.startColumn + c, at(r, c)));
    this.run(SetRangeValuesMutation, { cellValue: cells.getMatrix() }, sheet);
  }

  hasFormula({ sheetId, row, column }: Place): boolean {
    const cell = this.workbook.getSheetBySheetId(sheetId)?.getCellRaw(row, column);
    return Boolean(cell?.f || cell?.si);
  }

  holds(sheetId: string, { endRow, endColumn }: IRange): boolean {
    const sheet = this.workbook.getSheetBySheetId(sheetId);
    if (!sheet || endRow >= MOST_ROWS || endColumn >= MOST_COLUMNS) return true;
    return endRow < sheet.getRowCount() && endColumn < sheet.getColumnCount();
  }

  grow(sheetId: string, range: IRange): void {
    const sheet = this.workbook.getSheetBySheetId(sheetId);
    if (!sheet || this.holds(sheetId, range)) return;
    const rowCount = Math.max(sheet.getRowCount(), range.endRow + 1);
    const columnCount = Math.max(sheet.getColumnCount(), range.endColumn + 1);
    this.run(SetWorksheetRowCountMutation, { rowCount }, sheet);
    this.run(SetWorksheetColumnCountMutation, { columnCount }, sheet);
  }

  private spills(sheet: Worksheet): IRange[] {
    const byRow = this.formulas.getArrayFormulaRange()[this.unitId]?.[sheet.getSheetId()] ?? {};
    return Object.values(byRow)
      .flatMap((byColumn) => Object.values<IRange>(byColumn))
      .filter(({ startRow, startColumn }) => sheet.getCellRaw(startRow, startColumn)?.v !== "#SPILL!");
  }
}
