/** What a line of a range is: a header, units, a row of figures, a total or a remark. */
import { cleanText, isBlank, isBlankOrZero } from "../cells/cell";
import { isNumberless } from "../cells/number";
import { isTimeText } from "../cells/time";
import type { InputCell } from "../cells/values";
import { filledIn, type Line } from "./block";

export const TIME_LABEL = /time|date|expir|tenor|matur|term|\b(t|years?|months?|days?)\b/;

const MISTYPED = /^(\d|#(n\/a|[a-z/0]+[!?]|#+$))/i;
const TOTAL = /^\s*((sub|grand) ?)?(tot|totals?|totale|sum|summe|gesamt|average|avg|mean)\b/i;
const REMARK = /^(#|\/\/|\*|(source|notes?|as o[fn]|exported|generated|downloaded|(last )?updated)\b)|:$/i;
const UNIT =
  /^(in )?(%( ?p\.?a\.?)?|pct|percent|bps?|decimal|fraction|years?|yrs|days|weeks|months|date|[$€£¥]|usd|eur|gbp|jpy|chf|(\S+ )?per share|[dmy/.-]{8,10}|\(.*\)|\[.*\]|-)$/i;

/** Text that is neither a number nor a time. */
export const isWords = (cell: InputCell): cell is string => isNumberless(cell) && !isTimeText(cell);

/** Words, unless they start with a digit or spell an error, and so are likelier a value gone wrong. */
export function isLabel(cell: InputCell): cell is string {
  return typeof cell === "string" && !MISTYPED.test(cleanText(cell)) && isWords(cell);
}

export const isHeader = (line: Line): boolean => !hasFigures(line) && line.some(isLabel);
export const isTotal = (line: Line): boolean => line.some((c) => typeof c === "string" && TOTAL.test(c));
export const isUnits = (line: Line): boolean => filledIn(line).every((c) => UNIT.test(cleanText(String(c))));
const hasFigures = (line: Line): boolean => line.some((cell) => !isBlankOrZero(cell) && !isLabel(cell));

/** A comment, or a line such as "As of:" and a date. */
export function isRemark(line: Line): boolean {
  const first = line.find((cell) => !isBlankOrZero(cell));
  return typeof first === "string" && REMARK.test(cleanText(first)) && isLabel(first);
}

export const isDataRow = (line: Line): boolean => hasFigures(line) && !isRemark(line);

/** Beside blanks that arrived as 0, only its length tells a title from the heading of a line of zeros. */
export function isTitle(line: Line): boolean {
  const [first, second] = filledIn(line);
  if (second !== undefined || !isWords(first)) return isRemark(line);
  return line.every((cell) => cell === first || isBlank(cell)) || cleanText(first).split(" ").length > 2;
}

/** A header's labels in lower case, with "" where there is none. */
export function labelsOf(header: Line): string[] {
  return header.map((cell) => (isLabel(cell) ? cleanText(cell).toLowerCase().replaceAll("_", " ") : ""));
}
