import type { WorksheetFunction } from "../../declaration";
import { dupireGrid } from "./dupire-grid";
import { localVol } from "./local-vol";
import { volFit } from "./vol-fit";

export const surfaceFunctions: readonly WorksheetFunction[] = [dupireGrid, localVol, volFit];
