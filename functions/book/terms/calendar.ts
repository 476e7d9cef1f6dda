/**
 * A schedule to an expiry that is a date. Calendar months are not equal parts of a year: 366 days hold thirteen
 * twelfths, the first of them tomorrow. Where each date is a fixing or a coupon, the calendar says how many there are.
 */
import { SAME_TIME } from "../../../src/market/market";
import { dateReadings, SERIAL_OF_1970 } from "../../cells/date";
import { looseNumber } from "../../cells/number";
import { isSerial, serialOf, type Today } from "../../cells/time";
import type { InputCell } from "../../cells/values";
import { SCHEDULES } from "../../settings/declared/named-option";
import type { OptionCells } from "./cells";
import type { Dates } from "./dates";

const DAY = 86_400_000;

/** The serial number of the day that a cell names; null for years or a tenor. */
function dayIn(cell: InputCell): number | null {
  const number = looseNumber(cell);
  const serial = isSerial(number) ? number : typeof cell === "string" ? dateReadings(cell).at(0) : undefined;
  return serial === undefined ? null : Math.floor(serial);
}

/** The same day of an earlier month, or the last day of one that is too short. */
function monthsBefore(day: number, months: number): number {
  const date = new Date((day - SERIAL_OF_1970) * DAY);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() - months];
  const time = Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
  return time / DAY + SERIAL_OF_1970;
}

/** A schedule in months as its times, one for each calendar date after today. Anything else is left as it is. */
export function onCalendar(dates: Dates, { expiry, expiryCell }: OptionCells, today: Today): Dates {
  if (typeof dates !== "string" || SCHEDULES[dates] > 12 || today === undefined) return dates;
  const last = dayIn(expiryCell);
  if (last === null) return dates;
  const times = [expiry];
  for (let back = 1; ; back++) {
    const day = monthsBefore(last, (12 * back) / SCHEDULES[dates]);
    const even = expiry - back / SCHEDULES[dates];
    const time = even > SAME_TIME ? even : expiry - (last - day) / 365;
    if (day <= serialOf(today) || time <= SAME_TIME) return times.reverse();
    times.push(time);
  }
}
