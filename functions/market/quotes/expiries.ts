/** The expiries of a quote table, which are read together: one can settle the unit of another. */
import { InputError } from "../../../src/failure";
import { SAME_TIME } from "../../../src/market/market";
import type { InputCell } from "../../cells/values";
import { monthlyExpiry } from "../../tables/dates";
import { areLikeMonths, refuseHalfConverted } from "../../tables/times";
import { describe } from "../../cells/cell";
import { showDate } from "../../cells/date";
import { looseNumber, readPositive } from "../../cells/number";
import { isSerial, readTime, type Today } from "../../cells/time";

/** The letter of a tenor, for a table that labels its bare numbers. */
export type TimeUnit = "D" | "W" | "M" | "Y";

/** Years to a quote's expiry; null for a date that is today or past, whose quotes say nothing. */
export type ExpiryReader = (cell: InputCell, name: string) => number | null;

/** Whole numbers that start at the first of a pair or more, and run beyond its second, are likelier days than years. */
const LIKE_DAYS = [
  [7, 50],
  [11, 20],
];
const LONGEST_YEARS = 100;

/** The one unit of time that a label names, if it names just one. */
export function unitIn(label: string): TimeUnit | null {
  const patterns = { D: /\b(days|dte)\b/i, W: /\bweeks\b/i, M: /\bmonths\b/i, Y: /\b(years|yrs)\b/i };
  const named = (Object.keys(patterns) as TimeUnit[]).filter((unit) => patterns[unit].test(label));
  return named.length === 1 ? named[0] : null;
}

/** `cells` are all of the table's expiries. */
export function expiryReader(
  cells: readonly InputCell[],
  unit: TimeUnit | null,
  today: Today,
  table = "quotes",
): ExpiryReader {
  const distinct = [...new Set(cells)];
  if (unit === null) refuseHalfConverted(distinct, table);
  const counts = distinct.map(looseNumber).filter((count) => count > 0);
  const areBare = unit === null && counts.every(Number.isInteger);
  const limits = LIKE_DAYS.filter(([least]) => counts.every((count) => count >= least));
  const areMonths = areLikeMonths(counts);
  const longest = counts.reduce((most, count) => (count <= LONGEST_YEARS ? Math.max(most, count) : most), 0);
  const isUnclear = (count: number): boolean =>
    areBare && count === longest && count > 0 && (areMonths || limits.some(([, most]) => count > most));

  const asTime = (cell: InputCell, name: string): InputCell => {
    const count = looseNumber(cell);
    if (count > 0 && !isSerial(count) && unit !== null && unit !== "Y")
      return `${readPositive(cell, name)}${unit}`;
    if (isUnclear(count)) {
      throw new InputError(
        `${name} is ${count}, which could be days, months or years. Check the order of the columns, and label the expiries "days", "months" or "years".`,
      );
    }
    return isMonthText(cell) ? showDate(monthlyExpiry(cell) ?? 0) : cell;
  };

  const known = new Map<InputCell, number>();
  return (cell, name) => {
    const years = known.get(cell) ?? readTime(asTime(cell, name), name, today);
    if (years === null || looseNumber(cell) <= 0) {
      throw new InputError(
        `${name} is ${describe(cell)}. Give years, a tenor such as "6M", or a date after today.`,
      );
    }
    known.set(cell, years);
    return years > SAME_TIME ? years : null;
  };
}

/** A month alone, such as "June-2027". */
export function isMonthText(cell: InputCell): boolean {
  return typeof cell === "string" && Number.isNaN(looseNumber(cell)) && monthlyExpiry(cell) !== null;
}
