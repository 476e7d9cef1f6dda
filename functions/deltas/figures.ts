/** The figures of a table by delta: their unit, and one quote from its columns of mid, bid, ask and spread. */
import type { Quoted } from "../../src/calibration/deltas/quotes";
import { InputError, show } from "../../src/failure";
import { describe } from "../cells/cell";
import { LARGEST_BARE_VOL, looseNumber, readNumber } from "../cells/number";
import type { InputCell } from "../cells/values";
import { bareMedian, isGap, PERCENT_ABOVE } from "../market/quotes/entries";
import { hasOwnUnit, powerUnder, scaled } from "../tables/units";
import type { Heading, Price } from "./headings";
import type { Column, Layout } from "./layout";

/** A pegged currency's vol is around 1%, and a coin's around 100%. From here to 3, the table must say which. */
const IN_DOUBT_FROM = 1;
/** Under this, figures are fractions even below a heading with %, as cells that are formatted in percent are. */
const LEAST_PERCENT = 0.5;
/** Among percents, a vol this many times under the median was typed as a fraction. */
const OUT_OF_SCALE = 25;

const isVol = ({ instrument }: Heading): boolean => instrument !== "reversal" && instrument !== "butterfly";

/** The two sides of a cell such as "7.9/8.1". */
function sidesOf(cell: InputCell): string[] | null {
  const sides = typeof cell === "string" ? cell.split("/") : [];
  if (sides.length !== 2 || sides.some((side) => Number.isNaN(looseNumber(side)))) return null;
  return hasOwnUnit(sides[1]) && !hasOwnUnit(sides[0]) ? [`${sides[0].trim()}%`, sides[1]] : sides;
}

function isInPercent(typical: number, words: string): boolean {
  if (typical > PERCENT_ABOVE) return true;
  if (/\b(decimal|fraction)s?\b/i.test(words) || !(typical >= LEAST_PERCENT)) return false;
  if (/%|\b(percent|pct)\b/i.test(words)) return true;
  if (typical < IN_DOUBT_FROM) return false;
  throw new InputError(
    `table has vols of about ${show(typical, 3)}, which could be ${show(typical, 3)}% or ${show(100 * typical, 3)}%. ` +
      `Add "(%)" or "(decimal)" to a heading.`,
  );
}

/** Risk reversals and butterflies are in the unit of the vols. */
export class Figures {
  /** The median of the vols that state no unit. NaN if all do. */
  private readonly typical: number;
  private readonly inPercent: boolean;

  constructor({ columns, words }: Layout) {
    const vols = columns.filter((column) => isVol(column) && column.price !== "spread");
    if (vols.every(({ cells }) => cells.every(isGap))) {
      throw new InputError(`table has no vol under ${vols.at(0)?.label ?? "any heading"}. Check the range.`);
    }
    this.typical = bareMedian(vols.flatMap(({ cells }) => cells.flatMap((cell) => sidesOf(cell) ?? [cell])));
    this.inPercent = isInPercent(this.typical, words);
  }

  /** One instrument's quote in a row, from all of its columns. null for a gap. */
  quote(columns: readonly Column[], row: number, tenor: string): Quoted | null {
    const prices: Partial<Record<Price, number>> = {};
    for (const column of columns) {
      const cell = column.cells[row];
      const read = (figure: InputCell): number | undefined =>
        this.read(figure, column, `table's ${column.label} at ${tenor}`);
      const sides = column.price === null ? sidesOf(cell) : null;
      if (sides) [prices.bid, prices.ask] = sides.map(read);
      else prices[column.price ?? "mid"] ??= read(cell);
    }
    const name = `table's ${columns[0].label} at ${tenor}`;
    const { mid, bid, ask, spread } = prices;
    // Some builds of Excel send blanks as 0, which beside a mid is no market.
    if (bid !== undefined && ask !== undefined && !(mid && bid === 0 && ask === 0)) {
      if (bid <= (mid ?? bid) && (mid ?? ask) <= ask && bid <= ask)
        return { mid: mid ?? (bid + ask) / 2, spread: ask - bid };
      const middle = mid === undefined ? "" : `, the mid ${show(100 * mid)}%`;
      throw new InputError(
        `${name} has the bid ${show(100 * bid)}%${middle} and the ask ${show(100 * ask)}%, which are out of order. Check them.`,
      );
    }
    if (mid !== undefined) return { mid, spread: spread ?? null };
    const side = bid ?? ask;
    if (side === undefined) return null;
    if (spread !== undefined) return { mid: side + (bid === undefined ? -spread : spread) / 2, spread };
    if (columns.length === 1) return { mid: side, spread: null };
    throw new InputError(
      `${name} has ${bid === undefined ? "an ask but no bid" : "a bid but no ask"}. Give both, or a mid.`,
    );
  }

  private read(cell: InputCell, column: Column, name: string): number | undefined {
    const isDifference = !isVol(column) && column.price !== "spread";
    if (isGap(cell) && !(isDifference && cell === 0)) return undefined;
    const value = readNumber(cell, name) ?? 0;
    const refuse = (rule: string): never => {
      throw new InputError(`${name} is ${describe(cell)}, but ${rule}.`);
    };
    if (value < 0 && !isDifference) refuse("must be positive");
    if (value === 0) return isDifference ? 0 : undefined;
    if (hasOwnUnit(cell)) return value;
    if (powerUnder(column.label) === -4) return scaled(value, -4);
    if (!(this.typical > 0)) refuse("the vols have a % sign. Give it one too");
    const isLevel = isVol(column) && column.price !== "spread";
    const isOutOfScale = this.inPercent
      ? (isLevel && value * OUT_OF_SCALE < this.typical) || Math.abs(value) >= 100 * LARGEST_BARE_VOL
      : Math.abs(value) >= (isLevel ? LARGEST_BARE_VOL : 2 * this.typical);
    if (isOutOfScale)
      refuse(`the median of the vols is ${show(this.typical)}. Write all as percents or all as fractions`);
    return scaled(value, this.inPercent ? -2 : 0);
  }
}
