import type { WorksheetFunction } from "../../declaration";

export const chainFunctions: readonly WorksheetFunction[] = [];
