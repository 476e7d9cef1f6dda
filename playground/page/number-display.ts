/** A number too long for its column loses decimals, as in Excel. Univer would show a price as 7.85E+00. */
import { isDefaultFormat, type ICellData, type IStyleData } from "@univerjs/core";
import { SpreadsheetSkeleton } from "@univerjs/preset-sheets-core";

/** Smaller numbers keep more of their digits with an exponent. */
const SMALLEST_ROUNDED = 1e-4;
const MOST_DECIMALS = 9;

interface Drawn {
  readonly cellData?: ICellData;
  displayText?: string;
}

interface SkeletonInternals {
  /** Leaves `displayText` as it is if it fits. */
  _applyNumberDisplay(row: number, column: number, drawn: Drawn, style: IStyleData): void;
}

function shorterTexts(value: number): string[] {
  const decimals = Array.from({ length: MOST_DECIMALS + 1 }, (_, dropped) => MOST_DECIMALS - dropped);
  return decimals.map((count) => String(Number(value.toFixed(count)))).filter((text) => text !== "0");
}

export function roundNumbersToFit(): void {
  const skeleton = SpreadsheetSkeleton.prototype as unknown as SkeletonInternals;
  const fit = skeleton._applyNumberDisplay;
  skeleton._applyNumberDisplay = function (row, column, drawn, style): void {
    fit.call(this, row, column, drawn, style);
    const value = Number(drawn.cellData?.v);
    const wasCut = isDefaultFormat(style.n?.pattern) && /^-?[\d.]+E[+-]\d+$/.test(drawn.displayText ?? "");
    if (!wasCut || !(Math.abs(value) >= SMALLEST_ROUNDED)) return;
    for (const displayText of shorterTexts(value)) {
      const trial = { ...drawn, displayText };
      fit.call(this, row, column, trial, style);
      if (trial.displayText !== displayText) continue;
      drawn.displayText = displayText;
      return;
    }
  };
}
