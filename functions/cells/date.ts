/** Dates as text, read to Excel's serial numbers. Day is never guessed against month. */
import { cleanText } from "./cell";

const DAY = 86_400_000;
export const SERIAL_OF_1970 = 25_569;
const LONGEST_DATE = 64;

const ENGLISH_MONTHS =
  "january february march april may june july august september october november december".split(" ");
const OTHER_LANGUAGES = ["de", "fr", "es", "it", "pt", "nl"];
const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?$/;
const FILLERS = new Set(["st", "nd", "rd", "th", "of", "de", "er"]);
const TIME_OF_DAY =
  /(?:t|,? (?:at |@ )?)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?((?:[a-z]{1,4} ?)?(?:[+-]\d\d?(?::?\d\d)?)?)$/;
/** What may follow a time of day, and is no zone. */
const HOURS = /^(h|hrs?|uhr|uur)$/;

let foreignMonths: string[][] | undefined;

function plainLetters(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function monthsIn(language: string): string[] {
  const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
  return ENGLISH_MONTHS.map((_, month) => plainLetters(format.format(Date.UTC(2001, month, 15))));
}

/** 1 to 12, from a month's name or its first three or more letters. */
export function monthNumber(word: string): number | null {
  const start = plainLetters(word);
  if (start.length < 3) return null;
  const english = ENGLISH_MONTHS.findIndex((month) => month.startsWith(start));
  if (english >= 0) return english + 1;
  foreignMonths ??= OTHER_LANGUAGES.map(monthsIn);
  const found = new Set(
    foreignMonths.flatMap((months) => months.flatMap((month, i) => (month.startsWith(start) ? [i + 1] : []))),
  );
  return found.size === 1 ? [...found][0] : null;
}

/** null for a day that no calendar has. */
export function dateSerial(year: number, month: number, day: number): number | null {
  if (!(year > 1900 && year < 10_000 && month >= 1 && month <= 12)) return null;
  const time = Date.UTC(year, month - 1, day);
  return new Date(time).getUTCDate() === day && day <= 31 ? time / DAY + SERIAL_OF_1970 : null;
}

export function showDate(serial: number): string {
  return new Date((serial - SERIAL_OF_1970) * DAY).toISOString().slice(0, 10);
}

/** Two digits are a year from 1970 to 2069. */
function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < 70 ? 2000 : 1900);
  return digits.length === 4 ? year : NaN;
}

function numericReadings(text: string): (number | null)[] {
  const yearFirst = /^(\d{4})([-/. ]?)(\d\d?)\2(\d\d?)$/.exec(text);
  if (yearFirst && (yearFirst[2] !== "" || text.length === 8)) {
    return [dateSerial(Number(yearFirst[1]), Number(yearFirst[3]), Number(yearFirst[4]))];
  }
  const yearLast = /^(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(text);
  // In 25-06-20 the year could be at either end.
  if (!yearLast || (yearLast[2] === "-" && yearLast[4].length === 2)) return [];
  const [first, second, year] = [Number(yearLast[1]), Number(yearLast[3]), fullYear(yearLast[4])];
  const monthFirst = dateSerial(year, first, second);
  return first === second ? [monthFirst] : [monthFirst, dateSerial(year, second, first)];
}

function namedMonthReading(text: string): number | null {
  if (/[^\p{L}\d ,./'’-]/u.test(text)) return null;
  const numbers: string[] = text.match(/\d+/g) ?? [];
  const words = (text.match(/\p{L}+/gu) ?? []).filter((word) => !WEEKDAY.test(word) && !FILLERS.has(word));
  const month = numbers.length === 2 && words.length === 1 ? monthNumber(words[0]) : null;
  if (month === null) return null;
  const [day, year] = numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers;
  return dateSerial(fullYear(year), month, Number(day));
}

function fractionOfDay([, hour, minute, second = "0", half]: RegExpExecArray): number {
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const isValid = Number(hour) < (half ? 13 : 24) && Number(minute) < 60 && Number(second) < 60;
  return isValid ? (hours * 3600 + Number(minute) * 60 + Number(second)) / 86_400 : NaN;
}

/**
 * Every serial number that the text can mean. "3/4/2027" has two: first with the month leading, then the day.
 * A time of day is a fraction, as in Excel, on the clock of its own time zone.
 */
export function dateReadings(text: string): number[] {
  const clean = cleanText(text).toLowerCase();
  if (clean.length > LONGEST_DATE) return [];
  const clock = TIME_OF_DAY.exec(clean);
  const date = clock ? clean.slice(0, clock.index) : clean;
  const fraction = clock ? fractionOfDay(clock) : 0;
  if (Number.isNaN(fraction)) return [];
  const readings = /\p{L}/u.test(date) ? [namedMonthReading(date)] : numericReadings(date);
  return readings.filter((serial) => serial !== null).map((serial) => serial + fraction);
}

/** The time zone after a stamp's time of day, as it is written; "" where there is none. */
export function zoneOf(text: string): string {
  const zone = TIME_OF_DAY.exec(cleanText(text).toLowerCase())?.[5].replace(" ", "") ?? "";
  return HOURS.test(zone) ? "" : zone;
}
