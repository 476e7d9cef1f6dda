/** `Excel.run`, and the part of the workbook's object model that the pane uses. */
import { isReferenceStringWithEffectiveColumn } from "@univerjs/engine-formula";
import type { IRange, Worksheet as Sheet } from "@univerjs/core";
import { ToggleGridlinesMutation } from "@univerjs/sheets";
import { debounceTime, Subject, type Observable } from "rxjs";
import { toSheetData } from "../saved/sheet-data";
import { parseRange, splitReference } from "../spreadsheet/addresses";
import { activate, onSelectionChanged, selectedRanges } from "../spreadsheet/selection";
import { Batch, ClientObject, type Host } from "./client-object";
import { Range, type Area } from "./range";

/** Excel gathers events for a moment before it sends them. */
const EVENT_MILLISECONDS = 30;

const SHEET_NAME = /^(?!')[^\\/?*:[\]]{1,31}(?<!')$/;
const DEFINED_NAME = /^[\p{L}_][\p{L}\p{N}_.]*$/u;

function rangeOf(batch: Batch, address: string): IRange {
  try {
    return parseRange(address);
  } catch (error) {
    return batch.fail("InvalidArgument", (error as Error).message);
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

class NamedItem extends ClientObject<string> {
  constructor(batch: Batch, find: () => string | null) {
    super(batch, find, { formula: (name, { spreadsheet }) => spreadsheet.names()[name] });
    Object.seal(this);
  }

  get formula(): unknown {
    return this.read("formula");
  }

  set formula(formula: string) {
    this.act((name) => this.spreadsheet.defineName(name, formula));
  }

  getRangeOrNullObject(): Range {
    return new Range(
      this.batch,
      this.derive((name) => this.areaOf(name)),
    );
  }

  private areaOf(name: string): Area | null {
    const parts = splitReference(this.spreadsheet.names()[name].slice(1));
    const sheet = parts && this.spreadsheet.sheetNamed(parts.sheetName);
    return sheet && { sheet, range: rangeOf(this.batch, parts.address) };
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
    if (!SHEET_NAME.test(name)) batch.fail("InvalidArgument", `"${name}" can't be the name of a sheet.`);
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

function namesOf(batch: Batch): object {
  const { spreadsheet } = batch.host;
  const find = (name: string): string | null =>
    Object.keys(spreadsheet.names()).find((known) => known.toLowerCase() === name.toLowerCase()) ?? null;
  const add = (name: string, formula: string): string => {
    const isSound = DEFINED_NAME.test(name) && !isReferenceStringWithEffectiveColumn(name);
    if (!isSound || typeof formula !== "string")
      batch.fail("InvalidArgument", `"${name}" can't be defined so.`);
    if (find(name)) batch.fail("ItemAlreadyExists", `There is already a name "${name}".`);
    spreadsheet.defineName(name, formula);
    return name;
  };
  return {
    add: (name: string, formula: string) => new NamedItem(batch, () => add(name, formula)),
    getItemOrNullObject: (name: string) => new NamedItem(batch, () => find(name)),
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
    worksheets: worksheetsOf(batch),
    names: namesOf(batch),
    getSelectedRange: () => new Range(batch, selected),
    onSelectionChanged: eventOf(batch, selectionChanged),
  };
}

export function createExcel(host: Host): Pick<typeof Excel, "run"> {
  const selectionChanged = new Subject<void>();
  onSelectionChanged(host.spreadsheet, () => selectionChanged.next());
  async function run(work: (context: object) => Promise<unknown>): Promise<unknown> {
    const batch = new Batch(host);
    const result = await work({ workbook: workbookOf(batch, selectionChanged), sync: () => batch.sync() });
    if (!batch.isEmpty) await batch.sync();
    return result;
  }
  return { run: run as typeof Excel.run };
}
