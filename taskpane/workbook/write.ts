/** Writes layouts, sheets and names to the workbook. Nothing here asks first: that is for the callers. */
import { qualified } from "../formulas/namespace";
import { a1, bandsOf, columnLetters, parseArea, type Place, reference, within } from "./address";
import { type Content, isFormula, type Layout, type Patch, type SheetPlan, type Style } from "./layout";
import { freeSheetName } from "./read";
import { changeWorkbook, inWorkbook, rangeAt } from "./session";

/** Excel on the web takes requests of up to 5 MB, and a character can be six bytes in one. */
const CHARACTERS_PER_REQUEST = 600_000;
/** What one call to Excel adds to a request, apart from its data. */
const CALL_CHARACTERS = 200;
const FORMATS_PER_CALL = 10_000;

/** Sends what is queued whenever more would make the request too large. */
class Requests {
  private characters = 0;

  constructor(private readonly context: Excel.RequestContext) {}

  /** Call it before queueing that much. */
  async makeRoom(characters: number): Promise<void> {
    if (this.characters > 0 && this.characters + characters > CHARACTERS_PER_REQUEST) {
      await this.context.sync();
      this.characters = 0;
    }
    this.characters += characters + CALL_CHARACTERS;
  }
}

/** What to enter in a cell so that it holds `content`. An apostrophe stops Excel from interpreting text. */
export function entry(content: Content): number | string {
  if (content === null || content === "") return "";
  if (typeof content === "number") return content;
  if (isFormula(content)) return qualified(content.formula);
  const plainWords = /^[a-z][a-z -]*$/i.test(content) && !/^(true|false) *$/i.test(content);
  return plainWords ? content : `'${content}`;
}

async function fill(requests: Requests, sheet: Excel.Worksheet, patch: Patch): Promise<void> {
  const width = patch.rows.reduce((most, row) => Math.max(most, row.length), 1);
  const rows = patch.rows.map((row) => Array.from({ length: width }, (_, i) => entry(row[i] ?? null)));
  const sizes = rows.map((row) => JSON.stringify(row).length);
  for (let first = 0, next = 0; first < rows.length; first = next) {
    let size = sizes[next++];
    while (next < rows.length && size + sizes[next] <= CHARACTERS_PER_REQUEST) size += sizes[next++];
    await requests.makeRoom(size);
    const band = within(parseArea(patch.at), first, 0, next - first, width);
    sheet.getRange(a1(band)).formulas = rows.slice(first, next);
  }
}

async function paint(requests: Requests, sheet: Excel.Worksheet, style: Style): Promise<void> {
  await requests.makeRoom(CALL_CHARACTERS * Object.keys(style).length);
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
  const { numberFormat } = style;
  if (!numberFormat) return;
  for (const band of bandsOf(parseArea(style.range), FORMATS_PER_CALL)) {
    const formats = Array.from({ length: band.height }, () => Array(band.width).fill(numberFormat));
    await requests.makeRoom(JSON.stringify(formats).length);
    sheet.getRange(a1(band)).numberFormat = formats;
  }
}

async function lay(context: Excel.RequestContext, sheet: Excel.Worksheet, layout: Layout): Promise<void> {
  const requests = new Requests(context);
  for (const style of layout.styles) await paint(requests, sheet, style);
  for (const patch of layout.patches) await fill(requests, sheet, patch);
  for (const { range, low, high } of layout.colorScales ?? []) {
    sheet.getRange(range).conditionalFormats.add("ColorScale").colorScale.criteria = {
      minimum: { type: "LowestValue", color: low },
      maximum: { type: "HighestValue", color: high },
    };
  }
}

/** Lays cells over those of a sheet. */
export function writeLayout(sheet: string, layout: Layout): Promise<void> {
  return changeWorkbook((context) => lay(context, context.workbook.worksheets.getItem(sheet), layout));
}

/** Empties `place`, formats included, and lays cells in it. */
export function replaceCells(place: Place, layout: Layout): Promise<void> {
  return changeWorkbook((context) => {
    rangeAt(context, place).clear();
    return lay(context, context.workbook.worksheets.getItem(place.sheet), layout);
  });
}

/** Enters a user's own formulas, exactly as given. */
export function enterFormulas(entries: readonly { cell: Place; formula: string }[]): Promise<void> {
  return changeWorkbook(async (context) => {
    const requests = new Requests(context);
    for (const { cell, formula } of entries) {
      await requests.makeRoom(formula.length);
      rangeAt(context, cell).formulas = [[formula]];
    }
  });
}

/** Points a name at `target`. An existing name is changed in place: deleting it would break its formulas. */
export function defineName(name: string, target: string): Promise<void> {
  return changeWorkbook(async (context) => {
    const item = context.workbook.names.getItemOrNullObject(name);
    await context.sync();
    if (item.isNullObject) context.workbook.names.add(name, `=${target}`);
    else item.formula = `=${target}`;
  });
}

/** Adds a sheet without showing it. Returns its name, which has a number added if the plan's was taken. */
export async function addSheet(plan: SheetPlan): Promise<string> {
  const name = await freeSheetName(plan.name);
  await changeWorkbook((context) => {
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

/** Keeps text in the workbook, out of sight. It joins a step of Undo that is open, and starts none. */
export function writeHidden(key: string, text: string): Promise<void> {
  return inWorkbook(async ({ workbook }) => void workbook.settings.add(key, text));
}

export function goTo(place: Place): Promise<void> {
  return inWorkbook(async (context) => {
    context.workbook.worksheets.getItem(place.sheet).activate();
    rangeAt(context, place).select();
  });
}
