/** The one way into the workbook. Excel's refusals come out as errors that a user can act on. */
import { a1, type Place } from "./address";

/** Excel takes no calls while a cell is being edited. The same call works once the edit ends. */
export class EditingError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  AccessDenied: "The sheet or the workbook is protected. Unprotect it on the Review tab, and try again.",
  InvalidSelection: "Select one block of cells, and try again.",
  ItemNotFound: "The sheet that this refers to has been renamed or deleted. Select the cells again.",
  UndoNotSupported: "Excel could not make this one step of Undo. Check what was written, and try again.",
};

export function codeOf(error: unknown): string {
  return (error as { code?: string } | null)?.code ?? "";
}

/** Whether Excel can take back what the pane writes. */
export function canUndo(): boolean {
  return Office.context.requirements.isSetSupported("ExcelApi", "1.20");
}

/** One `Excel.run` that is held open, so that all that goes through its context is one step of Undo. */
interface Step {
  readonly context: Promise<Excel.RequestContext>;
  readonly end: () => void;
  readonly ended: Promise<unknown>;
}

let commandIsRunning = false;
/** The running command's step, from its first write on. `joined` is its context, once no reading is under way. */
let step: Step | null = null;
let joined: Excel.RequestContext | null = null;
const readings = new Set<Promise<unknown>>();

function openStep(): Step {
  let open: (context: Excel.RequestContext) => void;
  let end!: () => void;
  const opened = new Promise<Excel.RequestContext>((resolve) => (open = resolve));
  const ending = new Promise<void>((resolve) => (end = resolve));
  const run = Promise.allSettled(readings).then(() =>
    Excel.run({ mergeUndoGroup: true }, (context) => {
      open(context);
      return ending;
    }),
  );
  const ended = Promise.allSettled([run]).then(() => (step = null));
  return { context: Promise.race([opened, run.then(() => opened)]), end, ended };
}

/** Runs a command. It should ask its questions before it writes: an edit made meanwhile could join its step. */
export async function asOneStep<T>(command: () => Promise<T>): Promise<T> {
  commandIsRunning = true;
  try {
    return await command();
  } finally {
    commandIsRunning = false;
    joined = null;
    step?.end();
    await step?.ended;
  }
}

/** Runs what no command asked for, so that it neither shares a step's context nor sees half of its changes. */
export async function betweenSteps<T>(work: () => Promise<T>): Promise<T> {
  while (step) await step.ended;
  const reading = work();
  readings.add(reading);
  return reading.finally(() => readings.delete(reading));
}

type Batch<T> = (context: Excel.RequestContext) => Promise<T>;

async function runIn<T>(context: Excel.RequestContext, batch: Batch<T>): Promise<T> {
  const result = await batch(context);
  await context.sync();
  return result;
}

/** For a batch that writes cells, sheets or names. */
export async function changeWorkbook<T>(batch: Batch<T>): Promise<T> {
  if (commandIsRunning && canUndo()) joined = await (step ??= openStep()).context;
  return inWorkbook(batch);
}

export async function inWorkbook<T>(batch: Batch<T>): Promise<T> {
  try {
    return await (joined ? runIn(joined, batch) : Excel.run(batch));
  } catch (error) {
    const code = codeOf(error);
    if (code === "InvalidOperationInCellEditMode") {
      throw new EditingError("A cell is being edited. Press Enter or Esc in the sheet, and try again.");
    }
    throw code in REASONS ? new Error(REASONS[code], { cause: error }) : error;
  }
}

export function rangeAt(context: Excel.RequestContext, place: Place): Excel.Range {
  return context.workbook.worksheets.getItem(place.sheet).getRange(a1(place));
}

export interface Listeners {
  /** Cells were edited or recalculated. */
  readonly onCells: () => void;
  readonly onSelection: () => void;
}

/** Listens for as long as the page lives. */
export function listen({ onCells, onSelection }: Listeners): Promise<void> {
  return inWorkbook(async ({ workbook }) => {
    workbook.worksheets.onChanged.add(async () => onCells());
    workbook.worksheets.onCalculated.add(async () => onCells());
    workbook.onSelectionChanged.add(async () => onSelection());
  });
}
