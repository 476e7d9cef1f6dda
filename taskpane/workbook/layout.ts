/** What the pane puts in a workbook, as plain data. Every address is A1 text with no sheet in it. */

/** A formula in English syntax, with its "=". It spills from its own cell. */
export interface Formula {
  readonly formula: string;
}

/** A string is always text, whatever it looks like. null leaves the cell empty. */
export type Content = number | string | Formula | null;

/** Rows of cells from the top-left cell `at`. The rows may differ in length. */
export interface Patch {
  readonly at: string;
  readonly rows: readonly (readonly Content[])[];
}

/** Colours are "#rrggbb". Where two styles set the same property of a cell, the later one wins. */
export interface Style {
  readonly range: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
  /** In points. */
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "Left" | "Center" | "Right";
  readonly numberFormat?: string;
  /** The colour of a thin line under the range's last row. */
  readonly rule?: string;
}

/** Shades a range from its lowest value to its highest. */
export interface ColorScale {
  readonly range: string;
  readonly low: string;
  readonly high: string;
}

export interface Layout {
  readonly patches: readonly Patch[];
  readonly styles: readonly Style[];
  readonly colorScales?: readonly ColorScale[];
}

/** A whole new sheet. It is shown without gridlines. */
export interface SheetPlan extends Layout {
  readonly name: string;
  /** In points, from column A on. */
  readonly columnWidths: readonly number[];
  /** Workbook names to define, each with its range on this sheet, or a spill such as "D5#". */
  readonly names?: Readonly<Record<string, string>>;
}

export function isFormula(content: Content): content is Formula {
  return typeof content === "object" && content !== null;
}

export function formula(text: string): Formula {
  return { formula: `=${text}` };
}
