/** The example sheets, as plain data. */
import { settingsSheet } from "../stored/settings-sheet";
import type { SheetPlan } from "../workbook/layout";
import { BARRIERS } from "./barriers";
import { BOOK } from "./book";
import { FIRST_PRICE } from "./first-price";
import { FORWARD_GRIDS } from "./forward-grids";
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
    title: "A book of mixed contracts",
    summary: "Vanillas, a Bermudan, digitals, barriers and a touch, with the book's total risk.",
    sheet: BOOK,
  },
  {
    title: "Call and probability grids",
    summary: "Two (T,K) tables under a skewed local vol, each from one forward solve.",
    sheet: FORWARD_GRIDS,
  },
  {
    title: "Barriers under skew",
    summary: "The same barriers under a local vol and under its at-the-money flat vol.",
    sheet: BARRIERS,
  },
  {
    title: "Schemes side by side",
    summary: "Four schemes converging on one call, with their errors and observed orders.",
    sheet: SCHEMES,
  },
  {
    title: "SX5E, from quotes to a barrier",
    summary: "155 published quotes checked for arbitrage, fitted, and used to price barriers.",
    sheet: SX5E,
  },
];

/** A workbook to start from: every example, then the sheet of settings that they refer to. */
export function openingSheets(): SheetPlan[] {
  return [...EXAMPLES.map((example) => example.sheet), settingsSheet()];
}
