/** What a list and a matrix of quotes have in common: one entry for each quote, and the units of its cells. */
import type { Quote } from "../../../src/calibration/quotes";
import { InputError, show } from "../../../src/failure";
import { median } from "../../../src/math/statistics";
import { isErrorCell, type InputCell } from "../../cells/values";
import { cleanText, describe, isBlankOrZero, keyOf } from "../../cells/cell";
import { isPercentText, LARGEST_BARE_VOL, looseNumber, readLevel, readPositive } from "../../cells/number";
import type { Today } from "../../cells/time";
import { scaled } from "../../tables/units";

/** What a row says of the market at its expiry. */
export interface StatedCarry {
  readonly forward?: number;
  readonly spot?: number;
  readonly rate?: number;
  readonly yield?: number;
}

/** A quote whose strike may still be a share of the spot. */
export interface Entry extends Quote {
  readonly stated?: StatedCarry;
}

export interface QuoteTable {
  readonly entries: readonly Entry[];
  readonly isMoneyness: boolean;
  /** Set where moneyness is a share of each expiry's forward, and not of the spot. */
  readonly isOfForward?: boolean;
}

export interface Context {
  /** The argument's name, for messages. */
  readonly name: string;
  readonly today: Today;
  readonly spot: number | null;
}

/** Bare vols and moneyness are percents when their median is over this. */
export const PERCENT_ABOVE = 3;
const LARGEST_VOL = 100;
/** Among percents, a vol this many times under the median was typed as a fraction. */
const OUT_OF_SCALE = 25;
const MISSING = /^(-+|#?n\/?a|nan|null|none|unch)$/i;

/** A quote that is not there: blank, 0, a dash, or #N/A as a word or as an error. */
export function isGap(cell: InputCell): boolean {
  if (isErrorCell(cell)) return cell.code === "#N/A";
  return isBlankOrZero(cell) || (typeof cell === "string" && MISSING.test(cleanText(cell)));
}

export function bareMedian(cells: readonly InputCell[]): number {
  return median(
    cells.map((cell) => (isPercentText(cell) ? NaN : looseNumber(cell))).filter((value) => value > 0),
  );
}

/** 29.28 as the very number that 0.2928 is. */
export const fromPercent = (value: number): number => scaled(value, -2);

/** Reads one vol of a table, in the unit of all of its `cells`. null for a gap. */
export type VolReader = (cell: InputCell, name: string) => number | null;

export function volReader(cells: readonly InputCell[]): VolReader {
  const typical = bareMedian(cells);
  const inPercent = typical > PERCENT_ABOVE;
  return (cell, name) => {
    const value = isGap(cell) ? null : readPositive(cell, name);
    if (value === null) return null;
    const isBare = !isPercentText(cell);
    if (isBare && (inPercent ? value < 1 && value * OUT_OF_SCALE < typical : value >= LARGEST_BARE_VOL)) {
      throw new InputError(
        `${name} is ${show(value)}, but the median of the vols is ${show(typical)}. Write all as percents or all as fractions.`,
      );
    }
    const vol = isBare && inPercent ? fromPercent(value) : value;
    if (vol < (isBare ? LARGEST_BARE_VOL : LARGEST_VOL)) return vol;
    throw new InputError(
      `${name} is ${describe(cell)}, which is too high for a volatility. Check that it is one.`,
    );
  };
}

/** Whether a label measures strikes against the forward. */
export function namesForwardShare(label: string): boolean {
  return /(forward|fwd)[ _-]?moneyness|(%|percent|moneyness) (of|to|vs\.?) (the )?(forward|fwd)|\b(k|strike) ?\/ ?(f|fwd|forward)\b/i.test(
    label,
  );
}

export function isAtTheMoney(cell: InputCell): boolean {
  return typeof cell === "string" && keyOf(cell) === "atm";
}

export interface StrikeReader {
  readonly isMoneyness: boolean;
  /** null for a blank. */
  read(cell: InputCell, name: string): number | null;
}

/** `cells` are all of the table's strikes, and `isLabelled` is whether it calls them moneyness. */
export function strikeReader(cells: readonly InputCell[], isLabelled: boolean): StrikeReader {
  if (!isLabelled && !cells.some(isPercentText)) return { isMoneyness: false, read: readLevel };
  const inPercent = bareMedian(cells) > PERCENT_ABOVE;
  const read = (cell: InputCell, name: string): number | null => {
    if (isAtTheMoney(cell)) return 1;
    const value = readPositive(cell, name);
    if (value === null || isPercentText(cell)) return value;
    if (isLabelled) return inPercent ? fromPercent(value) : value;
    throw new InputError(
      `${name} is ${describe(cell)}, but other strikes are percents of the spot. Write them all one way.`,
    );
  };
  return { isMoneyness: true, read };
}
