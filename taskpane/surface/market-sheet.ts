/** The sheets that save a market. Every step from the data to its names is a live formula. */
import { type Block, isErrorCell } from "../../functions/cells/values";
import { call } from "../formulas/calls";
import type { Form } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { CURVES_NAME, MARKET_NAME, SETTINGS_NAME, SPOT_NAME, VOL_NAME } from "../stored/names";
import { a1, type Area, plain, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { type Content, formula, type Patch, type SheetPlan, type Style } from "../workbook/layout";
import type { Surface } from "./preview";
import type { ChainReading } from "./reading";
import { quoteKind } from "./sources";

export const TITLE = "Market";

const TEXT = "General";
const YEARS = "0.000";
const { LEVEL, PERCENT } = look;

const LIST_FORMATS = [YEARS, LEVEL, PERCENT, PERCENT, PERCENT, LEVEL, LEVEL, PERCENT, TEXT];
/** In points. */
const WIDTHS = { number: 66, gap: 16, reading: [96, 84, 300] };

/** A market that has been fitted in the pane, and not yet saved. */
export interface Draft {
  readonly name: string;
  readonly form: Form;
  readonly results: NonNullable<Surface["results"]>;
  /** The expiries at which the fit is poor. */
  readonly loose: readonly number[];
  /** Only for a chain. */
  readonly reading: ChainReading | null;
}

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

  /** `widths` starts with those of the columns before the first table. */
  constructor(readonly widths: number[]) {}

  /** `formats` has one for each column. Returns the table's cells. */
  add(
    title: string,
    text: string,
    height: number,
    formats: readonly string[],
    widths?: readonly number[],
  ): Area {
    const table = { row: 4, column: this.widths.length + 1, height, width: formats.length };
    this.widths.push(WIDTHS.gap, ...(widths ?? formats.map(() => WIDTHS.number)));
    this.patches.push({ at: a1(within(table, -1, 0)), rows: [[title], [formula(text)]] });
    const body = (i: number): string => a1(within(table, 1, i, height - 1, 1));
    this.styles.push(
      look.section(a1(within(table, -1, 0, 1, table.width))),
      look.header(a1(within(table, 0, 0, 1, table.width))),
      ...formats.map((format, i) => (format === TEXT ? look.right(body(i)) : look.format(body(i), format))),
    );
    return table;
  }
}

const spillOf = (table: Area): string => `${a1(within(table, 0, 0), "$")}#`;

/**
 * `data` refers to the quotes. Also returns where the dividends are, which is an empty cell if there are none.
 * The local-vol table comes last, because its width can change.
 */
export function marketSheet(
  { name, form, results, reading }: Draft,
  data: string,
): { plan: SheetPlan; dividends: string } {
  const { maker, args } = quoteKind(form.cell("quotesKind"));
  const inputs = new InputBlock(form, "A11");
  const given = args.map((arg) => (typeof arg === "string" ? inputs.add(arg) : inputs.addOptions(arg)));
  const tables = new TableRow([96, 132, ...Array<number>(inputs.width - 2).fill(WIDTHS.number)]);
  const { list, vol, repriced, arbitrage } = results;

  const quotes = spillOf(
    tables.add(
      `Quotes: ${MARKET_NAME}`,
      call(maker, [data, ...given]),
      list.length,
      LIST_FORMATS.slice(0, list[0].length),
    ),
  );
  const expiries = new Set(list.map(([expiry]) => expiry)).size;
  const curves = tables.add(
    `Curves: ${CURVES_NAME}`,
    call("IMPCURVE", [quotes, "", "", SETTINGS_NAME]),
    expiries,
    [YEARS, PERCENT, PERCENT],
  );
  const report =
    reading &&
    tables.add(
      "How the chain was read",
      call("CHAINREPORT", [data, ...given]),
      reading.lines.length + 1,
      [TEXT, TEXT, TEXT],
      WIDTHS.reading,
    );
  const market = ["", "", "", SETTINGS_NAME];
  tables.add("Arbitrage", call("ARBCHECK", [quotes, ...market]), arbitrage.length, [
    TEXT,
    YEARS,
    LEVEL,
    look.PRICE,
  ]);
  const repricedFormats = [YEARS, LEVEL, PERCENT, PERCENT, "0.000%"];
  const local = spillOf({
    row: 4,
    column: tables.widths.length + repricedFormats.length + 2,
    height: 1,
    width: 1,
  });
  tables.add(
    "The quotes, repriced",
    call("VOLFIT", [quotes, local, ...market]),
    repriced.length,
    repricedFormats,
  );
  const volFormats = [LEVEL, ...Array<string>(vol[0].length - 1).fill(PERCENT)];
  const table = a1(
    tables.add(
      `Local volatility: ${VOL_NAME}`,
      call("LOCALVOL", [quotes, ...market]),
      vol.length,
      volFormats,
    ),
  );

  const dateAt = inputs.cellOf("quotesDate");
  const date = report
    ? formula(`VLOOKUP("today",${spillOf(report)},2,FALSE)`)
    : dateAt
      ? formula(dateAt)
      : "none";
  const top = [
    [TITLE],
    [
      `These tables are formulas, and can't be typed in. To change them, edit the quotes in ${plain(data)}, or the blue cells.`,
    ],
    [],
    [`Name, date and ${SPOT_NAME}`],
    ["name", name],
    ["date", date],
    ["spot", formula(`INDEX(${quotes},2,${list[0].indexOf("spot") + 1})`)],
    ["Type a live spot over it, and the quotes stay."],
    [],
    ["Inputs"],
  ];
  const plan = {
    name: "Market",
    columnWidths: tables.widths,
    names: { [MARKET_NAME]: quotes, [SPOT_NAME]: "B7", [CURVES_NAME]: spillOf(curves), [VOL_NAME]: local },
    patches: [
      { at: "A1", rows: top },
      inputs.height > 0 ? inputs.patch : { at: "A11", rows: [["All from the data"]] },
      ...tables.patches,
    ],
    styles: [
      look.title("A1"),
      ...["A2", "A8"].map(look.note),
      ...["A4:B4", "A10:B10"].map(look.section),
      look.input("B5"),
      look.right("B5:B7"),
      look.format("B6", look.DATE),
      look.format("B7", LEVEL),
      ...inputs.styles,
      ...tables.styles,
      ...(report ? [look.left(a1(report))] : []),
      ...look.gridStyles(table, PERCENT),
    ],
    colorScales: [look.shade(look.bodyOf(table))],
  };
  return { plan, dividends: given[args.indexOf("quotesDividends")] || "B9" };
}
