/** A contract's dates, from a schedule or a list. */
import { InputError, show } from "../../../src/failure";
import { SAME_TIME } from "../../../src/market/market";
import { type Schedule, SCHEDULES } from "../../settings/declared/named-option";
import type { OptionValue } from "../../settings/table";

export type Dates = Schedule | readonly number[];

/** The dates after today and up to expiry. A schedule counts back from expiry and includes it. */
export function datesUpTo(dates: Dates, expiry: number): number[] {
  if (typeof dates === "string") {
    const perYear = SCHEDULES[dates];
    const count = Math.ceil((expiry - SAME_TIME) * perYear);
    return Array.from({ length: count }, (_, i) => expiry - (count - 1 - i) / perYear);
  }
  return dates
    .filter((time) => time > SAME_TIME && time <= expiry + SAME_TIME)
    .map((time) => (time >= expiry - SAME_TIME ? expiry : time))
    .filter((time, i, times) => i === 0 || time - times[i - 1] > SAME_TIME);
}

export function withExpiry(dates: readonly number[], expiry: number): readonly number[] {
  return dates.at(-1) === expiry ? dates : [...dates, expiry];
}

export function refuseEmptyList(name: string, expiry: number): never {
  throw new InputError(`${name} has no date after today and up to expiry, ${show(expiry)}. Check its times.`);
}

/** null for continuous monitoring. */
export function monitoringDates(
  monitoring: OptionValue<"monitoring">,
  expiry: number,
): readonly number[] | null {
  // An option that expires now has its one check now.
  if (monitoring === "continuous" || expiry <= SAME_TIME) return null;
  const dates = monitoring === "expiry" ? [expiry] : datesUpTo(monitoring, expiry);
  return dates.length > 0 ? dates : refuseEmptyList("monitoring", expiry);
}

/** For dates of which each one counts, so that none may be dropped unseen: those to come, and how many are past. */
export function countedDates(name: string, dates: Dates, expiry: number): { left: number[]; past: number } {
  if (typeof dates === "string")
    return { left: expiry > SAME_TIME ? datesUpTo(dates, expiry) : [expiry], past: 0 };
  const twice = dates.find((time, i) => i > 0 && time - dates[i - 1] <= SAME_TIME);
  if (twice !== undefined)
    throw new InputError(`${name} has the time ${show(twice)} twice. Give each date once.`);
  const last = dates[dates.length - 1];
  if (last > expiry + SAME_TIME) {
    throw new InputError(`${name} has ${show(last)}, which is after expiry, ${show(expiry)}. Check both.`);
  }
  // What is due at expiry is still to come on that day.
  const left = expiry <= SAME_TIME && last >= -SAME_TIME ? [expiry] : datesUpTo(dates, expiry);
  return { left, past: dates.length - left.length };
}
