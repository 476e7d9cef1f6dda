/** Dates as downloads write them: inside text, as Unix time, or as a month alone. */
import { InputError } from "../../src/failure";
import { cleanText, describe } from "../cells/cell";
import { dateReadings, dateSerial, monthNumber, SERIAL_OF_1970, showDate } from "../cells/date";
import { looseNumber } from "../cells/number";
import type { InputCell } from "../cells/values";
import { DAY_AND_MONTH } from "./notation";

const LAST_SERIAL = 110_000;
const SECONDS_A_DAY = 86_400;
const LONGEST_TEXT = 400;

/** The forms of a date inside text, each with the marks that it can't follow. */
const FORMS: readonly (readonly [RegExp, string])[] = [
  [/^\d{4}([-/.])\d\d?\1\d\d?(?!\d)/, ""],
  [/^\d\d?([-/.])\d\d?\1(\d{4}|\d\d)(?![\d/-])/, "./-"],
  [
    /^\d\d?(st|nd|rd|th|er)?[ ./-]{0,2}(de |of )?\p{L}{3,10}[ .,/-]{0,2}(de )?(\d{4}|'?\d\d)(?![\d:]|[.,]\d)/iu,
    ".,",
  ],
  [/^\p{L}{3,10}[ .-]{1,2}\d\d?(st|nd|rd|th)?[ ,-]{1,3}(\d{4}|'\d\d)(?![\d:]|[.,]\d)/iu, ""],
  [/^(19|20)\d{6}(?![\d.,])/, ".,"],
];
const MONTH_AND_YEAR = /^(\p{L}{3,10})[ .,/-]{0,2}(\d{4})$|^(19\d\d|20\d\d)[-/]?(\d\d)$/u;

export interface FoundDate {
  readonly text: string;
  /** The words before it, back to the previous date. */
  readonly label: string;
}

/** The dates inside a line of text. */
export function findDates(line: string): FoundDate[] {
  const text = cleanText(line.slice(0, LONGEST_TEXT)).replace(
    /(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]/g,
    "$1-$2-$3",
  );
  const found: FoundDate[] = [];
  let end = 0;
  for (const { index } of text.matchAll(/\d+|\p{L}+/gu)) {
    const forms = index < end ? [] : FORMS.filter(([, marks]) => !marks.includes(text[index - 1] ?? " "));
    const date = forms.map(([form]) => form.exec(text.slice(index))?.[0]).find(Boolean);
    if (!date || dateReadings(date).length === 0) continue;
    found.push({ text: date, label: text.slice(end, index) });
    end = index + date.length;
  }
  return found;
}

/** A serial number, a date written as 20050915, or Unix time in seconds down to nanoseconds. */
export function serialOfNumber(value: number): number | null {
  if (value >= SERIAL_OF_1970 && value < LAST_SERIAL) return value;
  const unit = [1, 1e3, 1e6, 1e9].find((perSecond) => value >= 5e8 * perSecond && value < 5e9 * perSecond);
  return unit ? SERIAL_OF_1970 + value / unit / SECONDS_A_DAY : (dateReadings(String(value))[0] ?? null);
}

/** 0 for Saturday, to 6 for Friday. */
const weekday = (serial: number): number => Math.floor(serial) % 7;

function thirdFriday(firstOfMonth: number): number {
  return firstOfMonth + 20 - weekday(firstOfMonth);
}

/** The third Friday of a month that is written as "February-2025", "2025-02" or 202502. */
export function monthlyExpiry(cell: InputCell): number | null {
  const [, name, year, isoYear, isoMonth] = MONTH_AND_YEAR.exec(cleanText(String(cell))) ?? [];
  const first = dateSerial(Number(year ?? isoYear), name ? (monthNumber(name) ?? 0) : Number(isoMonth), 1);
  return first === null ? null : thirdFriday(first);
}

const dayOfMonth = (serial: number): number => Number(showDate(serial).slice(8));

/**
 * A spreadsheet turns "February-2025" into the first of that month. Serials that are all such firsts, and
 * that no exchange could list, go back to being months.
 */
export function asMonthlyExpiries(serials: readonly number[], today: number): number[] | null {
  if (
    dayOfMonth(today) === 1 ||
    !serials.every((serial) => Number.isInteger(serial) && dayOfMonth(serial) === 1)
  )
    return null;
  return serials.length > 2 || serials.some((serial) => weekday(serial) < 2)
    ? serials.map(thirdFriday)
    : null;
}

function withDayForMonth(serial: number): number {
  const [year, month, day] = showDate(serial).split("-").map(Number);
  return dateSerial(year, day, month) ?? NaN;
}

const isInOrder = (days: readonly number[]): boolean =>
  [1, -1].some((sign) => days.every((day, i) => i === 0 || sign * (day - days[i - 1]) >= 0));

/**
 * A spreadsheet that expects the other order converts the dates that it can, wrongly, and leaves the rest as text.
 * It has not done so if the swap changes nothing, or if only the dates as they stand are in order.
 */
export function isHalfConverted(cells: readonly InputCell[]): boolean {
  const serials = cells.flatMap((cell) => (typeof cell === "number" ? (serialOfNumber(cell) ?? []) : []));
  const texts = cells.filter((cell) => typeof cell === "string" && DAY_AND_MONTH.test(cell));
  const couldBeSwapped = serials.length > 0 && serials.every((serial) => dayOfMonth(serial) <= 12);
  if (!couldBeSwapped || texts.length === 0 || texts.some((text) => dateReadings(String(text)).length !== 1))
    return false;
  const daysBy = (read: (serial: number) => number): number[] =>
    cells.flatMap((cell) => {
      const serial = typeof cell === "number" ? serialOfNumber(cell) : null;
      return serial === null ? dateReadings(String(cell)).slice(0, 1) : read(serial);
    });
  const [given, swapped] = [daysBy(Math.floor), daysBy(withDayForMonth)];
  return swapped.some((day, i) => day !== given[i]) && (isInOrder(swapped) || !isInOrder(given));
}

/** The serial number of the date in a cell, if it has one. `mend` ends the message if day and month are in doubt. */
export function dateIn(cell: InputCell, name: string, mend: string): number | null {
  const value = looseNumber(cell);
  if (!Number.isNaN(value) || typeof cell !== "string") return serialOfNumber(value);
  const whole = dateReadings(cell);
  const readings = whole.length > 0 ? whole : dateReadings(findDates(cell).at(0)?.text ?? "");
  if (readings.length < 2) return readings[0] ?? null;
  const [monthFirst, dayFirst] = readings.map(showDate);
  throw new InputError(
    `${name} has ${describe(cell)}, which could be ${monthFirst} or ${dayFirst}, and no other date shows whether the day or the month comes first. ${mend}`,
  );
}
