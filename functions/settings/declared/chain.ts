/** The named options that describe a downloaded chain. */
import type { NamedOption } from "./named-option";

const READERS = ["OPTIONCHAIN", "CHAINREPORT"] as const;

const COLUMN = { role: "chain", kind: "text", functions: READERS, default: "inferred" } as const;

/** Each takes a heading, a number from 1 or a letter from A, counted from the first column of the range. */
export const COLUMN_OPTIONS = [
  {
    ...COLUMN,
    name: "strike column",
    description: "The strikes, by heading, or by number or letter within the range.",
  },
  {
    ...COLUMN,
    name: "expiry column",
    synonyms: ["expiration column", "maturity column"],
    description: "The expiries, as dates, tenors or years.",
  },
  { ...COLUMN, name: "days column", description: "The days to expiry." },
  {
    ...COLUMN,
    name: "type column",
    synonyms: ["side column"],
    description: "What marks each row as a call or a put, in any language.",
  },
  { ...COLUMN, name: "symbol column", description: "The option symbols." },
  { ...COLUMN, name: "bid column", description: "The bids." },
  { ...COLUMN, name: "ask column", description: "The asks." },
  {
    ...COLUMN,
    name: "price column",
    synonyms: ["last column", "mid column", "mark column"],
    description: "One price for each option, in place of a bid and an ask.",
  },
  {
    ...COLUMN,
    name: "vol column",
    synonyms: ["iv column"],
    description: "Implied vols, in place of prices.",
  },
  { ...COLUMN, name: "call bid column", description: "The calls' bids, where a row holds a call and a put." },
  { ...COLUMN, name: "call ask column", description: "The calls' asks." },
  {
    ...COLUMN,
    name: "call price column",
    synonyms: ["call column", "call last column"],
    description: "One price for each call.",
  },
  {
    ...COLUMN,
    name: "call vol column",
    synonyms: ["call iv column"],
    description: "The calls' implied vols.",
  },
  { ...COLUMN, name: "put bid column", description: "The puts' bids." },
  { ...COLUMN, name: "put ask column", description: "The puts' asks." },
  {
    ...COLUMN,
    name: "put price column",
    synonyms: ["put column", "put last column"],
    description: "One price for each put.",
  },
  { ...COLUMN, name: "put vol column", synonyms: ["put iv column"], description: "The puts' implied vols." },
  { ...COLUMN, name: "date column", synonyms: ["today column"], description: "The date of the quotes." },
  { ...COLUMN, name: "spot column", synonyms: ["underlying column"], description: "The underlying's price." },
  { ...COLUMN, name: "forward column", description: "Each expiry's forward, or its future." },
  { ...COLUMN, name: "rate column", description: "Each expiry's interest rate." },
] as const satisfies readonly NamedOption[];

export const CHAIN_OPTIONS = [
  {
    name: "expiry",
    role: "chain",
    kind: "time",
    functions: [...READERS, "DUPIREGRID"],
    default: "none",
    description: "The expiry of a chain that states none, or the horizon of a forward grid's own expiries.",
  },
  {
    name: "style",
    role: "chain",
    kind: "word",
    values: ["european", "american"],
    functions: READERS,
    default: "inferred",
    description: "The exercise style of a chain's options.",
  },
  ...COLUMN_OPTIONS,
] as const satisfies readonly NamedOption[];
