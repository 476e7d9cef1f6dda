/** The Grid tab's DUPIREGRID: as a preview, and as a block in a sheet. */
import type { Heat } from "../charts/heat-map";
import { call as callText } from "../formulas/calls";
import type { Call } from "../hooks/use-calculation";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { coverageOf, pastTheQuotes } from "../market/cautions";
import type { Caution } from "../parts/cautions";
import { marketCautions } from "../price/cautions";
import { SETTINGS_NAME } from "../stored/names";
import { firstFailure, matrix, numbers } from "../tables";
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
  readonly cautions: readonly Caution[];
  /** Why the first of the empty cells has no value. */
  readonly failure?: string;
}

/** Each entry of an axis that was given as text, such as 3M or 90%, which the function turns into a number. */
function typedLabels(form: Form, key: FieldKey, count: number): (string | undefined)[] {
  const cells = form.block(key)?.flat() ?? [];
  if (cells.length !== count || cells[0] === "grid") return [];
  return cells.map((cell) => (typeof cell === "string" ? cell : undefined));
}

export async function calculateGrid(form: Form, call: Call): Promise<GridPreview> {
  const output = String(form.cell("output"));
  const leading = LEADING.map((key) => form.block(key));
  const table = await call("DUPIREGRID", ...leading, form.settings, output, form.block("dividends"));
  const { down, across, values } = matrix(table);
  const coverage = coverageOf(form);
  return {
    ...OUTPUTS[output],
    cautions: [...marketCautions(form), ...pastTheQuotes(coverage, Math.max(...numbers(across)))],
    expiries: across.map(Number),
    levels: down.map(Number),
    values,
    labels: {
      levels: typedLabels(form, "strikes", down.length),
      expiries: typedLabels(form, "expiries", across.length),
    },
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
  // The function heads its columns in years, so the expiries as they were typed go in the row above.
  const heads = within(table, -1, 1, 1, preview.expiries.length);
  const isHeaded = !form.input("expiries")?.link && preview.labels?.expiries.some(Boolean);
  const typed = isHeaded
    ? [{ at: a1(within(heads, 0, 0)), rows: [[formula(leading[LEADING.indexOf("expiries")])]] }]
    : [];
  const inYears = look.note(a1(within(heads, 1, 0, 1, heads.width)));
  return {
    patches: [block.patch, ...typed, { at: a1(within(table, 0, 0)), rows: [[grid]] }],
    styles: [
      ...block.styles,
      ...look.gridStyles(a1(table), preview.numberFormat),
      look.format(a1(within(table, 1, 0, table.height - 1)), look.LEVEL),
      ...(isHeaded ? [look.header(a1(within(table, -1, 0, 1, table.width))), inYears] : []),
    ],
    colorScales: [look.shade(look.bodyOf(a1(table)))],
    height: block.height + 1 + table.height,
    width: Math.max(block.width, table.width),
    sources: [...block.sources, SETTINGS_NAME],
  };
}
