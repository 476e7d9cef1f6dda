/** An autocall's observations, coupons and levels. A level is a price, or text such as "70%" of the strike. */
import type { AutocallTerms, Observation } from "../../../src/contracts/terms";
import { InputError, show } from "../../../src/failure";
import { cleanText, describe, keyOf } from "../../cells/cell";
import { isPercentText, numberReadings, readLevel, readPositive } from "../../cells/number";
import type { InputCell } from "../../cells/values";
import type { Options } from "../../settings/read";
import type { OptionType } from "../type";
import { barrierTerms } from "./barrier";
import { countedDates, withExpiry } from "./dates";

/** A level under this share of the strike has lost its percent sign. */
const LOWEST_LEVEL = 1 / 20;
/** A comma parts a list's items, unless it stands between two digits. */
const SEPARATOR = /, |,(?!\d)|,$/;

/** null for none. */
function readNoteLevel(cell: InputCell, name: string, strike: number): number | null {
  if (typeof cell === "string" && keyOf(cell) === "none") return null;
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

function readLevels(name: "trigger" | "coupon barrier", strike: number, options: Options): (number | null)[] {
  return (options.get(name) ?? ["none"])
    .flatMap((cell): InputCell[] =>
      typeof cell === "string"
        ? cleanText(cell)
            .replace(/([%e]),/gi, "$1, ")
            .split(SEPARATOR)
        : [cell],
    )
    .filter((item) => typeof item !== "string" || item.trim() !== "")
    .map((item) => readNoteLevel(item, name, strike));
}

function readObservations(strike: number, expiry: number, options: Options): Observation[] {
  const dates = options.get("observations");
  if (dates === undefined) {
    throw new InputError(
      `An autocall needs its observations. Add "observations=quarterly" or "observations=6M, 1Y" to the terms.`,
    );
  }
  const { left, past } = countedDates("observations", dates, expiry);
  const times = withExpiry(left, expiry);
  const triggers = readLevels("trigger", strike, options);
  // A term sheet's two lists may be given whole, with the dates that are past.
  if (![1, times.length, times.length + past].includes(triggers.length)) {
    throw new InputError(
      `trigger has ${triggers.length} levels, but observations has ${times.length} after today, with expiry. ` +
        `Give one level, or one for each date, with "none" where the note can't be called.`,
    );
  }
  return times.map((time, i) => ({
    time,
    trigger: triggers.at(triggers.length > 1 ? i - times.length : 0) ?? Infinity,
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
  const levels = readLevels("coupon barrier", strike, options);
  if (levels.length > 1) throw new InputError(`coupon barrier has ${levels.length} levels, but takes one.`);
  return { coupon, couponBarrier: levels[0] ?? 0, memory, missed };
}

export function autocallTerms(
  type: OptionType,
  strike: number,
  expiry: number,
  barrier: InputCell,
  options: Options,
): Omit<AutocallTerms, "side" | "strike" | "expiry" | "payout" | "exercise"> {
  const level = readNoteLevel(barrier, "barrier", strike);
  const isKnockedIn = level === null || options.get("knocked in") === "on";
  return {
    payoff: "autocall",
    observations: readObservations(strike, expiry, options),
    ...readCoupons(strike, options),
    barrier: isKnockedIn
      ? null
      : barrierTerms(type, { knock: "in", direction: "down" }, level, expiry, options),
  };
}
