/** Drives the built playground in a browser. An address may name its sheet, as in "'My sheet'!A1:B2". */
import type { BrowserContextOptions, Frame, Page } from "playwright-core";
import { ERRORS } from "../../playground/office/quirks";
import type { Site } from "./browser";

export type Entry = number | string | boolean;

export interface PlaygroundOptions extends Pick<BrowserContextOptions, "colorScheme" | "viewport"> {
  /** In pixels. It is 400 to start with. */
  readonly paneWidth?: number;
  /** Starts on one blank sheet, "Sheet1", with no names. It is quicker than the examples. */
  readonly empty?: boolean;
  /** The text that the browser holds as its saved workbook. */
  readonly saved?: string;
  /** As the playground's address takes them. The default is the variable STRIKEGRID_QUIRKS. */
  readonly quirks?: string;
}

const EMPTY =
  '{"format":"strikegrid-workbook","version":1,"sheets":[{"name":"Sheet1","rows":[]}],"names":{}}';
const PATIENCE = 120_000;

function split(reference: string): [sheet: string | null, address: string] {
  const at = reference.lastIndexOf("!");
  if (at < 0) return [null, reference];
  return [reference.slice(0, at).replace(/^'|'$/g, "").replaceAll("''", "'"), reference.slice(at + 1)];
}

function inEnglish(rows: Entry[][]): Entry[][] {
  const english = new Map<Entry, string>(Object.entries(ERRORS).map(([code, german]) => [german, code]));
  return rows.map((row) => row.map((cell) => english.get(cell) ?? cell));
}

export class Playground {
  private clicks = 0;

  /** Uncaught exceptions, in the playground or the add-in. */
  readonly errors: string[] = [];

  constructor(readonly page: Page) {
    page.on("pageerror", (error) => this.errors.push(error.stack ?? error.message));
  }

  /** The add-in's page. It is another frame after a reload. */
  get pane(): Frame {
    return this.page.mainFrame().childFrames()[0];
  }

  /** Waits until the grid is drawn and the add-in has loaded. */
  async ready(): Promise<void> {
    await this.page.waitForFunction(() => window.spreadsheet);
    await this.page.locator("#grid canvas[id^=univer-sheet-main-canvas]").waitFor();
    await this.page.locator("#activity", { hasText: /./ }).waitFor();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.ready();
  }

  close(): Promise<void> {
    return this.page.context().close();
  }

  /** Waits until no cell is being calculated. */
  settled(): Promise<void> {
    return this.page.evaluate(() => window.spreadsheet!.calculation.settled());
  }

  /** Enters cells as if typed: "=…" is a formula, and a leading apostrophe keeps text as text. */
  async set(reference: string, rows: Entry | readonly (readonly Entry[])[]): Promise<void> {
    await this.onRange(reference, "set", Array.isArray(rows) ? rows : [[rows]]);
  }

  /** Shows the range's sheet, and selects the range. */
  async select(reference: string): Promise<void> {
    await this.onRange(reference, "select");
  }

  /** Starts to edit a cell with the keyboard, and leaves it being edited. */
  async startTyping(reference: string, text: string): Promise<void> {
    await this.focusCell(reference);
    await this.page.keyboard.type(text[0]);
    if (text.length > 1) await this.page.keyboard.insertText(text.slice(1));
  }

  /** Types into a cell with the keyboard, and presses Enter. */
  async type(reference: string, text: string): Promise<void> {
    await this.startTyping(reference, text);
    await this.page.keyboard.press("Enter");
    await this.page.waitForFunction(() => !window.spreadsheet!.isEditing());
  }

  /** Gives the keyboard to the grid, with this cell selected. */
  async focusCell(reference: string): Promise<void> {
    // Two clicks on one point within half a second would start to edit its cell.
    const x = 70 + 10 * (this.clicks++ % 3);
    await this.page.locator("#grid canvas[id^=univer-sheet-main-canvas]").click({ position: { x, y: 32 } });
    await this.select(reference);
  }

  /** The values once calculation has settled, as Excel gives them: "" for a blank, "#N/A" for an error. */
  async values(reference: string): Promise<Entry[][]> {
    await this.settled();
    return inEnglish(await this.onRange(reference, "values"));
  }

  async value(reference: string): Promise<Entry> {
    return (await this.values(reference))[0][0];
  }

  formulas(reference: string): Promise<Entry[][]> {
    return this.onRange(reference, "formulas");
  }

  numberFormats(reference: string): Promise<string[][]> {
    return this.onRange(reference, "numberFormat");
  }

  /** All that the formula in a cell spills, once calculation has settled. */
  async spill(reference: string): Promise<Entry[][]> {
    await this.settled();
    return inEnglish(await this.onRange(reference, "spill"));
  }

  async protect(sheet: string): Promise<void> {
    await this.onRange(`'${sheet}'!A1`, "protect");
  }

  sheetNames(): Promise<string[]> {
    return this.page.evaluate(() => window.spreadsheet!.workbook.getSheets().map((sheet) => sheet.getName()));
  }

  activeSheet(): Promise<string> {
    return this.page.evaluate(() => window.spreadsheet!.workbook.getActiveSheet().getName());
  }

  /** Each defined name with its formula. */
  names(): Promise<Record<string, string>> {
    return this.page.evaluate(() => window.spreadsheet!.names());
  }

  /** Every error in the workbook once calculation has settled, each with its place and its message. */
  async errorCells(): Promise<string[]> {
    await this.settled();
    return this.page.evaluate(() => {
      const spreadsheet = window.spreadsheet!;
      return spreadsheet.workbook.getSheets().flatMap((sheet) => {
        const used = spreadsheet.usedRange(sheet);
        const rows = used ? spreadsheet.values(sheet, { ...used, startRow: 0, startColumn: 0 }) : [];
        return rows.flatMap((row, r) =>
          row.flatMap((cell, c) =>
            cell && typeof cell === "object"
              ? [`${sheet.getName()} R${r + 1}C${c + 1} ${cell.code} ${cell.message}`]
              : [],
          ),
        );
      });
    });
  }

  async setPaneWidth(pixels: number): Promise<void> {
    await this.page.locator("#pane").evaluate((pane, width) => (pane.style.width = width), `${pixels}px`);
  }

  /** Works through the same `Excel.run` as the pane. */
  private onRange<T>(reference: string, action: string, rows: unknown[][] = []): Promise<T> {
    return this.pane.evaluate(
      ([[sheetName, address], action, rows]) =>
        Excel.run(async (context) => {
          const { worksheets } = context.workbook;
          const sheet = sheetName === null ? worksheets.getActiveWorksheet() : worksheets.getItem(sheetName);
          let range = sheet.getRange(address);
          if (action === "select") return range.select();
          if (action === "protect") return sheet.protection.protect();
          if (action === "set") return void (range.formulas = rows);
          if (action === "spill") range = range.getSpillingToRangeOrNullObject();
          const property = (action === "spill" ? "values" : action) as "values";
          range.load(property);
          await context.sync();
          return range[property];
        }),
      [split(reference), action, rows] as const,
    ) as Promise<T>;
  }
}

/** Opens the playground in a browser context of its own, so with a storage of its own. */
export async function openPlayground(site: Site, options: PlaygroundOptions = {}): Promise<Playground> {
  const {
    paneWidth,
    empty,
    saved = empty ? EMPTY : undefined,
    quirks = process.env.STRIKEGRID_QUIRKS,
    ...contextOptions
  } = options;
  const localStorage = saved === undefined ? [] : [{ name: "strikegrid.workbook", value: saved }];
  const context = await site.browser.newContext({
    viewport: { width: 1440, height: 900 },
    ...contextOptions,
    storageState: { cookies: [], origins: [{ origin: new URL(site.url).origin, localStorage }] },
  });
  context.setDefaultTimeout(PATIENCE);
  const playground = new Playground(await context.newPage());
  await playground.page.goto(quirks ? `${site.url}?quirks=${quirks}` : site.url);
  await playground.ready();
  if (paneWidth) await playground.setPaneWidth(paneWidth);
  return playground;
}
