/** The look of everything that the pane puts in a sheet. Inputs are blue and formulas black, as on a desk. */
import { a1, parseArea, within } from "./address";
import type { ColorScale, Style } from "./layout";

const GREEN = "#107c41";

export const PRICE = "#,##0.0000";
export const LEVEL = "#,##0.00##";
export const PERCENT = "0.00%";
export const SCIENTIFIC = "0.0E+00";
export const DATE = "yyyy-mm-dd";

export const title = (range: string): Style => ({ range, bold: true, size: 14, color: GREEN });
export const note = (range: string): Style => ({ range, italic: true, color: "#616161" });
export const section = (range: string): Style => ({ range, bold: true, color: GREEN, rule: GREEN });
export const header = (range: string): Style => ({ range, bold: true, fill: "#f0f0f0", align: "Right" });
export const input = (range: string): Style => ({ range, color: "#0b4fc4", fill: "#fffbea" });
export const left = (range: string): Style => ({ range, align: "Left" });
export const right = (range: string): Style => ({ range, align: "Right" });
export const format = (range: string, numberFormat: string): Style => ({ range, numberFormat });
export const shade = (range: string): ColorScale => ({ range, low: "#ffffff", high: "#74c493" });

/** The styles of FDGREEKS' header and `count` rows, from the cell `at`. */
export function greeksStyles(at: string, count = 1): Style[] {
  const corner = parseArea(at);
  return [
    header(a1(within(corner, 0, 0, 1, 7))),
    format(a1(within(corner, 1, 0, count, 6)), PRICE),
    format(a1(within(corner, 1, 2, count, 1)), "0.000000"),
    format(a1(within(corner, 1, 6, count, 1)), SCIENTIFIC),
    { range: a1(within(corner, 1, 0, count, 1)), bold: true },
  ];
}

/** The values of a table that has labels down its first column and across its first row. */
export function bodyOf(range: string): string {
  const table = parseArea(range);
  return a1(within(table, 1, 1, table.height - 1, table.width - 1));
}

/** The styles of such a table: bold labels on both sides, and one format for the values. */
export function gridStyles(range: string, numberFormat: string): Style[] {
  const table = parseArea(range);
  return [
    header(a1(within(table, 0, 0, 1, table.width))),
    header(a1(within(table, 1, 0, table.height - 1, 1))),
    format(a1(within(table, 0, 1, 1, table.width - 1)), "0.000"),
    format(bodyOf(range), numberFormat),
  ];
}
