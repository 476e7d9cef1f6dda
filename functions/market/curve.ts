/** The `rate` and `yield` arguments: a number, a row or column that broadcasts, or a curve. */
import { InputError, show } from "../../src/failure";
import type { Curve, ZeroCurve } from "../../src/market/curve";
import { SAME_TIME } from "../../src/market/market";
import { describe, isBlank, isBlankOrZero } from "../cells/cell";
import { isNumberless, isPercentText, type Range, readNumber, refuseAsPercent } from "../cells/number";
import type { Today } from "../cells/time";
import type { Block, InputCell } from "../cells/values";
import { checkDateCount } from "../limits";
import { isLeftOut, isSingle, showShape } from "../tables/block";
import { areLikeMonths, checkTimes, timeReader } from "../tables/times";
import { hasOwnUnit, scaled } from "../tables/units";
import { type CurveLayout, type CurveName, FACTOR_LABEL, findCurve } from "./curve-layout";
import { isTooLarge, LARGEST_RATE, type Point, powerOfRates } from "./curve-units";

export type { CurveName };

/** A rate outside these needs a % sign. */
export const BARE_RATES: Range = { above: -1, below: 1 };

/** How far a rate of exactly 0 must be from its neighbours to be taken for a blank: between two, and at an end. */
const [INNER_DIP, OUTER_DIP] = [0.005, 0.02];
/** Beyond the first, whole numbers are likelier days than years. From the second, they hold a curve flat for ever. */
const [LONGEST_BARE_YEARS, FOR_EVER] = [60, 99];
/** The factor for today is 1, but for a few days' interest to the spot date. */
const PAR_TOLERANCE = 0.002;
/** Factors of this size are prices for 100. */
const LEAST_PRICE = 5;

/** One rate or yield. A blank is 0. */
export function readRate(cell: InputCell, name: string): number {
  const rate = readNumber(cell, name) ?? 0;
  if (Math.abs(rate) < BARE_RATES.below) return rate;
  if (!isPercentText(cell)) refuseAsPercent(rate, name, LARGEST_RATE);
  if (Math.abs(rate) <= LARGEST_RATE) return rate;
  throw new InputError(`${name} is ${describe(cell)}, but must be within ±${LARGEST_RATE * 100}%.`);
}

/** Whether the block is one curve, and not rates to broadcast. */
export function isCurve(block: Block, name: CurveName): boolean {
  if (block.length === 1 && block[0].length === 2 && !block[0].every(isBlank)) {
    throw new InputError(
      `${name} is a row of two cells, which could be two ${name}s or one point of a curve. ` +
        `Put two ${name}s in a column, or put the point under the header time, ${name}.`,
    );
  }
  return block.length > 1 && block[0].length > 1;
}

/** A curve in years has a point at 10 if it goes further. */
function areLikeYears(counts: readonly number[]): boolean {
  const areLikeDays = counts.some((count) => count > LONGEST_BARE_YEARS && count < FOR_EVER);
  return counts.includes(10) || !(areLikeDays || areLikeMonths(counts));
}

/** The figures as they are written, by time. */
function readPoints({ times, figures }: CurveLayout, name: CurveName, today: Today): Point[] {
  const rows = [...times.cells.keys()].filter(
    (row) => !isBlankOrZero(times.cells[row]) || !isBlankOrZero(figures.cells[row]),
  );
  checkDateCount(name, rows.length);
  const readTime = timeReader(times.label, `${name}'s time`, today);
  const points = rows.map((row) => {
    const [timeCell, cell] = [times.cells[row], figures.cells[row]];
    const time = readTime(timeCell);
    if (time === null || isBlank(cell)) {
      throw new InputError(
        `${name} has a point whose time is ${describe(timeCell)} and whose ${name} is ${describe(cell)}. Fill in both, or neither.`,
      );
    }
    if (time < 0)
      throw new InputError(`${name} has the time ${describe(timeCell)}, which is before today. Remove it.`);
    const place = isNumberless(cell) ? `${name} at time ${describe(timeCell)}` : name;
    return { time, value: readNumber(cell, place) ?? 0, row };
  });
  const cells = points.map(({ row }) => times.cells[row]);
  checkTimes(cells, name);
  const areCounts = points.every(({ time }, i) => time === cells[i] && Number.isInteger(time));
  if (areCounts && !areLikeYears(points.map(({ time }) => time)) && !/year|yrs/.test(times.label))
    throw new InputError(
      `${name} has times that could be days, months or years. Head them "days", "months" or "years".`,
    );
  return points.sort((a, b) => a.time - b.time);
}

/** Without a heading, only a 1 for today shows discount factors. */
function holdsFactors(points: readonly Point[], { figures: { label, cells } }: CurveLayout): boolean {
  if (label !== "") return FACTOR_LABEL.test(label);
  const [first, second] = points;
  return (
    points.length > 2 &&
    first.time === 0 &&
    cells[first.row] === 1 &&
    points.every(({ value }, i) => i === 0 || value < points[i - 1].value) &&
    second.value > 0.8
  );
}

function ratesOfFactors(points: readonly Point[], { times, figures }: CurveLayout, name: CurveName): Point[] {
  const par = points[0]?.value > LEAST_PRICE ? 100 : 1;
  return points.map(({ time, value, row }) => {
    const rate = time > SAME_TIME ? Math.log(par / value) / time : 0;
    const isSound =
      time > SAME_TIME ? Math.abs(rate) < BARE_RATES.below : Math.abs(value / par - 1) <= PAR_TOLERANCE;
    if (isSound) return { time, value: rate, row };
    const fault =
      value <= 0
        ? "must be positive"
        : time > SAME_TIME
          ? `that is a rate of ${show(100 * rate)}%`
          : "today's must be 1";
    throw new InputError(
      `${name} has the discount factor ${value === 0 ? "blank or 0" : describe(figures.cells[row])} at the time ${describe(times.cells[row])}, but ${fault}. Check both.`,
    );
  });
}

function ratesOfFigures(points: readonly Point[], layout: CurveLayout, name: CurveName): Point[] {
  const isBare = ({ row }: Point): boolean => !hasOwnUnit(layout.figures.cells[row]);
  const power = powerOfRates(points.filter(isBare), layout, name);
  return points.map((point) => {
    const value = isBare(point) ? scaled(point.value, power) : point.value;
    if (!isTooLarge(value, point.time, name)) return { time: point.time, value, row: point.row };
    throw new InputError(
      `${name} has a point of ${show(100 * value)}%, but must be within ±${LARGEST_RATE * 100}%.`,
    );
  });
}

/**
 * Refuses a 0 that is likelier a blank, as some builds of Excel send one. At an end it is measured against the
 * line through the two nearest points. A yield may start at 0, before the first dividend.
 */
export function refuseLostRate(
  { times, zeroRates }: ZeroCurve,
  name: CurveName,
  isMeant?: (i: number) => boolean,
): void {
  if (!zeroRates.includes(0)) return;
  const known = [...times.keys()].filter((i) => zeroRates[i] !== 0 || isMeant?.(i));
  let next = 0;
  for (const [i, time] of times.entries()) {
    if (known[next] === i) next++;
    else if (known.length > 1 && (next > 0 || name === "rate")) {
      const pair = Math.min(Math.max(next, 1), known.length - 1);
      const [a, b] = [known[pair - 1], known[pair]];
      const onLine =
        zeroRates[a] + ((zeroRates[b] - zeroRates[a]) * (time - times[a])) / (times[b] - times[a]);
      const [near, dip] =
        pair === next
          ? [[zeroRates[a], zeroRates[b]], INNER_DIP]
          : [[zeroRates[a], zeroRates[b], onLine], OUTER_DIP];
      if (Math.min(...near) <= dip && Math.max(...near) >= -dip) continue;
      throw new InputError(
        `${name} is blank or 0 at time ${show(time)}, beside ${show(100 * near[0])}% and ${show(100 * near[1])}%. ` +
          `Fill it in or remove the point. If 0 is meant, enter the text "0%".`,
      );
    }
  }
}

function toCurve(points: readonly Point[], name: CurveName, isMeant: (row: number) => boolean): ZeroCurve {
  // A zero rate for no time at all says nothing.
  const later = points.filter(({ time }) => time > SAME_TIME);
  if (later.length === 0) throw new InputError(`${name} is a curve with no point after today. Add one.`);
  const distinct = later.filter((point, i) => {
    if (i === 0 || point.time - later[i - 1].time > SAME_TIME) return true;
    if (point.value === later[i - 1].value) return false;
    throw new InputError(`${name} has two different values at time ${show(point.time)}. Keep one.`);
  });
  const curve = { times: distinct.map(({ time }) => time), zeroRates: distinct.map(({ value }) => value) };
  refuseLostRate(curve, name, (i) => isMeant(distinct[i].row));
  return curve;
}

/** One rate or one curve; null where the argument is left out or blank. */
export function readCurve(block: Block | null, name: CurveName, today: Today): Curve | null {
  if (block === null || block.every((row) => row.every(isBlank))) return null;
  if (isSingle(block)) return readRate(block[0][0], name);
  if (isLeftOut(block)) return 0;
  if (!isCurve(block, name)) {
    throw new InputError(
      `${name} is a range of ${showShape(block)}, but this function takes one ${name}, or one curve of times and zero rates.`,
    );
  }
  const layout = findCurve(block, name, today);
  const points = readPoints(layout, name, today);
  const isMeant = (row: number): boolean => layout.figures.cells[row] !== 0;
  if (!holdsFactors(points, layout)) return toCurve(ratesOfFigures(points, layout, name), name, isMeant);
  return { ...toCurve(ratesOfFactors(points, layout, name), name, isMeant), isContinuous: true };
}
