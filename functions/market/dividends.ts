/** The `dividends` argument: rows of time and cash amount, with an optional fraction of spot. */
import { InputError, show } from "../../src/failure";
import { type Dividend, SAME_TIME } from "../../src/market/market";
import type { Block, InputCell } from "../cells/values";
import { checkDateCount } from "../limits";
import { describe, isBlankOrZero, refuseError } from "../cells/cell";
import { isPercentText, readNumber, refuseAsPercent } from "../cells/number";
import { isSerial, isTimeText, type Today } from "../cells/time";
import { cellsAt, isFilled, isLeftOut, type Line, showShape, transpose } from "../tables/block";
import { bareCells } from "../tables/body";
import { checkTimes, isDateOrTenor, timeReader } from "../tables/times";
import { hasOwnUnit, scaled } from "../tables/units";
import { headedLayout, type Layout } from "./dividend-columns";

const NONE: readonly Dividend[] = [];
/** Vendors list these among dividends, with a ratio for the amount. */
const NO_PAYMENT = /^(stock |reverse )?split|^(stock dividend|bonus( issue)?|rights( issue)?|spin-?off)$/i;
const SHAPE = "Give rows of time and cash amount, with an optional third column for a fraction of spot.";

/** Whether the first row is likelier three ascending times than a dividend of a fifth of the spot or more. */
function couldBeThreeTimes(block: Block): boolean {
  const [first, second, third] = block[0].map((cell) => (typeof cell === "number" ? cell : NaN));
  return (block.length === 2 || block.length === 3) && first < second && second < third && third >= 0.2;
}

/** Without a header the rows are dividends, unless the shape or a row of tenors or dates rules that out. */
function bareLayout(block: Block): Layout {
  const [height, width] = [block.length, block[0].length];
  const datesAcross =
    isTimeText(block[0][1]) || (block[0].every(isSerial) && !isSerial(block[1]?.[0] ?? block[0][0]));
  const fitsDown = (width === 2 || width === 3) && !datesAcross;
  if (!fitsDown && height !== 2 && height !== 3) {
    refuseError(block[0][0], "dividends");
    throw new InputError(
      `dividends is ${height * width === 1 ? describe(block[0][0]) : `a range of ${showShape(block)}`}. ${SHAPE}`,
    );
  }
  if (fitsDown && couldBeThreeTimes(block)) {
    throw new InputError("dividends could be read down or across. Give it the header time, cash, fraction.");
  }
  return {
    rows: fitsDown ? block : transpose(block),
    timeLabel: "",
    time: 0,
    cash: 1,
    fraction: 2,
    power: 0,
  };
}

function readAmount(cell: InputCell, name: string): number {
  const amount = readNumber(cell, name) ?? 0;
  if (amount < 0) throw new InputError(`${name} is ${describe(cell)}, but can't be negative.`);
  return amount;
}

function readDividend(
  row: Line,
  layout: Layout,
  readTime: (cell: InputCell) => number | null,
): Dividend | null {
  const [cashCell, fractionCell] = [row[layout.cash], row[layout.fraction]];
  if (isBlankOrZero(cashCell) && isBlankOrZero(fractionCell)) return null;
  const time = readTime(row[layout.time]);
  if (time === null) throw new InputError("dividends has an amount whose time is blank. Give its ex-date.");
  const event = row.find((cell) => typeof cell === "string" && NO_PAYMENT.test(cell.trim()));
  if (event !== undefined && time > SAME_TIME)
    throw new InputError(`dividends has a row for ${describe(event)}, which pays no cash. Remove it.`);
  if (isPercentText(cashCell)) {
    throw new InputError(
      `dividends has the cash amount ${describe(cashCell)}. Put a fraction of spot in the third column.`,
    );
  }
  const cash = readAmount(cashCell, "dividends: a cash amount");
  const fraction = scaled(
    readAmount(fractionCell, "dividends: a fraction"),
    hasOwnUnit(fractionCell) ? 0 : layout.power,
  );
  if (fraction >= 1 && !isPercentText(fractionCell)) refuseAsPercent(fraction, "dividends: a fraction");
  if (fraction >= 1)
    throw new InputError(`dividends has the fraction ${show(fraction * 100)}%, but it must be under 100%.`);
  return time > SAME_TIME && (cash > 0 || fraction > 0) ? { time, cash, fraction } : null;
}

/** Dividends that share an ex-date add up, each on the spot before that date. */
function mergeDates(ascending: readonly Dividend[]): Dividend[] {
  const merged: Dividend[] = [];
  for (const next of ascending) {
    const same = next.time - (merged.at(-1)?.time ?? -Infinity) > SAME_TIME ? undefined : merged.pop();
    merged.push(
      same ? { ...same, cash: same.cash + next.cash, fraction: same.fraction + next.fraction } : next,
    );
  }
  if (merged.every(({ fraction }) => fraction < 1)) return merged;
  throw new InputError(
    "dividends has fractions on one date that add up to 100% or more. Check for a repeated row.",
  );
}

/** Among dates, a time of 0 is a blank, as some builds of Excel send it, and its dividend would be dropped as paid. */
function checkExDates({ rows, time, cash, fraction }: Layout): void {
  const times = cellsAt(
    rows.filter((row) => isFilled([row[cash], row[fraction]])),
    time,
  );
  checkTimes(times, "dividends");
  if (times.includes(0) && times.some(isDateOrTenor))
    throw new InputError("dividends has an amount whose time is blank or 0. Give its ex-date.");
}

/** A desk's schedule passes from cash alone to a share of the spot alone, which no vendor's restatement does. */
function refuseCountedTwice(ascending: readonly Dividend[], { restating }: Layout): void {
  if (restating === undefined || !ascending.some(({ cash, fraction }) => cash > 0 && fraction > 0)) return;
  if (ascending[0].fraction === 0 && ascending[ascending.length - 1].cash === 0) return;
  throw new InputError(
    `dividends has ${restating} beside its cash amounts, and may count each twice. Leave that column out, or head it "fraction".`,
  );
}

/** The dividends after today, in order. */
export function readDividends(block: Block | null, today: Today): readonly Dividend[] {
  if (block === null || isLeftOut(block)) return NONE;
  const layout = headedLayout(block) ?? bareLayout(bareCells(block));
  const readTime = timeReader(layout.timeLabel, "dividends: a time", today);
  const dividends = layout.rows.flatMap((row) => readDividend(row, layout, readTime) ?? []);
  checkDateCount("dividends", dividends.length);
  checkExDates(layout);
  dividends.sort((a, b) => a.time - b.time);
  refuseCountedTwice(dividends, layout);
  return mergeDates(dividends);
}
