/** The Grid tab's DUPIREGRID: as a preview, and as a block in a sheet. */
import type { Heat } from "../charts/heat-map";
import { call as callText } from "../formulas/calls";
import type { Call } from "../hooks/use-calculation";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { SETTINGS_NAME } from "../stored/names";
import { firstFailure, matrix } from "../tables";
import { a1, type Area, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { formula } from "../workbook/layout";
import type { Insertion } from "../workbook/selection";

export const OUTPUTS: Readonly<Record<string, { label: string; numberFormat: string }>> = {
  call: { label: "Call prices", numberFormat: look.PRICE },
  put: { label: "Put prices", numberFormat: look.PRICE },
  implied: { label: "Implied vols", numberFormat: look.PERCENT },
  local: { label: "Local vols", numberFormat: look.PERCENT },
  density: { label: "Density", numberFormat: "0.000000" },
  probability: { label: "Probabilities", numberFormat: look.PERCENT },
};

const LEADING: readonly FieldKey[] = ["spot", "strikes", "expiries", "rate", "vol", "yield"];
export const GRID_FIELDS: readonly FieldKey[] = [...LEADING, "output", "dividends"];

export interface GridPreview extends Heat {
  readonly label: string;
  readonly numberFormat: string;
  /** Why the first of the empty cells has no value. */
  readonly failure?: string;
}

export async function calculateGrid(form: Form, call: Call): Promise<GridPreview> {
  const output = String(form.cell("output"));
  const leading = LEADING.map((key) => form.block(key));
  const table = await call("DUPIREGRID", ...leading, form.settings, output, form.block("dividends"));
  const { down, across, values } = matrix(table);
  return {
    ...OUTPUTS[output],
    expiries: across.map(Number),
    levels: down.map(Number),
    values,
    percent: OUTPUTS[output].numberFormat === look.PERCENT,
    failure: firstFailure(table),
  };
}

/** The inputs, each beside its label, and under them the shaded table. */
export function gridInsertion(form: Form, preview: GridPreview, corner: Area): Insertion {
  const block = new InputBlock(form, a1(corner));
  const leading = LEADING.map((key) => block.add(key));
  const grid = formula(
    callText("DUPIREGRID", [...leading, SETTINGS_NAME, block.add("output"), block.add("dividends")]),
  );
  const table = within(corner, block.height + 1, 0, preview.levels.length + 1, preview.expiries.length + 1);
  return {
    patches: [block.patch, { at: a1(within(table, 0, 0)), rows: [[grid]] }],
    styles: [...block.styles, ...look.gridStyles(a1(table), preview.numberFormat)],
    colorScales: [look.shade(look.bodyOf(a1(table)))],
    height: block.height + 1 + table.height,
    width: Math.max(block.width, table.width),
    sources: [...block.sources, SETTINGS_NAME],
  };
}
