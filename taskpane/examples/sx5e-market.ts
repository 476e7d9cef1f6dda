/** The published Euro Stoxx 50 market, which several examples price on. Each has its own copy of the quotes. */
import { a1, parseArea, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import type { Layout } from "../workbook/layout";
import data from "./sx5e-quotes.json";

const ROWS = data.smiles.flatMap(({ expiry, strikes, vols }) =>
  strikes.map((strike, i) => [expiry, strike, vols[i]]),
);

export const SX5E_MARKET = { spot: data.spot, source: data.source, count: ROWS.length };

/** The quotes under a title at `at`. `range` is the list with its header, to be given as `vol`. */
export function sx5eQuotes(at: string): Layout & { readonly range: string } {
  const part = (down: number, across: number, height: number, width: number): string =>
    a1(within(parseArea(at), down, across, height, width));
  return {
    range: part(1, 0, ROWS.length + 1, 3),
    patches: [{ at, rows: [["Quotes"], ["expiry", "strike", "vol"], ...ROWS] }],
    styles: [
      look.section(part(0, 0, 1, 3)),
      look.header(part(1, 0, 1, 3)),
      look.input(part(2, 0, ROWS.length, 3)),
      look.format(part(2, 1, ROWS.length, 1), "#,##0.00"),
      look.format(part(2, 2, ROWS.length, 1), look.PERCENT),
    ],
  };
}
