/** What every reader needs to know of a cell, whatever it holds. */
import { InputError } from "../../src/failure";
import { type InputCell, isErrorCell } from "./values";

const LONGEST_QUOTE = 60;

/** Text without what pasting brings along: odd spaces, invisible marks, full-width forms, and dashes for a minus. */
export function cleanText(text: string): string {
  if (!/[^!-~]/.test(text)) return text;
  return text
    .replace(/[\u00ad\u200b-\u200f\u2060]/g, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .trim();
}

/** The form in which names are compared: in lower case, with no spaces, hyphens or underscores. */
export function keyOf(text: string): string {
  return cleanText(text).toLowerCase().replace(/[ _-]/g, "");
}

export function isBlank(cell: InputCell): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cleanText(cell) === "");
}

/** Some builds of Excel send a blank cell as 0. This is the test wherever 0 could not be meant. */
export function isBlankOrZero(cell: InputCell): boolean {
  return cell === 0 || isBlank(cell);
}

/** A cell as a message shows it. */
export function describe(cell: InputCell): string {
  if (isBlank(cell)) return "blank";
  if (typeof cell === "number") return String(Number(cell.toPrecision(10)));
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  if (typeof cell === "string") {
    const text = cleanText(cell);
    return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
  }
  return isErrorCell(cell) ? `the error ${String(cell.code)}` : "a value that no cell can hold";
}

const FAILED_CALL = " comes from a call that failed: ";

/** An error that brings its message keeps its first cause, however many calls it has passed through. */
export function refuseError(cell: InputCell, name: string): void {
  if (!isErrorCell(cell)) return;
  const cause = typeof cell.message === "string" && cell.message.split(FAILED_CALL).at(-1);
  if (cause) throw new InputError(`${name}${FAILED_CALL}${cause}`);
  throw new InputError(`${name} is ${describe(cell)}. Mend the cell or the inner call that it comes from.`);
}
