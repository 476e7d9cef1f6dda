/** The four ways to define a vol, and the inputs of each. */
import type { Block } from "../../functions/cells/values";
import type { FieldKey } from "../inputs/fields";

export const SOURCES = { constant: "Constant", formula: "Formula", table: "Table", fit: "Fit" };

export type Source = keyof typeof SOURCES;

export const CHAIN_TERMS: readonly FieldKey[] = ["chainDate", "chainExpiry", "chainStyle"];

export function surfaceFields(source: Source, quotesKind: string): FieldKey[] {
  if (source !== "fit") return ["source", source, "viewSpot", "viewExpiry"];
  const rest: readonly FieldKey[] = quotesKind === "chain" ? CHAIN_TERMS : ["quotesYield"];
  return ["source", "quotes", "quotesKind", "quotesSpot", "quotesRate", ...rest];
}

/** Formulas to start from, centred on a spot. */
export function presets(spot: number): Record<string, string> {
  const moneyness = `ln(S/${spot})`;
  return {
    "Skew that fades with time": `0.22-0.12*tanh(3*${moneyness})*exp(-t/2)`,
    "Constant skew": `0.22-0.12*tanh(3*${moneyness})`,
    Smile: `0.18+0.2*tanh(2*${moneyness})^2`,
    "CEV, square root": `0.2*sqrt(${spot}/S)`,
    "Term structure": "0.18+0.12*exp(-2*t)",
  };
}

/** A first guess at whether cells hold prices, as a chain does, or vols. The user can overrule it. */
export function looksLikeChain(cells: Block): boolean {
  const isPriceLabel = (cell: unknown): boolean =>
    typeof cell === "string" &&
    /\b(bid|ask|calls?|puts?|last|ltp|settle)\b/i.test(cell) &&
    !/^(bid|ask) vol$/i.test(cell);
  return cells.slice(0, 30).some((row) => row.some(isPriceLabel));
}
