import type { WorksheetFunction } from "../common/declaration";
import { dupireGrid } from "../dupiregrid";
import { localVol } from "../localvol";
import { volFit } from "../volfit";

export const surfaceFunctions: readonly WorksheetFunction[] = [dupireGrid, localVol, volFit];
