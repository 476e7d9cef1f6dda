import type { WorksheetFunction } from "../../declaration";
import { FDCONVERGE } from "./fdconverge";

export const schemeFunctions: readonly WorksheetFunction[] = [FDCONVERGE];
