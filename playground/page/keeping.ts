/** Opens the workbook that the browser keeps, and saves it as it changes. */
import { CommandType, ICommandService, type IWorksheetData } from "@univerjs/core";
import { SetWorksheetActiveOperation } from "@univerjs/sheets";
import { skip } from "rxjs";
import { InputError } from "../../src/failure";
import { EMPTY_WORKBOOK, exampleWorkbook } from "../saved/examples";
import { deserialize, serialize, type SavedWorkbook } from "../saved/format";
import { toSheetData } from "../saved/sheet-data";
import { Store } from "../saved/store";
import { captureWorkbook } from "../saved/workbook";
import { parseRange } from "../spreadsheet/addresses";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { clearNotice, download, element, showNotice } from "./elements";

const SAVE_AFTER_MILLISECONDS = 400;
const TOPIC = "storage";

export interface Opening {
  readonly workbook: SavedWorkbook;
  readonly sheets: IWorksheetData[];
}

/** Does whatever can fail on a damaged workbook, before any of it is shown. */
function prepare(workbook: SavedWorkbook): Opening {
  for (const { range } of workbook.sheets.flatMap(({ colorScales = [] }) => colorScales)) parseRange(range);
  return { workbook, sheets: workbook.sheets.map(toSheetData) };
}

export class Keeper {
  private readonly store = new Store(() => localStorage);
  /** Why the stored workbook could not be opened, while it is still there. */
  private fault: string | null = null;
  private capture: (() => string) | null = null;
  private timer: number | undefined;
  private unsaved = false;

  /** The stored workbook, or the examples where there is none that can be opened. */
  open(): Opening {
    const text = this.store.read();
    if (text === null) return prepare(exampleWorkbook());
    try {
      const opening = prepare(deserialize(text));
      this.store.adopt(text);
      return opening;
    } catch (error) {
      this.fault =
        error instanceof InputError && /^[a-z]/.test(error.message) ? error.message : "it is damaged";
      this.offerChoice();
      return prepare(exampleWorkbook());
    }
  }

  watch(spreadsheet: Spreadsheet): void {
    this.capture = () => serialize(captureWorkbook(spreadsheet));
    spreadsheet.injector.get(ICommandService).onCommandExecuted(({ id, type, params }, options) => {
      const isOurs = (params as { unitId?: string } | undefined)?.unitId === spreadsheet.unitId;
      const isEdit = type === CommandType.MUTATION && !options?.onlyLocal;
      // Looking through the examples is no reason to store them.
      const turnsPage =
        id === SetWorksheetActiveOperation.id && this.fault === null && this.store.read() !== null;
      if (isOurs && (isEdit || turnsPage)) this.saveSoon();
    });
    spreadsheet.settings.pipe(skip(1)).subscribe(() => this.saveSoon());
    addEventListener("pagehide", () => this.save());
    document.addEventListener("visibilitychange", () => this.save());
    this.offerFreshStart();
  }

  private saveSoon(): void {
    this.unsaved = true;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.save(), SAVE_AFTER_MILLISECONDS);
  }

  private save(): void {
    if (!this.unsaved || !this.capture) return;
    const outcome = this.store.save(this.capture());
    this.unsaved = outcome !== "saved";
    if (outcome === "foreign") this.offerChoice();
    else if (outcome === "saved") clearNotice(TOPIC);
    else {
      const cause =
        "The browser's storage is full or turned off, so your latest changes will not outlive this page.";
      showNotice(TOPIC, `${cause} Save large sheets as CSV and delete them.`);
    }
  }

  private offerChoice(): void {
    const replace = (): void => {
      this.store.adopt(this.store.read());
      this.fault = null;
      this.unsaved = true;
      this.save();
    };
    if (this.fault === null) {
      const text =
        "Another tab has saved the workbook since this one opened it. Changes here are not being saved.";
      showNotice(TOPIC, text, { "Open that one": () => location.reload(), "Keep this one": replace });
    } else {
      const text = `The saved workbook can't be opened, because ${this.fault}. It is untouched, and changes here are not being saved.`;
      const keepCopy = (): void =>
        download("strikegrid-workbook.json", this.store.read() ?? "", "application/json");
      showNotice(TOPIC, text, { "Download it": keepCopy, "Replace it with this one": replace });
    }
  }

  private offerFreshStart(): void {
    const dialog = element<HTMLDialogElement>("afresh-dialog");
    element("afresh").onclick = (): void => {
      dialog.returnValue = "";
      dialog.showModal();
    };
    dialog.onclose = (): void => {
      if (dialog.returnValue === "") return;
      this.capture = null;
      this.store.adopt(this.store.read());
      this.store.save(dialog.returnValue === "empty" ? serialize(EMPTY_WORKBOOK) : null);
      location.reload();
    };
  }
}
