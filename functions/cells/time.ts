/** A time is years, a tenor or a date, and is read to years from today. Dates count Actual/365. */
import { InputError } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import type { InputCell } from "./values";
import { type Range, isNumberless, looseNumber, numberReadings, readNumber } from "./number";
import { cleanText, describe } from "./cell";
import { dateReadings, showDate, zoneOf } from "./date";
import { zoneOffset } from "./zone";

/** A moment as a serial number, or as its text where that names a time zone. */
export type Stamp = number | string;

/** The setting `today`, which the readers of times are handed. */
export type Today = Stamp | undefined;

export const ADD_TODAY = 'Add "today=" to the settings, or give years.';

const MAX_YEARS = 100;
export const YEARS: Range = { above: 0, below: MAX_YEARS };

/** The serial numbers of 1927 and of the last day that Excel has. */
const FIRST_DATE = 10_000;
const LAST_DATE = 2_958_465;

const LONGEST_TENOR = 32;
/** The money market's shortest tenors, with the days to their ends. */
const SHORT_TENORS: readonly (readonly [RegExp, number])[] = [
  [/^(o\/?n|overnight)$/, 1],
  [/^t\/?n$/, 2],
  [/^s\/?n$/, 3],
  [/^s\/?w$/, 7],
];
const TENOR_PART = /([\d.,]+)[ -]?(days?|d|weeks?|wks?|w|months?|mths?|mos?|m|years?|yrs?|y) ?/gy;

function inYears(count: number, unit: string): number {
  if (unit === "d") return count / 365;
  if (unit === "w") return (7 * count) / 365;
  return unit === "m" ? count / 12 : count;
}

/** The years in "2W", "6 months", "1Y6M" or "O/N"; null for any other text. */
export function tenorYears(text: string): number | null {
  const clean = cleanText(text).toLowerCase();
  if (/^\d{1,5}[dwmy]$/.test(clean)) return inYears(parseInt(clean), clean[clean.length - 1]);
  const short = SHORT_TENORS.find(([name]) => name.test(clean));
  if (short) return inYears(short[1], "d");
  if (clean.length > LONGEST_TENOR || !/^[\d.,]/.test(clean)) return null;
  let years = 0;
  let read = 0;
  let units = "";
  for (const [part, count, unit] of clean.matchAll(TENOR_PART)) {
    const readings = numberReadings(count);
    // "3M,9M" and "3M 9M" are two tenors, and not their sum.
    if (readings.length !== 1 || (read > 0 && !/^\d/.test(count)) || units.includes(unit[0])) return null;
    units += unit[0];
    years += inYears(readings[0], unit[0]);
    read += part.length;
  }
  return read > 0 && read === clean.length ? years : null;
}

/** Whether the text is a tenor or a date, and so can only be a time. */
export function isTimeText(cell: InputCell): boolean {
  return typeof cell === "string" && (tenorYears(cell) !== null || dateReadings(cell).length > 0);
}

export function isSerial(cell: InputCell): boolean {
  return typeof cell === "number" && cell >= FIRST_DATE && cell <= LAST_DATE;
}

function serialFromText(text: string, name: string): number | null {
  const readings = dateReadings(text);
  if (readings.length < 2) return readings[0] ?? null;
  const [monthFirst, dayFirst] = readings.map(showDate);
  throw new InputError(
    `${name} is ${describe(text)}, which could be ${monthFirst} or ${dayFirst}. Write it in one of those forms.`,
  );
}

/** A date's serial number; null for a blank or 0. */
export function readDate(cell: InputCell, name: string): number | null {
  const value = isNumberless(cell) ? cell : readNumber(cell, name);
  if (!value) return null;
  const serial = isSerial(value) ? Number(value) : serialFromText(String(value), name);
  if (serial !== null) return serial;
  throw new InputError(`${name} is ${describe(cell)}, which is not a date. Write it as 2027-06-18.`);
}

/** As `readDate`, but a stamp keeps its time zone. */
export function readStamp(cell: InputCell, name: string): Stamp | null {
  const serial = readDate(cell, name);
  return typeof cell === "string" && zoneOf(cell) !== "" ? cleanText(cell) : serial;
}

/** A book reads many times against one stamp. */
let lastStamp = { text: "", serial: NaN, zone: "" };

function parsed(text: string): typeof lastStamp {
  if (text !== lastStamp.text) lastStamp = { text, serial: dateReadings(text)[0], zone: zoneOf(text) };
  return lastStamp;
}

/** The date and time that the stamp's own clock shows. */
export function serialOf(stamp: Stamp): number {
  return typeof stamp === "number" ? stamp : parsed(stamp).serial;
}

function hoursAhead(zone: string, serial: number, cell: InputCell, name: string): number {
  const hours = zoneOffset(zone, serial);
  if (!Number.isNaN(hours)) return hours;
  throw new InputError(
    `${name} is ${describe(cell)}, whose time zone is unknown or names several. Write its offset, as in 16:00-05:00.`,
  );
}

/** The years to `serial`, which was read from `cell`: the true time if both name a zone, and else by their clocks. */
export function yearsBetween(today: Stamp, serial: number, cell: InputCell, name: string): number {
  const days = serial - serialOf(today);
  const zone = typeof today === "string" && typeof cell === "string" ? zoneOf(cell) : "";
  if (zone === "") return days / 365;
  const from = parsed(String(today));
  if (zone === from.zone && Number.isNaN(zoneOffset(zone, serial))) return days / 365;
  const shift = hoursAhead(from.zone, from.serial, today, "today") - hoursAhead(zone, serial, cell, name);
  // Stamps are to the second, so one instant in two zones is no time at all.
  return Math.round(86_400 * days + 3600 * shift) / (365 * 86_400);
}

/** `value` is text that is no tenor, or a number too large to be years. */
function yearsUntil(value: string | number, name: string, today: Today): number {
  const serial = isSerial(value) ? Number(value) : serialFromText(String(value), name);
  if (serial !== null && today !== undefined) return yearsBetween(today, serial, value, name);
  const shown = describe(value);
  if (serial !== null) throw new InputError(`${name} ${shown} looks like a date. ${ADD_TODAY}`);
  throw new InputError(
    typeof value === "string"
      ? `${name} is ${shown}, which is not a time. Give years, a tenor such as "6M", or a date such as 2027-06-18.`
      : `${name} is ${shown}, which is over ${MAX_YEARS} years and is not a date. For days, write "${shown}D".`,
  );
}

/** Years from today, negative for the past; null for a blank. */
export function readTime(cell: InputCell, name: string, today: Today): number | null {
  const tenor = typeof cell === "string" ? tenorYears(cell) : null;
  const value = tenor ?? (isNumberless(cell) ? cell : readNumber(cell, name));
  const isDate = typeof value === "string" || (tenor === null && value !== null && value > MAX_YEARS);
  const years = isDate ? yearsUntil(value, name, today) : value;
  if (years === null || years <= MAX_YEARS) return years;
  throw new InputError(`${name} is ${describe(cell)}, which is more than ${MAX_YEARS} years away.`);
}

/** As `readExpiry`, for a date that stands for its whole day. Today's is negative once `today` has a time of day. */
export function readDay(cell: InputCell, name: string, today: Today): number {
  const years = readTime(cell, name, today) ?? 0;
  const isDated = today !== undefined && years < 0 && !(looseNumber(cell) < 0);
  const isToday = isDated && Math.floor(readDate(cell, name) ?? NaN) === Math.floor(serialOf(today));
  return isToday ? years : readExpiry(cell, name, today);
}

/** A time that must be there, and must not be past. */
export function readExpiry(cell: InputCell, name: string, today: Today): number {
  const years = readTime(cell, name, today);
  if (years === null) throw new InputError(`${name} is blank. Give years, a tenor such as "6M", or a date.`);
  if (years >= 0) return years;
  if (today === undefined || !(isSerial(cell) || isTimeText(cell))) {
    throw new InputError(`${name} is ${describe(cell)}, but a time can't be negative.`);
  }
  if (typeof today === "string" && typeof cell === "string" && zoneOf(cell) !== "")
    throw new InputError(
      `${name} is ${describe(cell)}, which is before today, ${describe(today)}. Check both.`,
    );
  const [date, day] = [serialOf(today) + (years + SAME_TIME) * 365, serialOf(today)].map(showDate);
  const mend = date === day ? "It is earlier that day: give it a time of day too." : "Check both dates.";
  throw new InputError(`${name} is ${date}, which is before today, ${day}. ${mend}`);
}
