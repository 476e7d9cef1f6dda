/** Whether a curve's bare figures are fractions, percents or basis points. What is unclear is refused. */
import { InputError, show } from "../../src/failure";
import { median } from "../../src/math/statistics";
import { describe } from "../cells/cell";
import { looseNumber, refuseAsPercent } from "../cells/number";
import { filledIn } from "../tables/block";
import { isHeader, isWords } from "../tables/lines";
import { isDateOrTenor, TIME_LABEL } from "../tables/times";
import { powerInNotes, powerUnder, scaled } from "../tables/units";
import { type CurveLayout, type CurveName, FACTOR_LABEL, RATE_LABEL, USUAL_RATE } from "./curve-layout";

export interface Point {
  readonly time: number;
  readonly value: number;
  /** Its row in the layout's columns. */
  readonly row: number;
}

/** Even a stated unit stops here, where discounting over a long life leaves the range of a double. */
export const LARGEST_RATE = 5;

/** The basis of a future that has hours to run is a huge yield, which accrues no more than this. */
const LARGEST_BASIS = 0.2;

export function isTooLarge(value: number, time: number, name: CurveName): boolean {
  return Math.abs(value) > LARGEST_RATE && (name === "rate" || Math.abs(value) * time > LARGEST_BASIS);
}

/** Above this, and under 1, a median could be a high fraction or a low percent. */
const LEAST_UNCLEAR = 0.1;
/** Rates implied from noisy quotes can dip this far. Percents of a curve that starts negative go further. */
const LOWEST_IMPLIED = -0.3;
/** The most by which a spot is taken to be merely off its forwards. */
const STALE_SPOT = 0.03;
const LARGEST_PERCENT = 100;
/** Discount factors start above this, and the zero rates that they give are above the second. */
const [LEAST_FIRST_FACTOR, LOWEST_RATE] = [0.8, -0.02];
/** Over this many years, a market's rates seldom lie further apart than this. */
const [MEDIUM_TERM, WIDEST_SPREAD] = [5, 0.035];
const LONG_TERM = 7;
/** From a month on, no curve in fractions climbs by this much. */
const STEEPEST_RISE = 0.35;

const sizeOf = (values: readonly number[]): number => median(values.map(Math.abs).filter(Number.isFinite));

const medianOf = (points: readonly Point[]): number => median(points.map(({ value }) => value));

function refuseFactors(points: readonly Point[], isHeadedAsRates: boolean, name: CurveName): void {
  const [{ value: first }] = points;
  if (points.length < 2 || first <= LEAST_FIRST_FACTOR) return;
  const falls = first <= 1 && points.every(({ value }, i) => i === 0 || value < points[i - 1].value);
  const isNearPar = ({ time, value }: Point): boolean =>
    value >= Math.exp(-USUAL_RATE * time) && value <= Math.exp(-LOWEST_RATE * time);
  const passesPar = !isHeadedAsRates && points.some(({ value }) => value > 1) && points.every(isNearPar);
  if (!falls && !passesPar) return;
  throw new InputError(
    `${name} runs from ${show(first)} to ${show(points[points.length - 1].value)}, as discount factors do. ` +
      `Head the column "discount factor", or "${name} (%)" if it holds percents.`,
  );
}

/** How many times larger the figures are than the zero rates of the discount factors beside them. */
function scaleByFactors(points: readonly Point[], { others }: CurveLayout): number {
  const factors = others.find(({ label }) => FACTOR_LABEL.test(label))?.cells;
  if (!factors) return NaN;
  return sizeOf(points.map(({ time, value, row }) => (value * time) / Math.log(looseNumber(factors[row]))));
}

function refuseUnclear(reason: string, name: CurveName): never {
  throw new InputError(
    `${name} ${reason}, so its unit is unclear. Head the column "${name} (%)" or "${name} (decimal)".`,
  );
}

function spreadOf(points: readonly Point[]): number {
  const values = points.map(({ value }) => value);
  return Math.max(...values) - Math.min(...values);
}

/** Percents near zero are printed to a basis point, or as fractions would be too steep or too low for a market. */
function looksNearZero(points: readonly Point[]): boolean {
  // Wherever rates have stayed under 0.1% for so long, the short ones were at 0 or below.
  const isLong = points.some(({ time }) => time >= LONG_TERM);
  if (isLong && points.every(({ value }) => value > 0 && value < LEAST_UNCLEAR)) return false;
  const areRounded = spreadOf(points) > 0 && points.every(({ value }) => Number.isInteger(scaled(value, 2)));
  const isSteep = spreadOf(points.filter(({ time }) => time <= MEDIUM_TERM)) > WIDEST_SPREAD;
  return areRounded || isSteep || points.some(({ value }) => value < LOWEST_RATE);
}

/** A cell that shows 3% holds 0.03, and people head those with % too. Few curves in percent stay so low for long. */
function areFormatted(points: readonly Point[], name: CurveName): boolean {
  const largest = points.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const isLong = name === "rate" && points.some(({ time }) => time >= MEDIUM_TERM);
  if (largest >= (isLong ? USUAL_RATE : LEAST_UNCLEAR)) return false;
  if (!looksNearZero(points)) return true;
  if (largest >= LEAST_UNCLEAR) return false;
  throw new InputError(
    `${name} is headed with %, but its figures reach only ${show(largest)}, which could be ${show(largest)}% or a cell that shows ${show(100 * largest)}%. ` +
      `For the first, write them as text such as "${show(largest)}%". For the second, take the % out of the heading.`,
  );
}

/** Figures of this size under % are no formatted cells, and a table writes all of its percents one way. */
const isBesidePercents = ({ others }: CurveLayout): boolean =>
  others.some(
    ({ label, cells }) =>
      powerUnder(label) === -2 && !FACTOR_LABEL.test(label) && sizeOf(cells.map(looseNumber)) >= 1,
  );

/** A unit that stands in a title or in another column may be that of something else, but can't be ignored. */
function refuseStrayUnit(points: readonly Point[], { notes, others }: CurveLayout, name: CurveName): void {
  const cells = [
    ...notes.filter((line) => !isHeader(line) || filledIn(line).length === 1).flat(),
    ...others.flatMap((column) => column.cells),
  ];
  const stray = cells.find((cell) => isWords(cell) && (powerUnder(cell) ?? 0) < 0);
  if (stray !== undefined)
    refuseUnclear(`has the median ${show(medianOf(points))}, and says ${describe(stray)}`, name);
}

/** A borrow can pass 100%, so the size of a yield never shows percents. */
function checkYields(points: readonly Point[], size: number, { others }: CurveLayout): void {
  const middle = medianOf(points);
  const isInPercent = others.some(
    ({ label, cells }) =>
      /rate/.test(label) && (powerUnder(label) === -2 || sizeOf(cells.map(looseNumber)) >= 1),
  );
  // A spot that is a little off the forwards gives a huge yield over a few days, as in IMPCURVE's result.
  const isBesideFractions = others.some(
    ({ label, cells }) => label === "rate" && sizeOf(cells.map(looseNumber)) < LEAST_UNCLEAR,
  );
  if (
    isBesideFractions &&
    points.every(({ time, value }) => Math.abs(value) < 1 || Math.abs(value) * time < STALE_SPOT)
  )
    return;
  if (size >= 1)
    refuseUnclear(
      `has the median ${show(middle)}, which could be ${show(middle)}% or a borrow of ${show(100 * middle)}%`,
      "yield",
    );
  if (size > LEAST_UNCLEAR && isInPercent)
    refuseUnclear(`has the median ${show(middle)}, beside rates in percent`, "yield");
}

function areRatesPercents(points: readonly Point[], size: number, { times, figures }: CurveLayout): boolean {
  if (Math.abs(size / LARGEST_PERCENT - 1) < 1 - LEAST_FIRST_FACTOR && !RATE_LABEL.test(figures.label))
    throw new InputError(
      `rate has the median ${show(medianOf(points))}, as prices for 100 do. Head the column "discount factor" if they are of zero-coupon bonds, or else "rate (%)" or "rate (bp)".`,
    );
  if (size >= LARGEST_PERCENT)
    throw new InputError(
      `rate has the median ${show(medianOf(points))}. If it is in basis points, head the column "rate (bp)".`,
    );
  const looksSwapped = points.every(({ time, value }) => time < USUAL_RATE && value % 0.25 === 0);
  if (size >= 1 && looksSwapped && !TIME_LABEL.test(times.label) && !times.cells.some(isDateOrTenor))
    throw new InputError("rate seems to have its times after its rates. Give it a header that names both.");
  if (size >= 1) return true;
  const isNegative = medianOf(points) < -LEAST_UNCLEAR;
  const isOdd = ({ time, value }: Point): boolean => {
    // Among low rates only a short one can spike past 100%.
    if (size <= LEAST_UNCLEAR) return Math.abs(value) >= 1 && time >= 1;
    return value >= 1 || value < (isNegative ? -LEAST_UNCLEAR : LOWEST_IMPLIED);
  };
  const start = points.find(({ time }) => time >= 1 / 12);
  const isFarAbove = ({ time, value }: Point): boolean =>
    start !== undefined && time > start.time && value > Math.max(start.value, 0) + STEEPEST_RISE;
  const odd = points.find(isOdd) ?? points.find(isFarAbove);
  return odd
    ? refuseUnclear(`has the median ${show(medianOf(points))}, but reaches ${show(odd.value)}`, "rate")
    : false;
}

/** The power of ten that turns the points without a unit of their own into fractions. They ascend in time. */
export function powerOfRates(points: readonly Point[], layout: CurveLayout, name: CurveName): number {
  const stated = powerUnder(layout.figures.label);
  const power = Math.round(Math.log10(scaleByFactors(points, layout)));
  const areFractions = (): boolean => power !== 2 && !isBesidePercents(layout) && areFormatted(points, name);
  if (stated === -2 && areFractions()) return 0;
  if (stated !== null || points.length === 0) return stated ?? 0;
  const size = sizeOf(points.map(({ value }) => value));
  const noted = size > LEAST_UNCLEAR ? powerInNotes(layout.notes) : null;
  if (noted !== null) return noted === -2 && areFractions() ? 0 : noted;
  if (power === 0 || power === 2 || power === 4) return -power;
  refuseFactors(points, RATE_LABEL.test(layout.figures.label), name);
  if (size > LEAST_UNCLEAR && size < 1) refuseStrayUnit(points, layout, name);
  if (name === "yield") checkYields(points, size, layout);
  else if (areRatesPercents(points, size, layout)) return -2;
  const tooLarge = points.find(({ time, value }) => isTooLarge(value, time, name));
  return tooLarge ? refuseAsPercent(tooLarge.value, `A point of ${name}`) : 0;
}
