/** `Excel.run`, and the part of the workbook's object model that the pane uses. */
import type { Worksheet as Sheet } from "@univerjs/core";
import { ToggleGridlinesMutation } from "@univerjs/sheets";
import { debounceTime, Subject, type Observable } from "rxjs";
import { toSheetData } from "../saved/sheet-data";
import { activate, onSelectionChanged, selectedRanges } from "../spreadsheet/selection";
import { Batch, ClientObject, type Host } from "./client-object";
import { rangeOf } from "./entries";
import { namesOf, settingsOf } from "./names";
import { Range, type Area } from "./range";

/** Excel gathers events for a moment before it sends them. */
const EVENT_MILLISECONDS = 30;

const SHEET_NAME = /^[^\\/?*:[\]]{1,31}$/;

class Application extends ClientObject<Host> {
  constructor(batch: Batch) {
    super(batch, () => batch.host, {
      calculationMode: ({ quirks }) => (quirks.has("manual") ? "Manual" : "Automatic"),
    });
  }

  get calculationMode(): unknown {
    return this.read("calculationMode");
  }
}

class Protection extends ClientObject<Sheet> {
  constructor(batch: Batch, find: () => Sheet | null) {
    super(batch, find, { protected: (sheet, { protectedSheets }) => protectedSheets.has(sheet) });
  }

  get protected(): unknown {
    return this.read("protected");
  }

  protect(): void {
    this.act((sheet) => this.batch.host.protectedSheets.add(sheet));
  }
}

class Worksheet extends ClientObject<Sheet> {
  readonly protection: Protection;

  constructor(batch: Batch, find: () => Sheet | null) {
    super(batch, find, { name: (sheet) => sheet.getName() });
    this.protection = new Protection(
      batch,
      this.derive((sheet) => sheet),
    );
    Object.seal(this);
  }

  get name(): unknown {
    return this.read("name");
  }

  set showGridlines(shown: boolean) {
    this.act((sheet) =>
      this.spreadsheet.run(ToggleGridlinesMutation, { showGridlines: Number(shown) }, sheet),
    );
  }

  activate(): void {
    this.act((sheet) => activate(this.spreadsheet, sheet));
  }

  getRange(address: string): Range {
    return new Range(
      this.batch,
      this.derive((sheet) => ({ sheet, range: rangeOf(this.batch, address) })),
    );
  }
}

function eventOf(batch: Batch, source: Observable<void>): object {
  return {
    add: (handler: (args: object) => unknown): void =>
      batch.enqueue(() => source.pipe(debounceTime(EVENT_MILLISECONDS)).subscribe(() => handler({}))),
  };
}

function worksheetsOf(batch: Batch): object {
  const { spreadsheet } = batch.host;
  const add = (name: string): Sheet => {
    if (!SHEET_NAME.test(name) || /^'|'$/.test(name))
      batch.fail("InvalidArgument", `"${name}" can't be the name of a sheet.`);
    if (spreadsheet.sheetNamed(name)) batch.fail("ItemAlreadyExists", `There is already a sheet "${name}".`);
    return spreadsheet.addSheet(toSheetData({ name, rows: [] }));
  };
  const get = (name: string): Sheet =>
    spreadsheet.sheetNamed(name) ?? batch.fail("ItemNotFound", `There is no sheet "${name}".`);
  return {
    add: (name: string) => new Worksheet(batch, () => add(name)),
    getItem: (name: string) => new Worksheet(batch, () => get(name)),
    getItemOrNullObject: (name: string) => new Worksheet(batch, () => spreadsheet.sheetNamed(name)),
    getActiveWorksheet: () => new Worksheet(batch, () => spreadsheet.workbook.getActiveSheet()),
    onChanged: eventOf(batch, spreadsheet.calculation.edited),
    onCalculated: eventOf(batch, spreadsheet.calculation.passed),
  };
}

function workbookOf(batch: Batch, selectionChanged: Observable<void>): object {
  const { spreadsheet } = batch.host;
  const selected = (): Area => {
    const [range, ...others] = selectedRanges(spreadsheet);
    if (others.length > 0) batch.fail("InvalidSelection", "Several areas are selected.");
    return { sheet: spreadsheet.workbook.getActiveSheet(), range };
  };
  return {
    get application(): Application {
      return new Application(batch);
    },
    worksheets: worksheetsOf(batch),
    names: namesOf(batch),
    settings: settingsOf(batch),
    functions: { error_Type: (cell: Range) => cell.errorType() },
    getSelectedRange: () => new Range(batch, selected),
    onSelectionChanged: eventOf(batch, selectionChanged),
  };
}

type Work = (context: object) => Promise<unknown>;

export function createExcel(host: Host): Pick<typeof Excel, "run"> {
  const selectionChanged = new Subject<void>();
  onSelectionChanged(host.spreadsheet, () => selectionChanged.next());
  async function run(first: Work | Excel.RunOptions, second?: Work): Promise<unknown> {
    const [options, work] = typeof first === "function" ? [{}, first] : [first, second!];
    const batch = new Batch(host, options.mergeUndoGroup ?? false);
    if ("mergeUndoGroup" in options && host.quirks.has("excelapi-1.12"))
      batch.fail("ApiNotFound", "mergeUndoGroup needs ExcelApi 1.20.");
    try {
      const result = await work({ workbook: workbookOf(batch, selectionChanged), sync: () => batch.sync() });
      if (!batch.isEmpty) await batch.sync();
      return result;
    } finally {
      batch.endStep();
    }
  }
  return { run: run as typeof Excel.run };
}
