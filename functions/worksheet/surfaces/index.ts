import type { WorksheetFunction } from "../../declaration";

export const surfaceFunctions: readonly WorksheetFunction[] = [];
