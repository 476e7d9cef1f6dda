import type { WorksheetFunction } from "../common/declaration";
import { FDCONVERGE } from "../fdconverge";

export const schemeFunctions: readonly WorksheetFunction[] = [FDCONVERGE];
