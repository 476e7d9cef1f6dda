/** A sheet here is small and grows on demand. To a formula it is as large as one of Excel's. */
import type { Injector } from "@univerjs/core";
import { BaseReferenceObject, IFunctionService } from "@univerjs/engine-formula";

export const MOST_ROWS = 1_048_576;
export const MOST_COLUMNS = 16_384;

export function hideSheetEdges(injector: Injector): void {
  BaseReferenceObject.prototype.isExceedRange = function (this: BaseReferenceObject): boolean {
    const { startRow, startColumn, endRow, endColumn } = this.getRangePosition();
    return startRow < 0 || startColumn < 0 || endRow >= MOST_ROWS || endColumn >= MOST_COLUMNS;
  };
  // SEQUENCE and its kind refuse to be larger than the sheet that they are told of.
  for (const executor of injector.get(IFunctionService).getExecutors().values()) {
    if (!executor.needsSheetRowColumnCount) continue;
    executor.setSheetRowColumnCount(MOST_ROWS, MOST_COLUMNS);
    executor.needsSheetRowColumnCount = false;
  }
}
