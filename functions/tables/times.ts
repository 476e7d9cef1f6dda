/** A line of times, which are read under its label and checked together. */
import { InputError } from "../../src/failure";
import { describe } from "../cells/cell";
import { looseNumber } from "../cells/number";
import { isSerial, isTimeText, readTime, tenorYears, type Today } from "../cells/time";
import type { InputCell } from "../cells/values";
import type { Line } from "./block";
import { isHalfConverted } from "./dates";

export const TIME_LABEL = /time|date|expir|tenor|matur|term|\b(t|years?|yrs|months?|weeks?|days?|dte|dtm)\b/;

const UNIT =
  /(days|weeks|months|\b(?:dte|dtm))\b|\b(mos?|mths?)$|^(day|week|month)$|\((d|w|m|day|week|month)\)/;

/** Reads times under a label. Bare numbers under "days" or "months" are in that unit. */
export function timeReader(label: string, name: string, today: Today): (cell: InputCell) => number | null {
  const [, plural, ...singular] = UNIT.exec(label) ?? [];
  const unit = (plural ?? singular.find(Boolean))?.[0];
  const isCount = (cell: InputCell): boolean =>
    typeof cell !== "object" && !(isSerial(cell) && !plural) && tenorYears(`${cell}${unit}`) !== null;
  return (cell) => readTime(unit && isCount(cell) ? `${cell}${unit}` : cell, name, today);
}

/** Whole numbers such as 3, 6, 12 and 24. In years they would have a 10 among them. */
export function areLikeMonths(counts: readonly number[]): boolean {
  const has = (count: number): boolean => counts.includes(count);
  return counts.every(Number.isInteger) && has(12) && (has(6) || has(24)) && !has(10);
}

export const isDateOrTenor = (cell: InputCell): boolean => isSerial(cell) || isTimeText(cell);

/** Today starts a line of times, or ends one that runs backwards. Anywhere else, 0 is a blank as some builds send it. */
function hasLostTime(times: Line): boolean {
  const at = times.indexOf(0, 1);
  if (at < 0 || times.slice(0, at).every((time) => looseNumber(time) <= 0)) return false;
  return at < times.length - 1 || at < 2 || !(looseNumber(times[0]) > looseNumber(times[at - 1]));
}

/** Refuses what a sheet does to times without a sign. Each of `times` has a figure beside it. */
export function checkTimes(times: Line, name: string): void {
  if (hasLostTime(times)) {
    const before = describe(times[times.indexOf(0, 1) - 1]);
    throw new InputError(
      `${name} has a time that is blank or 0 after the time ${before}. Fill it in, or clear its figures.`,
    );
  }
  refuseHalfConverted(times, name);
}

export function refuseHalfConverted(times: Line, name: string): void {
  if (!times.some(isSerial) || !isHalfConverted(times)) return;
  throw new InputError(
    `${name} mixes dates with text, so the sheet may have swapped day and month in those it converted. Import them as text.`,
  );
}
