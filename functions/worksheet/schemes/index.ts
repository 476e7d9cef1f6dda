import type { WorksheetFunction } from "../../declaration";

export const schemeFunctions: readonly WorksheetFunction[] = [];
