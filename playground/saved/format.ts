/**
 * The workbook as the playground keeps it. Every later release must open what an earlier one wrote:
 * add optional fields freely, and for anything else raise `version` and convert the older ones on reading.
 * Addresses are A1 text, colours are CSS colours, and lengths are in points.
 */
import { InputError } from "../../src/failure";

export const FORMAT = "strikegrid-workbook";
export const VERSION = 1;

/** A string is always text. Results are not kept: formulas are calculated again on opening. */
export type SavedCell =
  number | string | boolean | null | { readonly formula: string } | { readonly code: string };

export interface SavedBorder {
  readonly color: string;
  readonly line: string;
}

export interface CellStyle {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strikethrough?: boolean;
  readonly wrap?: boolean;
  readonly font?: string;
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "Left" | "Center" | "Right";
  readonly verticalAlign?: "Top" | "Center" | "Bottom";
  readonly numberFormat?: string;
  /** By side: `top`, `bottom`, `left`, `right`. Each cell of the range has them. */
  readonly borders?: Readonly<Record<string, SavedBorder>>;
}

export interface SavedColorScale {
  readonly range: string;
  readonly low: string;
  readonly high: string;
}

/** Sizes are keyed by the index of the row or column, from 0. A size of 0 hides it. */
export type Sizes = Readonly<Record<number, number>>;

export interface SavedSheet {
  readonly name: string;
  /** From A1. The rows may differ in length. */
  readonly rows: readonly (readonly SavedCell[])[];
  /** Where two set the same property of a cell, the later one wins. */
  readonly styles?: readonly (CellStyle & { readonly range: string })[];
  readonly colorScales?: readonly SavedColorScale[];
  readonly columnWidths?: Sizes;
  readonly rowHeights?: Sizes;
  readonly merges?: readonly string[];
  readonly frozen?: { readonly rows: number; readonly columns: number };
  readonly gridlines?: boolean;
  readonly hidden?: boolean;
  readonly tabColor?: string;
}

export interface SavedWorkbook {
  readonly sheets: readonly SavedSheet[];
  /** Each defined name with its formula. */
  readonly names: Readonly<Record<string, string>>;
  /** What the add-in keeps in the workbook, by its keys. */
  readonly settings?: Readonly<Record<string, string>>;
  /** The name of the sheet on show. */
  readonly active?: string;
}

export function serialize(workbook: SavedWorkbook): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, ...workbook });
}

/** Throws an InputError that completes the sentence "The saved workbook can't be opened, because …". */
export function deserialize(text: string): SavedWorkbook {
  const { format, version, ...workbook } = parseObject(text);
  if (format !== FORMAT || typeof version !== "number")
    throw new InputError("it is not a Strikegrid workbook");
  if (version > VERSION) throw new InputError("a later release of Strikegrid saved it");
  const { sheets, names, settings = {} } = workbook;
  const sheetsAreSound = Array.isArray(sheets) && sheets.length > 0 && sheets.every(isSheet);
  if (!sheetsAreSound || !holdsTexts(names) || !holdsTexts(settings)) throw new InputError("it is damaged");
  return workbook as unknown as SavedWorkbook;
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw new InputError("it is damaged");
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function holdsTexts(record: unknown): boolean {
  return isObject(record) && Object.values(record).every((value) => typeof value === "string");
}

function isSheet(sheet: unknown): boolean {
  if (!isObject(sheet) || typeof sheet.name !== "string" || !Array.isArray(sheet.rows)) return false;
  return sheet.rows.every((row) => Array.isArray(row) && row.every(isCell));
}

function isCell(cell: unknown): boolean {
  return !isObject(cell) || typeof cell.formula === "string" || typeof cell.code === "string";
}
