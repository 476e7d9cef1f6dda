/** The four ways to define a vol, and the inputs of each. */
import type { Argument, Block } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";

export const SOURCES = { constant: "Constant", formula: "Formula", table: "Table", fit: "Fit" };

export type Source = keyof typeof SOURCES;

export interface QuoteKind {
  readonly label: string;
  /** The function that makes a quote list of such cells. */
  readonly maker: string;
  /** Its arguments after the cells: each is one input, or several as named options. */
  readonly args: readonly (FieldKey | readonly FieldKey[])[];
}

export const QUOTE_KINDS = {
  chain: {
    label: "Option chain",
    maker: "OPTIONCHAIN",
    args: [
      "quotesSpot",
      "quotesRate",
      ["quotesDate", "chainExpiry", "chainStyle", "quotesUnderlying", "quotesTerms"],
      "quotesDividends",
    ],
  },
  vols: {
    label: "Implied vols",
    maker: "QUOTELIST",
    args: ["quotesSpot", "quotesRate", "quotesYield", ["quotesDate", "quotesUnderlying", "quotesTerms"]],
  },
  fx: {
    label: "FX, by delta",
    maker: "DELTAQUOTES",
    args: [
      "quotesSpot",
      "quotesRate",
      "quotesYield",
      ["quotesDate", "fxDelta", "fxButterfly", "fxAtm", "quotesTerms"],
    ],
  },
} as const satisfies Record<string, QuoteKind>;

export type KindName = keyof typeof QUOTE_KINDS;

export function quoteKind(name: unknown): QuoteKind {
  return Object.entries(QUOTE_KINDS).find(([known]) => known === name)?.[1] ?? QUOTE_KINDS.vols;
}

const ABOUT_QUOTES: readonly FieldKey[] = ["quotes", "quotesName", "quotesKind"];

/** Every input that says how to make a market, of any kind. */
export const FIT_KEYS: readonly FieldKey[] = [
  ...new Set([...ABOUT_QUOTES, ...Object.values(QUOTE_KINDS).flatMap(({ args }) => args.flat())]),
];

/** The market's name is not among them, since no calculation depends on it. */
export function surfaceFields(source: Source, kind: string): FieldKey[] {
  if (source !== "fit") return ["source", source, "viewSpot", "viewExpiry"];
  return ["source", "quotes", "quotesKind", ...quoteKind(kind).args.flat()];
}

/** The arguments of the function that makes the form's quote list. */
export function makerArguments(form: Form): Argument[] {
  const { args } = quoteKind(form.cell("quotesKind"));
  return [
    form.block("quotes"),
    ...args.map((arg) => (typeof arg === "string" ? form.block(arg) : form.options(arg))),
  ];
}

/** What the form's quotes are of, whether its own field says so or More terms. */
export function underlyingOf(form: Form): string {
  const named = quoteKind(form.cell("quotesKind")).args.find((arg) => typeof arg !== "string")!;
  return readOptions(form.options(named)).get("underlying") ?? "spot";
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

const HEADING_ROWS = 30;
/** Such as 25D Put, 10 RR and BF25. */
const BY_DELTA =
  /^(\d\d? ?(d|δ|delta)? ?(put|call|p|c|rr|bf|fly|risk|butterfly|strangle)\b|(rr|bf|fly) ?\d)/i;
const PRICES = /\b(bid|ask|calls?|puts?|last|ltp|settle)\b|_(bid|ask|offer)\b/i;
/** A list of vols has fewer headings than this, and a matrix's are times. */
const MANY_HEADINGS = 10;

/** A first guess at what cells hold. The user can overrule it. */
export function guessKind(cells: Block): KindName {
  const rows = cells
    .slice(0, HEADING_ROWS)
    .map((row) => row.filter((cell) => typeof cell === "string").map((text) => text.trim()));
  const texts = rows.flat();
  const isDeltaCorner = /delta/i.test(String(cells[0][0])) && !texts.some((text) => /strike/i.test(text));
  if (isDeltaCorner || texts.some((text) => BY_DELTA.test(text))) return "fx";
  if (texts.some((text) => PRICES.test(text) && !/^(bid|ask) vol$/i.test(text))) return "chain";
  return rows.some((row) => row.filter((text) => /^\D+$/.test(text)).length >= MANY_HEADINGS)
    ? "chain"
    : "vols";
}
