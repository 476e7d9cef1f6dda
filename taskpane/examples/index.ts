/** The example sheets, as plain data. */
import { settingsSheet } from "../stored/settings-sheet";
import type { SheetPlan } from "../workbook/layout";
import { AUTOCALL } from "./autocall";
import { BOOK } from "./book";
import { FIRST_PRICE } from "./first-price";
import { FORWARD_GRIDS } from "./forward-grids";
import { FX_TOUCH } from "./fx-touch";
import { SCHEMES } from "./schemes";
import { SX5E } from "./sx5e";

export interface Example {
  readonly title: string;
  readonly summary: string;
  readonly sheet: SheetPlan;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "A first price",
    summary: "An American put with its Greeks, a small book and a strike × expiry grid.",
    sheet: FIRST_PRICE,
  },
  {
    title: "A hedged book",
    summary: "Barriers, a digital and a touch, hedged with two vanillas, with the vega grid and scenarios.",
    sheet: BOOK,
  },
  {
    title: "An autocall",
    summary:
      "A Phoenix note from its term sheet: its Greeks, its par coupon and its chances of being called.",
    sheet: AUTOCALL,
  },
  {
    title: "An FX one-touch",
    summary: "From risk reversals and butterflies to one-touch prices, beside those at a flat vol.",
    sheet: FX_TOUCH,
  },
  {
    title: "Call and probability grids",
    summary: "Two (T,K) tables under a skewed local vol, each from one forward solve.",
    sheet: FORWARD_GRIDS,
  },
  {
    title: "Schemes side by side",
    summary: "Four schemes converging on one call, with their errors and observed orders.",
    sheet: SCHEMES,
  },
  {
    title: "SX5E, from quotes to a barrier",
    summary: "155 published quotes checked for arbitrage, fitted, and used to price barriers under skew.",
    sheet: SX5E,
  },
];

/** A workbook to start from: every example, then the sheet of settings that they refer to. */
export function openingSheets(): SheetPlan[] {
  return [...EXAMPLES.map((example) => example.sheet), settingsSheet()];
}
