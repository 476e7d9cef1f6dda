/** What an add-in writes to cells and reads from them, as Excel converts and checks it. */
import { getNumfmtParseValueFilter, type IRange } from "@univerjs/core";
import { parseRange, unquotedSheet } from "../spreadsheet/addresses";
import { type Content, isError, isErrorCode, type Value } from "../spreadsheet/values";
import type { Batch } from "./client-object";
import { ERRORS } from "./quirks";

export type Entry = number | string | boolean;

export function rangeOf(batch: Batch, address: string): IRange {
  try {
    return parseRange(address);
  } catch (error) {
    return batch.fail("InvalidArgument", (error as Error).message);
  }
}

export function checkFormula(batch: Batch, formula: string): string {
  const sheet = unquotedSheet(formula);
  return sheet
    ? batch.fail("InvalidArgument", `The sheet name ${sheet} needs quotes in a formula.`)
    : formula;
}

export function toEntry(content: Content, inGerman = false): Entry {
  if (content === null || typeof content !== "object") return content ?? "";
  if (!isError(content)) return content.formula;
  return (inGerman && ERRORS[content.code]) || content.code;
}

export function typeOf(value: Value): string {
  if (value === null) return "Empty";
  return { number: "Double", string: "String", boolean: "Boolean" }[typeof value as string] ?? "Error";
}

/** Excel reads what an add-in writes as if it had been typed. */
export function fromEntry(batch: Batch, entry: Entry): Content {
  if (typeof entry !== "string") return entry;
  if (entry.startsWith("'")) return entry.slice(1);
  if (entry === "") return null;
  if (isErrorCode(entry)) return { code: entry };
  const parsed = getNumfmtParseValueFilter(entry)?.v;
  if (typeof parsed === "number" || typeof parsed === "boolean") return parsed;
  return /^[=+-]./.test(entry) ? { formula: checkFormula(batch, entry.replace(/^=?/, "=")) } : entry;
}
