/** What a line of a range is: a header, units, a row of figures, a total or a remark. */
import { cleanText, isBlank, isBlankOrZero } from "../cells/cell";
import { isNumberless } from "../cells/number";
import { isTimeText, tenorYears } from "../cells/time";
import type { InputCell } from "../cells/values";
import { filledIn, type Line } from "./block";

const MISTYPED = /^(\d|#(n\/a|[a-z/0]+[!?]|#+$))/i;
const TOTAL = /^\s*((sub|grand) ?)?(tot|totals?|totale|sum|summe|gesamt|average|avg|mean)\b/i;
const COMMENT = /^(#(?!\d)|\/\/)/;
const REMARK = /^(source|notes?|as o[fn]|exported|generated|downloaded|(last )?updated)\b|:$/i;
const UNIT =
  /^(in )?(%( ?p\.?a\.?)?|pct|percent|bps?|decimal|fraction|years?|yrs|days|weeks|months|date|[$€£¥]|usd|eur|gbp|jpy|chf|(\S+ )?per share|[dmy/.-]{8,10}|\(.*\)|\[.*\]|-)$/i;

/** Text that is neither a number nor a time. */
export function isWords(cell: InputCell): cell is string {
  if (typeof cell !== "string") return false;
  return /[\d\uff10-\uff19]/.test(cell)
    ? isNumberless(cell) && !isTimeText(cell)
    : !isBlank(cell) && tenorYears(cell) === null;
}

/** Words, unless they start with a digit or spell an error, and so are likelier a value gone wrong. */
export function isLabel(cell: InputCell): cell is string {
  return typeof cell === "string" && !MISTYPED.test(cleanText(cell)) && isWords(cell);
}

export const isHeader = (line: Line): boolean => !hasFigures(line) && line.some(isLabel);
export const isUnits = (line: Line): boolean => filledIn(line).every((c) => UNIT.test(cleanText(String(c))));
const hasFigures = (line: Line): boolean => line.some((cell) => !isBlankOrZero(cell) && !isLabel(cell));

/** A comment, or a line such as "As of:" and a date. */
export function isRemark(line: Line): boolean {
  const first = line.find((cell) => !isBlankOrZero(cell));
  if (typeof first !== "string") return false;
  return (
    (COMMENT.test(first) || (REMARK.test(cleanText(first)) && filledIn(line).length <= 2)) && isLabel(first)
  );
}

/**
 * A ticker such as TOT, or a note that starts "mean", is no total. So a word that is less plain than "Total" must
 * stand under a figure, or in a line that is shorter than the row above.
 */
export function isTotal(line: Line, above: Line = line): boolean {
  const i = line.findIndex((cell) => typeof cell === "string" && TOTAL.test(cell));
  if (i < 0 || line[i] === above[i]) return false;
  const isPlain = /(total[es]?|summe|gesamt)\W*$/i.test(String(line[i]));
  return isPlain || hasFigures([above[i]]) || filledIn(line).length < filledIn(above).length;
}

export const isDataRow = (line: Line): boolean => hasFigures(line) && !isRemark(line);

/** Only its length tells a title from the heading of a line of blanks, or of zeros. */
export function isTitle(line: Line): boolean {
  const [first, second] = filledIn(line);
  if (second !== undefined || !isWords(first)) return isRemark(line);
  return cleanText(first).split(" ").length > (line.includes(0) ? 2 : 1);
}

/** A header's labels in lower case, with "" where there is none. */
export function labelsOf(header: Line): string[] {
  return header.map((cell) => (isLabel(cell) ? cleanText(cell).toLowerCase().replaceAll("_", " ") : ""));
}
