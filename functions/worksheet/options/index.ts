import type { WorksheetFunction } from "../../declaration";

export const optionFunctions: readonly WorksheetFunction[] = [];
