/** Reads places, names and cells from the workbook. */
import type { Block } from "../../functions/cells/values";
import { a1, parsePlace, type Place, plain } from "./address";
import { inWorkbook, rangeAt } from "./session";

/** The most cells that a function takes in one argument. */
const MOST_CELLS = 500_000;

export interface Cells {
  /** As a function would receive them. */
  readonly values: Block;
  /** A cell's formula, or null where it holds a constant or a spilled value. */
  readonly formulas: readonly (readonly (string | null)[])[];
}

/** Where the range that `find` returns is, or null if there is none. */
function placeOf(find: (context: Excel.RequestContext) => Excel.Range): Promise<Place | null> {
  return inWorkbook(async (context) => {
    const range = find(context);
    range.load("address");
    await context.sync();
    return range.isNullObject ? null : parsePlace(range.address);
  });
}

export function selectedPlace(): Promise<Place> {
  return inWorkbook(async (context) => {
    const range = context.workbook.getSelectedRange();
    range.load("address");
    await context.sync();
    return parsePlace(range.address);
  });
}

/** The smallest part of `place` that holds all of its values, or null if it is empty. */
export function usedPart(place: Place): Promise<Place | null> {
  return placeOf((context) => rangeAt(context, place).getUsedRangeOrNullObject(true));
}

/** The cells that the formula in `cell` spills over, or null if it does not spill. */
export function spillFrom(cell: Place): Promise<Place | null> {
  return placeOf((context) => rangeAt(context, cell).getSpillingToRangeOrNullObject());
}

/** The cell whose formula spills into `cell`, or null if none does. */
export function spillAnchor(cell: Place): Promise<Place | null> {
  return placeOf((context) => rangeAt(context, cell).getSpillParentOrNullObject());
}

/** What a name refers to, without the "=", or null if the workbook has no such name. */
export function definitionOf(name: string): Promise<string | null> {
  return inWorkbook(async (context) => {
    const item = context.workbook.names.getItemOrNullObject(name);
    item.load("formula");
    await context.sync();
    return item.isNullObject ? null : String(item.formula).replace(/^=/, "");
  });
}

/** Where "Sheet1!A1:B2", a spill "Sheet1!A1#" or a name now is. null for a name that is not of cells. */
export async function locate(reference: string): Promise<Place | null> {
  if (reference.endsWith("#")) {
    const anchor = parsePlace(reference.slice(0, -1));
    return (await spillFrom(anchor)) ?? anchor;
  }
  if (reference.includes("!")) return parsePlace(reference);
  const definition = await definitionOf(reference);
  if (definition === null || definition.includes("#REF!")) return null;
  if (/![$A-Z\d]+#$/.test(definition)) return locate(definition);
  return placeOf((context) => context.workbook.names.getItemOrNullObject(reference).getRangeOrNullObject());
}

export function readCells(place: Place): Promise<Cells> {
  return inWorkbook(async (context) => {
    if (place.height * place.width > MOST_CELLS) {
      throw new Error(`${a1(place)} has more than ${MOST_CELLS.toLocaleString("en")} cells. Select fewer.`);
    }
    const range = rangeAt(context, place);
    range.load("values,valueTypes,formulas");
    await context.sync();
    const { values, valueTypes, formulas } = range;
    return {
      values: values.map((row, r) =>
        row.map((value, c) => (valueTypes[r][c] === "Error" ? { code: String(value) } : value)),
      ),
      // Text that starts with "=" reads the same as a value and as a formula. A real formula does not.
      formulas: formulas.map((row, r) =>
        row.map((text, c) => (String(text).startsWith("=") && text !== values[r][c] ? text : null)),
      ),
    };
  });
}

export async function readReference(reference: string): Promise<Block> {
  const place = await locate(reference);
  if (!place) throw new Error(`${plain(reference)} does not refer to any cells in this workbook.`);
  return (await readCells(place)).values;
}

/** `name`, or "name 2" and so on if the workbook already has such a sheet. */
export function freeSheetName(name: string): Promise<string> {
  return inWorkbook(async (context) => {
    for (let count = 1; ; count++) {
      const candidate = count === 1 ? name : `${name} ${count}`;
      const sheet = context.workbook.worksheets.getItemOrNullObject(candidate);
      await context.sync();
      if (sheet.isNullObject) return candidate;
    }
  });
}

export function isProtected(sheet: string): Promise<boolean> {
  return inWorkbook(async (context) => {
    const { protection } = context.workbook.worksheets.getItem(sheet);
    protection.load("protected");
    await context.sync();
    return protection.protected;
  });
}
