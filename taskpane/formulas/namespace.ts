/** A deployment may put a namespace before every function's name. The pane's formulas are written without it. */
import { functionNamespace } from "../../functions/addin/namespace";
import type { WorksheetFunction } from "../../functions/worksheet/common/declaration";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { callText, editCalls } from "./calls";

function prefixed(name: string): string {
  const namespace = functionNamespace();
  return namespace ? `${namespace}.${name}` : name;
}

/** The function that a name in one of the workbook's formulas calls, if it is ours. */
export function declarationOf(called: string): WorksheetFunction | undefined {
  return WORKSHEET_FUNCTIONS.find(({ name }) => prefixed(name).toUpperCase() === called.toUpperCase());
}

/** One of the pane's formulas, as this deployment needs it. */
export function qualified(formula: string): string {
  return editCalls(formula, (called, args) =>
    callText(WORKSHEET_FUNCTIONS.some(({ name }) => name === called) ? prefixed(called) : called, args),
  );
}
