/** The one way into the workbook. Excel's refusals come out as errors that a user can act on. */
import { a1, type Place } from "./address";

/** Excel takes no calls while a cell is being edited. The same call works once the edit ends. */
export class EditingError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  AccessDenied: "The sheet or the workbook is protected. Unprotect it on the Review tab, and try again.",
  InvalidSelection: "Select one block of cells, and try again.",
  ItemNotFound: "The sheet that this refers to has been renamed or deleted. Select the cells again.",
};

export async function inWorkbook<T>(batch: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  try {
    return await Excel.run(batch);
  } catch (error) {
    const code = (error as { code?: string } | null)?.code ?? "";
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
