/** The `rate` and `yield` arguments: a number, a row or column that broadcasts, or a curve of zero rates. */
import { InputError, show } from "../../src/failure";
import type { Curve, ZeroCurve } from "../../src/market/curve";
import { SAME_TIME } from "../../src/market/market";
import type { Block, InputCell } from "../cells/values";
import { checkDateCount } from "../limits";
import { type Range, isPercentText, looseNumber, readNumber, refuseAsPercent } from "../cells/number";
import { describe, isBlank, isBlankOrZero } from "../cells/cell";
import { isTimeText, type Today } from "../cells/time";
import { isFilled, isLeftOut, isSingle, showShape, transpose } from "../tables/block";
import { bareCells, likelier } from "../tables/body";
import { labelsOf, readTimeUnder, TIME_LABEL } from "../tables/lines";
import { byKinds, findTable } from "../tables/table";

export type CurveName = "rate" | "yield";

interface Point {
  readonly time: number;
  readonly rate: number;
  readonly isPercent: boolean;
}

/** A rate outside these needs a % sign. */
export const BARE_RATES: Range = { above: -1, below: 1 };

/** Even text that states its unit stops here, where discounting over a long life leaves the range of a double. */
const LARGEST_RATE = 5;

const USUAL_RATE = 0.2;
/** Bare figures that start above this, and fall with time, are discount factors. */
const LEAST_FIRST_FACTOR = 0.8;

function readAnyRate(cell: InputCell, name: string): number {
  const rate = readNumber(cell, name) ?? 0;
  if (!isPercentText(cell) || Math.abs(rate) <= LARGEST_RATE) return rate;
  throw new InputError(`${name} is ${describe(cell)}, but must be within ±${LARGEST_RATE * 100}%.`);
}

/** One rate or yield. A blank is 0. */
export function readRate(cell: InputCell, name: string): number {
  const rate = readAnyRate(cell, name);
  return Math.abs(rate) < BARE_RATES.below || isPercentText(cell) ? rate : refuseAsPercent(rate, name);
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

function columnsUnder(labels: readonly string[], name: CurveName): [time: number, rate: number] {
  const named = (word: string): number[] => labels.flatMap((label, i) => (label.includes(word) ? [i] : []));
  const timeLabel = labels.findIndex((label) => TIME_LABEL.test(label) && !/rate|yield/.test(label));
  const exact = labels.indexOf(name);
  const time = timeLabel >= 0 ? timeLabel : exact === 0 ? 1 : 0;
  const others = labels.flatMap((label, i) =>
    i !== time && (label !== "" || labels.length === 2) ? [i] : [],
  );
  const candidates =
    exact >= 0 ? [exact] : others.length === 1 ? others : named(name).filter((i) => i !== time);
  if (candidates.length !== 1) {
    throw new InputError(
      `${name} is a table with no one column named "${name}". Head the column to read "${name}".`,
    );
  }
  const label = labels[candidates[0]];
  if (/factor|forward|fwd|^df$|^discount$/.test(label)) {
    throw new InputError(
      `${name} has the column ${describe(label)}, but a curve holds zero rates. Convert it.`,
    );
  }
  return [time, candidates[0]];
}

const timesAscend = (rows: Block): boolean =>
  rows.every(
    ([time], i) => i === 0 || isTimeText(time) || !(looseNumber(time) <= looseNumber(rows[i - 1][0])),
  );
const hasTimes = (rows: Block): boolean =>
  !rows.some(([time]) => isPercentText(time) || looseNumber(time) < 0);
const hasRatesUnder = (most: number, rows: Block): boolean =>
  rows.every(([, rate]) => isPercentText(rate) || Math.abs(looseNumber(rate)) < most);
const couldBePoints = (rows: Block): boolean => hasTimes(rows) && hasRatesUnder(BARE_RATES.below, rows);

/** Two rows of two can be read either way. A reading needs rates under 1, then times that ascend, and then usual rates. */
function orientSquare(down: Block, across: Block, name: CurveName): Block {
  if (!couldBePoints(down) && !couldBePoints(across)) return down;
  const rows = likelier(down, across, [
    couldBePoints,
    timesAscend,
    (rows) => hasRatesUnder(USUAL_RATE, rows),
  ]);
  if (rows) return rows;
  throw new InputError(
    `${name} is a curve that could be read down or across. Give it the header time, ${name}.`,
  );
}

/** In time, rate and yield without a header, yields of 0 can't be told from a blank margin. */
function endsInThirdLineOfZeros(block: Block): boolean {
  if (block[0].length === 3) return block.every((row) => row[2] === 0);
  return block.length === 3 && block[0].length > 3 && block[2].every((cell) => cell === 0);
}

function orientBare(selected: Block, name: CurveName): Block {
  const filled = selected.filter(isFilled);
  const block = bareCells(filled.length >= 2 ? filled : selected);
  const [down, across] = [block, transpose(block)].map((rows) => rows.filter(isFilled));
  if (name === "rate" || !endsInThirdLineOfZeros(selected)) {
    if (block[0].length === 2) return block.length === 2 ? orientSquare(down, across, name) : down;
    if (block.length === 2 && timesAscend(across)) return across;
  }
  throw new InputError(
    `${name} is a block of ${showShape(selected)}, but a curve is two columns, or two rows with times ascending. ` +
      `For any other layout, add a header that names the time and the ${name}.`,
  );
}

function readPoints(block: Block, name: CurveName, today: Today): Point[] {
  const table = findTable(block, byKinds(TIME_LABEL, /rate|yield|^df$|factor/));
  const labels = labelsOf(table?.header ?? []);
  const [timeColumn, rateColumn] = table ? columnsUnder(labels, name) : [0, 1];
  const rows = table?.rows ?? orientBare(block, name);
  checkDateCount(name, rows.length);
  return rows.flatMap((row) => {
    const [timeCell, rateCell] = [row[timeColumn], row[rateColumn]];
    if (isBlankOrZero(timeCell) && isBlankOrZero(rateCell)) return [];
    const time = readTimeUnder(labels[timeColumn] ?? "", timeCell, `${name}'s time`, today);
    if (time === null || isBlank(rateCell)) {
      throw new InputError(
        `${name} has a point whose time is ${describe(timeCell)} and whose ${name} is ${describe(rateCell)}. Fill in both, or neither.`,
      );
    }
    if (time < 0)
      throw new InputError(`${name} has the time ${describe(timeCell)}, which is before today. Remove it.`);
    return [{ time, rate: readAnyRate(rateCell, name), isPercent: isPercentText(rateCell) }];
  });
}

function checkUnits(points: readonly Point[], name: CurveName): void {
  const bare = points.filter(({ isPercent }) => !isPercent).map(({ rate }) => rate);
  bare.sort((a, b) => Math.abs(a) - Math.abs(b));
  const median = (Math.abs(bare[(bare.length - 1) >> 1]) + Math.abs(bare[bare.length >> 1])) / 2;
  if (median >= BARE_RATES.below) refuseAsPercent(median, `${name}'s median`);
  const largest = bare.at(-1) ?? 0;
  if (Math.abs(largest) > LARGEST_RATE) refuseAsPercent(largest, `A point of ${name}`);
}

function refuseDiscountFactors(points: readonly Point[], name: CurveName): void {
  const byTime = [...points].sort((a, b) => a.time - b.time);
  const falls = byTime.every(
    ({ rate, isPercent }, i) => !isPercent && (i === 0 || rate < byTime[i - 1].rate),
  );
  if (!falls || byTime.length < 2 || byTime[0].rate <= LEAST_FIRST_FACTOR) return;
  throw new InputError(
    `${name} falls from ${show(byTime[0].rate)}, as discount factors do, but a curve holds zero rates. ` +
      `Convert each with -LN(factor)/time, or write the rates as text with %.`,
  );
}

function toCurve(points: readonly Point[], name: CurveName): ZeroCurve {
  // A zero rate for no time at all says nothing.
  const later = points.filter(({ time }) => time > SAME_TIME).sort((a, b) => a.time - b.time);
  if (later.length === 0) throw new InputError(`${name} is a curve with no point after today. Add one.`);
  const distinct = later.filter((point, i) => {
    if (i === 0 || point.time - later[i - 1].time > SAME_TIME) return true;
    if (point.rate === later[i - 1].rate) return false;
    throw new InputError(`${name} has two different values at time ${show(point.time)}. Keep one.`);
  });
  return { times: distinct.map(({ time }) => time), zeroRates: distinct.map(({ rate }) => rate) };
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
  const points = readPoints(block, name, today);
  checkUnits(points, name);
  refuseDiscountFactors(points, name);
  return toCurve(points, name);
}
