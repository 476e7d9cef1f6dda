/** Reads places, names and cells from the workbook. */
import { type Block, type InputCell, isErrorCell } from "../../functions/cells/values";
import { a1, bandsOf, parsePlace, type Place, plain, within } from "./address";
import { codeOf, inWorkbook, rangeAt } from "./session";

/** The most cells that a function takes in one argument. */
const MOST_CELLS = 500_000;

/** Excel on the web sends up to 5 MB at once. Only cells of long text come near that, and they are read in halves. */
const CELLS_PER_REQUEST = 20_000;

/** In the order of ERROR.TYPE. */
// prettier-ignore
const ERROR_CODES = [
  "#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#BUSY!", "#SPILL!", "#CONNECT!", "#BLOCKED!",
  "#UNKNOWN!", "#FIELD!", "#CALC!",
];

/** Whether a cell's formula is still being calculated. */
export function isBusy(cell: InputCell): boolean {
  return isErrorCell(cell) && ["#BUSY!", "#GETTING_DATA"].includes(cell.code);
}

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

/** A name is `broken` if its cells were deleted or its formula does not spill, and `other` if it is not of cells. */
export type Named = Place | "missing" | "broken" | "other";

/** A name's formula is in the user's language and reference style, so only its type and its range are read. */
export function findName(name: string): Promise<Named> {
  return inWorkbook(async (context) => {
    const item = context.workbook.names.getItemOrNullObject(name);
    item.load("type");
    await context.sync();
    if (item.isNullObject) return "missing";
    // Some builds crash when asked for the range of a name that has lost it.
    if (item.type === "Error") return "broken";
    const range = item.getRangeOrNullObject();
    range.load("address");
    await context.sync();
    return range.isNullObject ? "other" : parsePlace(range.address);
  });
}

/** Where "Sheet1!A1:B2", a spill "Sheet1!A1#" or a name now is. null for a name that is not of cells. */
export async function locate(reference: string): Promise<Place | null> {
  if (reference.endsWith("#")) {
    const anchor = parsePlace(reference.slice(0, -1));
    return (await spillFrom(anchor)) ?? anchor;
  }
  if (reference.includes("!")) return parsePlace(reference);
  const named = await findName(reference);
  return typeof named === "string" ? null : named;
}

/** The English code of each error that Excel has shown in the user's language. */
const englishCodes = new Map(ERROR_CODES.map((code) => [code, code]));

async function learnErrorCode(context: Excel.RequestContext, cell: Place, shown: string): Promise<void> {
  const range = rangeAt(context, cell);
  const type = context.workbook.functions.error_Type(range);
  type.load("value");
  // The cell may have been calculated since it was read, so it is read again in the same request.
  range.load("values");
  await context.sync();
  if (range.values[0][0] === shown) englishCodes.set(shown, ERROR_CODES[type.value - 1] ?? shown);
}

async function readBand(context: Excel.RequestContext, band: Place, withFormulas: boolean): Promise<Cells[]> {
  const range = rangeAt(context, band);
  range.load(withFormulas ? "values,valueTypes,formulas" : "values,valueTypes");
  try {
    await context.sync();
  } catch (error) {
    if (codeOf(error) !== "ResponsePayloadSizeLimitExceeded" || band.height === 1) throw error;
    return readBands(context, bandsOf(band, band.width * Math.ceil(band.height / 2)), withFormulas);
  }
  const { values, valueTypes } = range;
  const cells: InputCell[][] = values.map((row) => [...row]);
  for (const [r, row] of values.entries()) {
    for (let c = 0; c < row.length; c++) {
      if (valueTypes[r][c] !== "Error") continue;
      if (!englishCodes.has(row[c])) await learnErrorCode(context, within(band, r, c), row[c]);
      cells[r][c] = { code: englishCodes.get(row[c]) ?? row[c] };
    }
  }
  // Text that starts with "=" reads the same as a value and as a formula. A real formula does not.
  const formulas = (withFormulas ? range.formulas : []).map((row, r) =>
    row.map((text, c) => (String(text).startsWith("=") && text !== values[r][c] ? text : null)),
  );
  return [{ values: cells, formulas }];
}

async function readBands(
  context: Excel.RequestContext,
  bands: Place[],
  withFormulas: boolean,
): Promise<Cells[]> {
  const parts: Cells[] = [];
  for (const band of bands) parts.push(...(await readBand(context, band, withFormulas)));
  return parts;
}

function read(place: Place, withFormulas: boolean): Promise<Cells> {
  return inWorkbook(async (context) => {
    if (place.height * place.width > MOST_CELLS) {
      throw new Error(`${a1(place)} has more than ${MOST_CELLS.toLocaleString("en")} cells. Select fewer.`);
    }
    const parts = await readBands(context, bandsOf(place, CELLS_PER_REQUEST), withFormulas);
    return {
      values: parts.flatMap(({ values }) => values),
      formulas: parts.flatMap(({ formulas }) => formulas),
    };
  });
}

export function readCells(place: Place): Promise<Cells> {
  return read(place, true);
}

export async function readValues(place: Place): Promise<Block> {
  return (await read(place, false)).values;
}

export async function readReference(reference: string): Promise<Block> {
  const place = await locate(reference);
  if (!place) throw new Error(`${plain(reference)} does not refer to any cells in this workbook.`);
  return readValues(place);
}

/** The text that `writeHidden` kept, or null. */
export function readHidden(key: string): Promise<string | null> {
  return inWorkbook(async (context) => {
    const setting = context.workbook.settings.getItemOrNullObject(key);
    setting.load("value");
    await context.sync();
    return setting.isNullObject ? null : String(setting.value);
  });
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

/** Whether formulas keep their old values until the user asks for new ones. */
export function isManual(): Promise<boolean> {
  return inWorkbook(async (context) => {
    const { application } = context.workbook;
    application.load("calculationMode");
    await context.sync();
    return application.calculationMode === "Manual";
  });
}
