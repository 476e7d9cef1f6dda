/** CHAINREPORT's account of how a chain was read. */
import { isBlank } from "../../functions/cells/cell";
import type { Block } from "../../functions/cells/values";
import type { Call } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import { complete } from "../tables";
import { makerArguments } from "./sources";

const HEADING_ROWS = 30;

export interface Line {
  readonly item: string;
  readonly value: number | string;
  readonly source: string;
}

export interface ChainReading {
  readonly lines: readonly Line[];
  /** Something to know each of the chain's columns by. */
  readonly headings: readonly string[];
}

/** The row with the most words, near the top. */
function likelyHeadings(chain: Block): string[] {
  const words = (row: Block[number]): number =>
    row.filter((cell) => typeof cell === "string" && /^\D+$/.test(cell)).length;
  const row = chain.slice(0, HEADING_ROWS).reduce((best, next) => (words(next) > words(best) ? next : best));
  return row.map((cell) => (isBlank(cell) ? "" : String(cell).slice(0, 24)));
}

/** null for anything but a chain. */
export async function calculateReading(form: Form, call: Call): Promise<ChainReading | null> {
  const chain = form.block("quotes");
  if (!chain || form.cell("quotesKind") !== "chain") return null;
  const rows = complete(await call("CHAINREPORT", ...makerArguments(form))).slice(1);
  const lines = rows.map(([item, value, source]) => ({
    item: String(item),
    value: value as number | string,
    source: String(source),
  }));
  return { lines, headings: likelyHeadings(chain) };
}

/** `terms` with one of them set. */
export function withTerm(terms: string, name: string, value: string): string {
  const others = terms
    .split(";")
    .map((pair) => pair.trim())
    .filter((pair) => pair && pair.split("=")[0].trim().toLowerCase() !== name);
  return [...others, `${name}=${value}`].join("; ");
}
