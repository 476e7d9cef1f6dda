/** The sheets that save a fit. Every step from the data to FD_Vol is a live formula. */
import { type Block, isErrorCell } from "../../functions/cells/values";
import { call } from "../formulas/calls";
import type { Form } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { SETTINGS_NAME, VOL_NAME } from "../stored/names";
import { a1, type Area, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { type Content, formula, type Patch, type SheetPlan, type Style } from "../workbook/layout";
import type { Surface } from "./preview";
import { CHAIN_TERMS } from "./sources";

const TEXT = "General";
const YEARS = "0.000";
const LEVEL = "#,##0.00";
const { PERCENT } = look;

/** A file's cells as they are, from A1. */
export function fileSheet(rows: Block): SheetPlan {
  const contentOf = (cell: Block[number][number]): Content =>
    isErrorCell(cell) ? cell.code : typeof cell === "boolean" ? String(cell) : (cell ?? null);
  return {
    name: "Quotes",
    columnWidths: [],
    styles: [],
    patches: [{ at: "A1", rows: rows.map((row) => row.map(contentOf)) }],
  };
}

/** Lays tables side by side, each under a title, with an empty column between them. */
class TableRow {
  readonly patches: Patch[] = [];
  readonly styles: Style[] = [];
  column = 3;

  /** `formats` has one for each column. Returns the table's cells. */
  add(title: string, text: string, height: number, formats: readonly string[]): Area {
    const table = { row: 4, column: this.column, height, width: formats.length };
    this.column += table.width + 1;
    this.patches.push({ at: a1(within(table, -1, 0)), rows: [[title], [formula(text)]] });
    this.styles.push(
      look.section(a1(within(table, -1, 0, 1, table.width))),
      look.header(a1(within(table, 0, 0, 1, table.width))),
      ...formats.flatMap((format, i) =>
        format === TEXT ? look.right(a1(within(table, 1, i, height - 1, 1))) : [],
      ),
      ...formats.map((format, i) => look.format(a1(within(table, 1, i, height - 1, 1)), format)),
    );
    return table;
  }
}

const spillOf = (table: Area): string => `${a1(within(table, 0, 0), "$")}#`;

/** `data` refers to the quotes or the chain. The local-vol table comes last, because its width can change. */
export function fitSheet(form: Form, data: string, { sizes = {}, smiles }: Surface): SheetPlan {
  const inputs = new InputBlock(form, "A5");
  const tables = new TableRow();
  const given = [inputs.add("quotesSpot"), inputs.add("quotesRate")];
  let quotes = data;
  let market = [...given, inputs.add("quotesYield"), SETTINGS_NAME];
  if (form.cell("quotesKind") === "chain") {
    const chain = call("OPTIONCHAIN", [data, ...given, inputs.addOptions(CHAIN_TERMS)]);
    const formats = [YEARS, LEVEL, PERCENT, PERCENT, PERCENT, LEVEL, LEVEL, PERCENT, TEXT];
    quotes = spillOf(tables.add("Quotes", chain, sizes.VOLFIT.height, formats));
    market = ["", "", "", SETTINGS_NAME];
    tables.add("Rate and yield", call("IMPCURVE", [quotes]), smiles.length + 1, [YEARS, PERCENT, PERCENT]);
  }
  tables.add("Arbitrage", call("ARBCHECK", [quotes, ...market]), sizes.ARBCHECK.height, [
    TEXT,
    YEARS,
    LEVEL,
    look.PRICE,
  ]);
  const repricedFormats = [YEARS, LEVEL, PERCENT, PERCENT, "0.000%"];
  const vol = spillOf({ row: 4, column: tables.column + repricedFormats.length + 1, height: 1, width: 1 });
  tables.add(
    "The quotes, repriced",
    call("VOLFIT", [quotes, vol, ...market]),
    sizes.VOLFIT.height,
    repricedFormats,
  );
  const { height, width } = sizes.LOCALVOL;
  const volFormats = [LEVEL, ...Array<string>(width - 1).fill(PERCENT)];
  const table = a1(
    tables.add(`Local volatility: ${VOL_NAME}`, call("LOCALVOL", [quotes, ...market]), height, volFormats),
  );
  const top = [
    ["Fitted local volatility"],
    ["The fit follows its quotes: edit them, and it is made again."],
    [],
    ["Inputs"],
  ];
  return {
    name: "Vol fit",
    columnWidths: [60, 78, 16, ...Array<number>(tables.column - 3).fill(66)],
    names: { [VOL_NAME]: vol },
    patches: [
      { at: "A1", rows: top },
      inputs.height > 0 ? inputs.patch : { at: "A5", rows: [["All from the data"]] },
      ...tables.patches,
    ],
    styles: [
      look.title("A1"),
      look.note("A2"),
      look.section("A4:B4"),
      ...inputs.styles,
      ...tables.styles,
      ...look.gridStyles(table, PERCENT),
    ],
    colorScales: [look.shade(look.bodyOf(table))],
  };
}
