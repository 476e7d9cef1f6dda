/** An autocall's observations, coupons and levels. A level is a price, or text such as "70%" of the strike. */
import type { AutocallTerms, Observation } from "../../../src/contracts/terms";
import { InputError, show } from "../../../src/failure";
import { cleanText, describe, isBlankOrZero, keyOf } from "../../cells/cell";
import { isPercentText, numberReadings, readLevel, readPositive } from "../../cells/number";
import type { InputCell } from "../../cells/values";
import type { Options } from "../../settings/read";
import type { OptionType } from "../type";
import { barrierTerms } from "./barrier";
import { onCalendar } from "./calendar";
import type { OptionCells } from "./cells";
import { countedDates, type Dates, withExpiry } from "./dates";

/** A level under this share of the strike has lost its percent sign. */
const LOWEST_LEVEL = 1 / 20;
/** A comma parts a list's items, unless it stands between two digits. */
const SEPARATOR = /, |,(?!\d)/;

const isNone = (cell: InputCell): boolean => typeof cell === "string" && keyOf(cell) === "none";

/** null for none. */
function readNoteLevel(cell: InputCell, name: string, strike: number): number | null {
  if (isNone(cell)) return null;
  if (typeof cell === "string" && /\d[, ]\d/.test(cell) && numberReadings(cell).length === 0) {
    throw new InputError(
      `${name} has ${describe(cell)}, which is not a level. Part a list's items with a comma and a space.`,
    );
  }
  const isShare = isPercentText(cell);
  const amount = isShare ? readPositive(cell, name) : readLevel(cell, name);
  if (amount === null) return null;
  // Rounded, so that 70% of 110 is 77, and a spot of 77 is on it.
  const level = isShare ? Number((amount * strike).toPrecision(15)) : amount;
  if (level >= LOWEST_LEVEL * strike) return level;
  throw new InputError(
    `${name} is ${describe(cell)}, under a twentieth of the strike, ${show(strike)}. ` +
      `Give a price, or for a share of the strike, text with its percent sign, such as "70%".`,
  );
}

function itemsOf(name: "trigger" | "coupon barrier", options: Options): InputCell[] {
  return (options.get(name) ?? ["none"]).flatMap((cell): InputCell[] =>
    typeof cell === "string"
      ? cleanText(cell)
          .replace(/,$/, "")
          .replace(/([%e]), ?/gi, "$1, ")
          .split(SEPARATOR)
      : [cell],
  );
}

/** Whether text such as "100,95" is as likely to be two levels as one with a decimal comma. */
function mayBeTwo(item: InputCell): boolean {
  const [, first, second] = (typeof item === "string" && /^(\d+),([1-9]\d*)$/.exec(item)) || [];
  return Math.abs(Math.log(Number(first) / Number(second))) < Math.LN2;
}

/** Infinity for none. A blank or a 0 could be none, the level before it, or no date at all. */
function readTriggers(strike: number, dates: number, options: Options): number[] {
  const items = itemsOf("trigger", options);
  if (dates === 2 && items.length === 1 && mayBeTwo(items[0])) {
    throw new InputError(
      `trigger is ${describe(items[0])}, which could be one level or two. Use a decimal point, or a comma and a space.`,
    );
  }
  return items.map((item) => {
    const level = isNone(item) ? Infinity : readNoteLevel(item, "trigger", strike);
    if (level !== null) return level;
    throw new InputError(
      `trigger has a blank or 0 for a level. Give each date its level, or "none" where the note can't be called.`,
    );
  });
}

/** Refuses a list of triggers that could be paired with the dates in two ways. */
function checkPairing(given: Dates, isExpiryAdded: boolean, past: number, levels: number): void {
  if (typeof given === "string") return;
  if (given.some((time, i) => time < given[i - 1])) {
    throw new InputError(
      "observations is out of order, so it is unclear which date each trigger is for. Give both from first to last.",
    );
  }
  if (!isExpiryAdded || past === 0 || levels !== given.length) return;
  throw new InputError(
    `trigger has a level for each of the ${levels} observations, but expiry is later than the last, and is one more. ` +
      `Give the last observation as expiry, or add expiry to both lists.`,
  );
}

function readObservations(cells: OptionCells, options: Options): Observation[] {
  const given = options.get("observations");
  if (given === undefined) {
    throw new InputError(
      `An autocall needs its observations. Add "observations=quarterly" or "observations=6M, 1Y" to the terms.`,
    );
  }
  const dates =
    typeof given === "string"
      ? onCalendar(given, cells, options.get("today"))
      : [...given].sort((a, b) => a - b);
  const { left, past } = countedDates("observations", dates, cells.expiry);
  const times = withExpiry(left, cells.expiry);
  const triggers = readTriggers(cells.strike, times.length, options);
  if (triggers.some((level) => level !== triggers[0]))
    checkPairing(given, times.length > left.length, past, triggers.length);
  // A term sheet's two lists may be given whole, with the dates that are past.
  if (![1, times.length, times.length + past].includes(triggers.length)) {
    throw new InputError(
      `trigger has ${triggers.length} levels, but observations has ${times.length} after today, with expiry. ` +
        `Give one level, or one for each date, with "none" where the note can't be called.`,
    );
  }
  return times.map((time, i) => ({
    time,
    trigger: triggers[Math.max(triggers.length - times.length + i, 0)],
  }));
}

function readCoupons(
  strike: number,
  options: Options,
): Pick<AutocallTerms, "coupon" | "couponBarrier" | "memory" | "missed"> {
  const [coupon = 0, missed = 0] = [options.get("coupon"), options.get("missed")];
  if (coupon >= 1) {
    throw new InputError(
      `coupon is ${show(coupon)}, which means ${show(100 * coupon)}% of the payout on each observation. Enter a share, such as 2% or 0.02.`,
    );
  }
  const memory = options.get("memory") === "on";
  if (missed > 0 && !memory) {
    throw new InputError(
      `missed is ${missed}, but only a note with memory pays missed coupons. Add "memory=on", or remove missed.`,
    );
  }
  const levels = itemsOf("coupon barrier", options)
    .filter((item) => !isBlankOrZero(item))
    .map((item) => readNoteLevel(item, "coupon barrier", strike));
  if (levels.length > 1) throw new InputError(`coupon barrier has ${levels.length} levels, but takes one.`);
  return { coupon, couponBarrier: levels[0] ?? 0, memory, missed };
}

export function autocallTerms(
  type: OptionType,
  cells: OptionCells,
  options: Options,
): Omit<AutocallTerms, "side" | "strike" | "expiry" | "payout" | "exercise"> {
  const { spot, strike, expiry, barrier } = cells;
  if (strike < LOWEST_LEVEL * spot) {
    throw new InputError(
      `strike is ${show(strike)}, under a twentieth of the spot, ${show(spot)}. An autocall's is its initial fixing: give it as a price.`,
    );
  }
  const level = readNoteLevel(barrier, "barrier", strike);
  const isKnockedIn = level === null || options.get("knocked in") === "on";
  return {
    payoff: "autocall",
    observations: readObservations(cells, options),
    ...readCoupons(strike, options),
    barrier: isKnockedIn
      ? null
      : barrierTerms(type, { knock: "in", direction: "down" }, level, expiry, options),
  };
}
