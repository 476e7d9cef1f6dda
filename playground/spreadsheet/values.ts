/** Cell values as plain data, and as Univer's cells and formula engine hold them. */
import { CellValueType, type ICellData, type IRange, type Nullable } from "@univerjs/core";
import {
  ArrayValueObject,
  BooleanValueObject,
  ERROR_TYPE_SET,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
  type BaseValueObject,
  type ErrorType,
} from "@univerjs/engine-formula";

export interface ErrorValue {
  readonly code: string;
  readonly message?: string;
}

/** null is an empty cell. */
export type Value = number | string | boolean | null | ErrorValue;

/** What can be put in a cell. A string is always text, whatever it looks like. */
export type Content = Value | { readonly formula: string };

export function isError(content: Content): content is ErrorValue {
  return typeof content === "object" && content !== null && "code" in content;
}

export function isErrorCode(text: unknown): text is ErrorType {
  return ERROR_TYPE_SET.has(text as ErrorType);
}

export function errorValue(code: string, message = ""): ErrorValueObject {
  return new ErrorValueObject((isErrorCode(code) ? code : "#VALUE!") as ErrorType, message);
}

/** What a cell shows while its function runs. */
export const PENDING = errorValue("#GETTING_DATA");

export function toValueObject(value: Value): BaseValueObject {
  if (typeof value === "string") return StringValueObject.create(value);
  if (typeof value === "boolean") return BooleanValueObject.create(value);
  // Excel shows 0 for a result that is null.
  return isError(value) ? errorValue(value.code, value.message) : NumberValueObject.create(value ?? 0);
}

export function fromValueObject(object: Nullable<BaseValueObject>): Value {
  if (!object || object.isNull()) return null;
  if (!object.isError()) return object.getValue();
  const message = (object as ErrorValueObject).getErrorContent();
  return { code: String(object.getValue()), ...(message && { message }) };
}

export function arrayOf(rows: BaseValueObject[][]): ArrayValueObject {
  const size = { rowCount: rows.length, columnCount: rows[0].length };
  return ArrayValueObject.create({
    calculateValueList: rows,
    ...size,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}

export function tabulate<T>(rows: number, columns: number, at: (row: number, column: number) => T): T[][] {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => at(row, column)),
  );
}

/** The values of an array. A single value is one row of one. */
export function rowsOf(object: BaseValueObject): Value[][] {
  if (!object.isArray()) return [[fromValueObject(object)]];
  const array = object as ArrayValueObject;
  return tabulate(array.getRowCount(), array.getColumnCount(), (row, column) =>
    fromValueObject(array.getValueOrDefault(row, column)),
  );
}

export function rangeAt(row: number, column: number, rows = 1, columns = 1): IRange {
  return { startRow: row, startColumn: column, endRow: row + rows - 1, endColumn: column + columns - 1 };
}

export function sizeOf(range: IRange): [rows: number, columns: number] {
  return [range.endRow - range.startRow + 1, range.endColumn - range.startColumn + 1];
}

/** Text that the cell editor would read as something else, unless the cell is marked as text. */
const MISTAKABLE = /^\s*(?:[=+\-@'#]|[\d.,\s]+%?$|(?:true|false)\s*$)/i;

const BLANK: ICellData = { v: null, t: null, f: null, si: null, p: null };

/** A change that replaces all that a cell holds, and leaves its style. */
export function toCellChange(content: Content): ICellData {
  return { ...BLANK, ...toCellData(content) };
}

export function toCellData(content: Content): ICellData {
  if (content === null) return {};
  if (typeof content === "number") return { v: content, t: CellValueType.NUMBER };
  if (typeof content === "boolean") return { v: Number(content), t: CellValueType.BOOLEAN };
  if (typeof content === "string") {
    return { v: content, t: MISTAKABLE.test(content) ? CellValueType.FORCE_STRING : CellValueType.STRING };
  }
  return isError(content) ? { v: content.code, t: CellValueType.STRING } : { f: content.formula };
}

export function fromCellData(cell: Nullable<ICellData>): Value {
  const richText = cell?.p?.body?.dataStream;
  if (richText) return richText.replace(/\r\n$/, "").replace(/\r/g, "\n");
  if (cell?.v === null || cell?.v === undefined) return null;
  if (cell.t === CellValueType.BOOLEAN) return Boolean(Number(cell.v));
  if (cell.t === CellValueType.NUMBER) return Number(cell.v);
  return cell.t !== CellValueType.FORCE_STRING && isErrorCode(cell.v) ? { code: cell.v } : cell.v;
}
