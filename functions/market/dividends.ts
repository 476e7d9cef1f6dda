/** The `dividends` argument: rows of time and cash amount, with an optional fraction of spot. */
import { InputError, show } from "../../src/failure";
import { type Dividend, SAME_TIME } from "../../src/market/market";
import type { Block, InputCell } from "../cells/values";
import { checkDateCount } from "../limits";
import { describe, isBlankOrZero, refuseError } from "../cells/cell";
import { isPercentText, looseNumber, readNumber, refuseAsPercent } from "../cells/number";
import { isSerial, isTimeText, type Today } from "../cells/time";
import { cellsAt, isFilled, isLeftOut, type Line, showShape, transpose } from "../tables/block";
import { bareCells } from "../tables/body";
import { isWords, labelsOf } from "../tables/lines";
import { checkTimes, isDateOrTenor, TIME_LABEL, timeReader } from "../tables/times";
import { hasOwnUnit, powerUnder, scaled } from "../tables/units";
import { byKinds, findTable, type FoundTable } from "../tables/table";

interface Layout {
  readonly rows: Block;
  readonly timeLabel: string;
  /** Column numbers. One that is not there reads as blank. */
  readonly time: number;
  readonly cash: number;
  readonly fraction: number;
  /** The power of ten that turns a bare fraction, as it is written, into a share of the spot. */
  readonly power: number;
}

const NONE: readonly Dividend[] = [];
const FRACTION_LABEL = /fraction|proportion|percent|%|yield/;
const CASH_LABEL = /cash|amount|div|value|size/;
const SEARCH = byKinds(TIME_LABEL, new RegExp(`${CASH_LABEL.source}|${FRACTION_LABEL.source}`));
const LEAST_PERCENT = 0.1;
const SHAPE = "Give rows of time and cash amount, with an optional third column for a fraction of spot.";

function labelledLayout({ header, rows }: FoundTable): Layout {
  const labels = labelsOf(header);
  const exDate = labels.findIndex((label) => /\bex\b|\bex(date|div)/.test(label));
  const timeLabel = labels.findIndex((label) => TIME_LABEL.test(label));
  const time = exDate >= 0 ? exDate : Math.max(timeLabel, 0);
  const isText = (i: number): boolean => rows.length > 0 && cellsAt(rows, i).every(isWords);
  const amounts = labels.map((label, i) => (i === time || TIME_LABEL.test(label) || isText(i) ? "" : label));
  const fraction = amounts.findIndex((label) => FRACTION_LABEL.test(label));
  let cash = amounts.findIndex((label, i) => i !== fraction && CASH_LABEL.test(label));
  if (cash < 0 && time === 0 && fraction !== 1 && labels.length <= 3) cash = 1;
  const unread = labels.findIndex((_, i) => i !== time && i !== cash && i !== fraction && amounts[i] !== "");
  const isNumeric = unread >= 0 && rows.some((row) => typeof row[unread] === "number" && row[unread] !== 0);
  if (labels.length < 2 || (cash < 0 && fraction < 0) || isNumeric) {
    throw new InputError(
      `dividends has the header ${describe(labels.join(", "))}. Head its columns time, cash and fraction.`,
    );
  }
  if (
    /yield/.test(labels[fraction]) &&
    rows.some((row) => isFilled([row[cash]]) && isFilled([row[fraction]]))
  ) {
    throw new InputError(
      `dividends has ${describe(header[fraction])} beside its cash amounts, and may count each twice. Leave that column out, or head it "fraction".`,
    );
  }
  // A cell that is formatted as a percent holds a fraction, whatever its heading says.
  const isScaled = cellsAt(rows, fraction).some(
    (cell) => !hasOwnUnit(cell) && looseNumber(cell) >= LEAST_PERCENT,
  );
  const power = isScaled ? (powerUnder(labels[fraction]) ?? 0) : 0;
  const third = labels[2] === "" ? 2 : -1;
  return { rows, timeLabel: labels[time], time, cash, fraction: fraction < 0 ? third : fraction, power };
}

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

/** The dividends after today, in order. */
export function readDividends(block: Block | null, today: Today): readonly Dividend[] {
  if (block === null || isLeftOut(block)) return NONE;
  const table = findTable(block, SEARCH);
  const layout = table ? labelledLayout(table) : bareLayout(bareCells(block));
  const readTime = timeReader(layout.timeLabel, "dividends: a time", today);
  const dividends = layout.rows.flatMap((row) => readDividend(row, layout, readTime) ?? []);
  checkDateCount("dividends", dividends.length);
  checkExDates(layout);
  return mergeDates(dividends.sort((a, b) => a.time - b.time));
}
