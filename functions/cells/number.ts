/** Numbers, which may arrive as text. What has one reading is accepted, and what has two is refused. */
import { InputError, show } from "../../src/failure";
import type { InputCell } from "./values";
import { cleanText, describe, isBlank, refuseError } from "./cell";

const LONGEST_NUMBER = 64;
const PARTS = /^([+-]?) ?[$€£¥₹]? ?([\d.,](?:[\d.,'’ ]*[\d.,])?)(?:e([+-]?\d{1,3}))? ?(%|bps?|[$€£])?$/i;

/** The ways to write digits. A lone point is always decimal; groups are of three, or Indian as in 2,70,450. */
const NOTATIONS = [
  { pattern: /^(\d+\.?\d*|\.\d+)$/, decimal: "." },
  { pattern: /^[1-9]\d{0,2}([,'’ ])(\d{3}\1)*\d{3}(\.\d*)?$/, decimal: "." },
  { pattern: /^[1-9]\d?(,\d\d)+,\d{3}(\.\d*)?$/, decimal: "." },
  { pattern: /^\d*,\d+$/, decimal: "," },
  { pattern: /^[1-9]\d{0,2}([.'’ ])(\d{3}\1)*\d{3},\d+$/, decimal: "," },
  { pattern: /^[1-9]\d{0,2}(\.\d{3}){2,}$/, decimal: "," },
];

function powerOfUnit(unit = ""): number {
  return unit === "%" ? -2 : /^b/i.test(unit) ? -4 : 0;
}

/** Every number that the text can mean. "1,250" has two: first with the comma grouping, then with it decimal. */
export function numberReadings(text: string): number[] {
  const clean = cleanText(text);
  const parts = clean.length <= LONGEST_NUMBER && PARTS.exec(clean);
  if (!parts) return [];
  const [, sign, digits, exponent = "0", unit] = parts;
  // The unit moves the exponent, so that "7.3%" is the very same number as 0.073.
  const power = Number(exponent) + powerOfUnit(unit);
  return NOTATIONS.filter(({ pattern }) => pattern.test(digits))
    .map(({ decimal }) => digits.split(decimal).map((part) => part.replace(/\D/g, "")))
    .map((halves) => Number(`${sign}${halves.join(".")}e${power}`))
    .filter(Number.isFinite);
}

/** The number in a cell, as a hint of a table's layout; NaN where there is none. */
export function looseNumber(cell: InputCell): number {
  if (typeof cell === "number") return cell;
  return typeof cell === "string" ? (numberReadings(cell)[0] ?? NaN) : NaN;
}

/** Text that is there, and is no number. */
export function isNumberless(cell: InputCell): cell is string {
  return typeof cell === "string" && !isBlank(cell) && numberReadings(cell).length === 0;
}

/** Text that states its unit, such as "650%", is taken at its word. */
export function isPercentText(cell: InputCell): boolean {
  return typeof cell === "string" && cleanText(cell).endsWith("%");
}

/** null for a blank. */
export function readNumber(cell: InputCell, name: string): number | null {
  if (typeof cell === "number" && Number.isFinite(cell)) return cell;
  const readings = typeof cell === "string" ? numberReadings(cell) : [];
  if (readings.length === 1) return readings[0];
  if (readings.length > 1) {
    const [grouped, decimal] = readings.map((reading) => show(reading, 12));
    throw new InputError(
      `${name} is ${describe(cell)}, which could be ${grouped} or ${decimal}. Write it without the comma.`,
    );
  }
  if (isBlank(cell)) return null;
  refuseError(cell, name);
  throw new InputError(`${name} is ${describe(cell)}, which is not a number.`);
}

/** null for a blank, and for 0, as which a blank can arrive. */
export function readPositive(cell: InputCell, name: string): number | null {
  const value = readNumber(cell, name);
  if (value === null || value === 0) return null;
  if (value < 0) throw new InputError(`${name} is ${describe(cell)}, but must be positive.`);
  return value;
}

/** The numbers that a reader returns as they are, so that a book of them need not call it. */
export interface Range {
  readonly above: number;
  readonly below: number;
}

/** Beyond these, squares and ratios of prices leave the range of a double. */
export const LEVELS: Range = { above: 1e-30, below: 1e30 };

/** A level of the underlying: a spot, a strike or a barrier. null for a blank or 0. */
export function readLevel(cell: InputCell, name: string): number | null {
  const level = readPositive(cell, name);
  if (level === null) return null;
  if (isPercentText(cell)) {
    throw new InputError(`${name} is ${describe(cell)}, but must be a price. Multiply it by the spot.`);
  }
  if (level > LEVELS.above && level < LEVELS.below) return level;
  throw new InputError(`${name} is ${describe(cell)}, but must be between 1e-30 and 1e30.`);
}

export function required<T>(value: T | null, name: string): T {
  if (value !== null) return value;
  throw new InputError(`${name} is blank or 0, but must be a positive number.`);
}

/** Refuses a number such as 20 where 20% was surely meant. Up to `largest`, it says how to enter it if it is not. */
export function refuseAsPercent(value: number, name: string, largest = 0): never {
  const percent = `${show(value * 100)}%`;
  const ifMeant = Math.abs(value) <= largest ? ` If ${percent} is meant, enter the text "${percent}".` : "";
  throw new InputError(
    `${name} is ${show(value)}, which means ${percent}. Enter ${show(value)}% or ${show(value / 100)}.${ifMeant}`,
  );
}

/** From here up, a vol needs a % sign. */
export const LARGEST_BARE_VOL = 5;
export const BARE_VOLS: Range = { above: 0, below: LARGEST_BARE_VOL };
const LARGEST_VOL = 100;

/** A volatility as a number. null for a blank or 0. */
export function readVolNumber(cell: InputCell, name: string): number | null {
  const vol = readPositive(cell, name);
  if (vol === null || vol < LARGEST_BARE_VOL) return vol;
  if (!isPercentText(cell)) refuseAsPercent(vol, name);
  if (vol <= LARGEST_VOL) return vol;
  throw new InputError(`${name} is ${describe(cell)}, and the limit is 10,000%.`);
}
