/** Writes layouts, sheets and names to the workbook. Nothing here asks first: that is for the callers. */
import { qualified } from "../formulas/namespace";
import { a1, columnLetters, parseArea, type Place, reference, within } from "./address";
import { type Content, isFormula, type Layout, type Patch, type SheetPlan, type Style } from "./layout";
import { freeSheetName } from "./read";
import { inWorkbook, rangeAt } from "./session";

/** Keeps each request to Excel far below its limit of 5 MB. */
const CELLS_PER_REQUEST = 20_000;

/** What to enter in a cell so that it holds `content`. An apostrophe stops Excel from interpreting text. */
export function entry(content: Content): number | string {
  if (content === null || content === "") return "";
  if (typeof content === "number") return content;
  if (isFormula(content)) return qualified(content.formula);
  const plainWords = /^[a-z][a-z -]*$/i.test(content) && !/^(true|false) *$/i.test(content);
  return plainWords ? content : `'${content}`;
}

async function fill(context: Excel.RequestContext, sheet: Excel.Worksheet, patch: Patch): Promise<void> {
  const width = patch.rows.reduce((most, row) => Math.max(most, row.length), 1);
  const step = Math.ceil(CELLS_PER_REQUEST / width);
  for (let first = 0; first < patch.rows.length; first += step) {
    if (first > 0) await context.sync();
    const rows = patch.rows.slice(first, first + step);
    const range = sheet.getRange(a1(within(parseArea(patch.at), first, 0, rows.length, width)));
    range.formulas = rows.map((row) => Array.from({ length: width }, (_, i) => entry(row[i] ?? null)));
  }
}

function paint(sheet: Excel.Worksheet, style: Style): void {
  const range = sheet.getRange(style.range);
  if (style.bold !== undefined) range.format.font.bold = style.bold;
  if (style.italic !== undefined) range.format.font.italic = style.italic;
  if (style.size) range.format.font.size = style.size;
  if (style.color) range.format.font.color = style.color;
  if (style.fill) range.format.fill.color = style.fill;
  if (style.align) range.format.horizontalAlignment = style.align;
  if (style.rule) {
    const border = range.format.borders.getItem("EdgeBottom");
    border.style = "Continuous";
    border.color = style.rule;
  }
  if (style.numberFormat) {
    const { height, width } = parseArea(style.range);
    range.numberFormat = Array.from({ length: height }, () => Array(width).fill(style.numberFormat));
  }
}

async function lay(context: Excel.RequestContext, sheet: Excel.Worksheet, layout: Layout): Promise<void> {
  for (const style of layout.styles) paint(sheet, style);
  for (const patch of layout.patches) await fill(context, sheet, patch);
  for (const { range, low, high } of layout.colorScales ?? []) {
    sheet.getRange(range).conditionalFormats.add("ColorScale").colorScale.criteria = {
      minimum: { type: "LowestValue", color: low },
      maximum: { type: "HighestValue", color: high },
    };
  }
}

/** Lays cells over those of a sheet. */
export function writeLayout(sheet: string, layout: Layout): Promise<void> {
  return inWorkbook((context) => lay(context, context.workbook.worksheets.getItem(sheet), layout));
}

/** Empties `place`, formats included, and lays cells in it. */
export function replaceCells(place: Place, layout: Layout): Promise<void> {
  return inWorkbook((context) => {
    rangeAt(context, place).clear();
    return lay(context, context.workbook.worksheets.getItem(place.sheet), layout);
  });
}

/** Enters a user's own formulas, exactly as given. */
export function enterFormulas(entries: readonly { cell: Place; formula: string }[]): Promise<void> {
  return inWorkbook(async (context) => {
    for (const { cell, formula } of entries) rangeAt(context, cell).formulas = [[formula]];
  });
}

/** Points a name at `target`. An existing name is changed in place: deleting it would break its formulas. */
export function defineName(name: string, target: string): Promise<void> {
  return inWorkbook(async (context) => {
    const item = context.workbook.names.getItemOrNullObject(name);
    await context.sync();
    if (item.isNullObject) context.workbook.names.add(name, `=${target}`);
    else item.formula = `=${target}`;
  });
}

/** Adds a sheet without showing it. Returns its name, which has a number added if the plan's was taken. */
export async function addSheet(plan: SheetPlan): Promise<string> {
  const name = await freeSheetName(plan.name);
  await inWorkbook((context) => {
    const sheet = context.workbook.worksheets.add(name);
    sheet.showGridlines = false;
    plan.columnWidths.forEach((width, i) => {
      sheet.getRange(`${columnLetters(i)}:${columnLetters(i)}`).format.columnWidth = width;
    });
    return lay(context, sheet, plan);
  });
  for (const [defined, range] of Object.entries(plan.names ?? {})) {
    const cells = reference({ sheet: name, ...parseArea(range.replace("#", "")) });
    await defineName(defined, range.endsWith("#") ? `${cells}#` : cells);
  }
  return name;
}

export function goTo(place: Place): Promise<void> {
  return inWorkbook(async (context) => {
    context.workbook.worksheets.getItem(place.sheet).activate();
    rangeAt(context, place).select();
  });
}
