/**
 * Remembers each formula's last result: how far it spills, and the messages of its errors, for which
 * Univer has no place. It also keeps chains of spills fresh. The engine makes only two passes, so a
 * formula that reads the third spill of a chain would keep an old value with no sign of it.
 */
import type { IRange } from "@univerjs/core";
import {
  IFormulaRuntimeService,
  type BaseReferenceObject,
  type BaseValueObject,
  type FunctionVariantType,
} from "@univerjs/engine-formula";
import { CIRCULAR, keyOf, type Calculation, type Place } from "./calculation";
import { isError, PENDING, rangeAt, rowsOf, sizeOf, type Value } from "./values";

interface Result {
  readonly place: Place;
  readonly rows: Value[][];
}

export interface Sheets {
  hasFormula(place: Place): boolean;
  /** Whether a sheet has room for a range, or is as large as it can be. */
  holds(sheetId: string, range: IRange): boolean;
  grow(sheetId: string, range: IRange): void;
}

/** A spill that changes more often than this after one edit feeds on its own cells. */
const MOST_CHANGES = 200;

export class Results {
  private readonly results = new Map<string, Result>();
  /** What each spill held when its readers were last recalculated, since the last edit. */
  private readonly announced = new Map<string, { text: string; changes: number }>();
  private readonly runtime: IFormulaRuntimeService;
  private outgrown: { place: Place; range: IRange }[] = [];

  constructor(
    private readonly calculation: Calculation,
    private readonly sheets: Sheets,
  ) {
    this.runtime = calculation.injector.get(IFormulaRuntimeService);
    calculation.filters.push((value, place) => this.record(value, place));
    calculation.edited.subscribe(() => this.announced.clear());
    calculation.passed.subscribe(() => this.tidy());
  }

  /** The cells that a formula's result covers, or would cover if nothing were in its way. */
  extentOf(place: Place): IRange | null {
    const result = this.results.get(keyOf(place));
    return result && this.sheets.hasFormula(place) ? extentOf(result) : null;
  }

  /** The message of the error at `row` and `column` of the sheet, in the result of the formula at `anchor`. */
  messageAt(anchor: Place, row: number, column: number, code: string): string | undefined {
    const value = this.results.get(keyOf(anchor))?.rows[row - anchor.row]?.[column - anchor.column] ?? null;
    return isError(value) && value.code === code ? value.message : undefined;
  }

  private record(given: FunctionVariantType, place: Place): FunctionVariantType {
    const key = keyOf(place);
    const value = (this.announced.get(key)?.changes ?? 0) > MOST_CHANGES ? CIRCULAR : given;
    const result = { place, rows: rowsOf(dereference(value)) };
    const range = extentOf(result);
    if (!this.sheets.holds(place.sheetId, range)) {
      this.outgrown.push({ place, range });
      return this.record(PENDING, place);
    }
    this.forgetFirstPass(place);
    this.announce(result, this.results.get(key));
    this.results.set(key, result);
    return value;
  }

  private announce(result: Result, before: Result | undefined): void {
    const spills = [result, before].filter((each) => each !== undefined).filter(isSpill);
    if (spills.length === 0) return;
    const key = keyOf(result.place);
    const text = JSON.stringify(result.rows);
    const last = this.announced.get(key);
    if (text === last?.text) return;
    this.announced.set(key, { text, changes: (last?.changes ?? 0) + 1 });
    for (const spill of spills) this.recalculateReaders(spill);
  }

  /** The anchor's own readers are in the engine's dependency graph. Those of the other cells are not. */
  private recalculateReaders(spill: Result): void {
    const { sheetId, row, column } = spill.place;
    const [rows, columns] = sizeOf(extentOf(spill));
    if (columns > 1) this.calculation.recalculate(sheetId, rangeAt(row, column + 1, 1, columns - 1));
    if (rows > 1) this.calculation.recalculate(sheetId, rangeAt(row + 1, column, rows - 1, columns));
  }

  /** A spill that shrinks in the engine's second pass would keep the outer cells of the first. */
  private forgetFirstPass({ sheetId, row, column }: Place): void {
    const { unitId } = this.calculation;
    const anchors = this.runtime.getUnitArrayFormula()[unitId]?.[sheetId]?.[row];
    const range = anchors?.[column];
    if (!range) return;
    delete anchors[column];
    if (this.runtime.getUnitData()[unitId]?.[sheetId]?.getValue(row, column)?.v === "#SPILL!") return;
    const cells = this.runtime.getRuntimeArrayFormulaCellData()[unitId]?.[sheetId];
    for (let r = range.startRow; r <= range.endRow; r++) {
      for (let c = range.startColumn; c <= range.endColumn; c++) cells?.realDeleteValue(r, c);
    }
  }

  private tidy(): void {
    for (const [key, result] of this.results) {
      if (this.sheets.hasFormula(result.place)) continue;
      this.results.delete(key);
      this.recalculateReaders(result);
    }
    if (this.outgrown.length === 0) return;
    for (const { place, range } of this.outgrown) this.sheets.grow(place.sheetId, range);
    this.outgrown = [];
    this.calculation.recalculateAll();
  }
}

function dereference(value: FunctionVariantType): BaseValueObject {
  return value.isReferenceObject()
    ? (value as BaseReferenceObject).toArrayValueObject()
    : (value as BaseValueObject);
}

function extentOf({ place, rows }: Result): IRange {
  return rangeAt(place.row, place.column, Math.max(rows.length, 1), Math.max(rows[0]?.length ?? 0, 1));
}

function isSpill({ rows }: Result): boolean {
  return rows.length > 1 || rows[0]?.length > 1;
}
