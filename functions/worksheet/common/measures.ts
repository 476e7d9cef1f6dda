/** The measures that a cell can show, and their units. */
import { type Failure, isFailure, type Outcome } from "../../../src/failure";
import type { Measure, Measures } from "../../../src/requests/requests";
import { ofLeg } from "../../book/position";
import type { InputCell, ResultCell } from "../../cells/values";
import { isBlankOrZero } from "../../cells/cell";
import { readWord } from "../../cells/word";
import { toCell } from "./results";

/** Each is one of the engine's measures, divided by a number. */
const UNITS = {
  price: ["price", 1],
  delta: ["delta", 1],
  gamma: ["gamma", 1],
  theta: ["theta", 1],
  vega: ["vega", 1],
  rho: ["rho", 1],
  "theta/day": ["theta", 365],
  "vega/1%": ["vega", 100],
  "rho/1%": ["rho", 100],
  vanna: ["vanna", 1],
  volga: ["volga", 1],
  error: ["error", 1],
  phi: ["phi", 1],
  "phi/1%": ["phi", 100],
  "par coupon": ["par coupon", 1],
} as const satisfies Record<string, readonly [Measure, number]>;

export type MeasureName = keyof typeof UNITS;

export const MEASURE_NAMES = Object.keys(UNITS) as MeasureName[];
const SYNONYMS = { value: "price", vomma: "volga", "theta per day": "theta/day" } as const;

export const CLOSED_FORM_COLUMNS: readonly MeasureName[] = [
  "price",
  "delta",
  "gamma",
  "theta/day",
  "vega/1%",
  "rho/1%",
];
export const GREEK_COLUMNS: readonly MeasureName[] = [...CLOSED_FORM_COLUMNS, "error"];

/** null for a blank. */
export function readMeasure(cell: InputCell): MeasureName | null {
  return isBlankOrZero(cell) ? null : readWord<MeasureName>(cell, "measure", MEASURE_NAMES, SYNONYMS);
}

/** What the engine must work out for these names. */
export function measuresFor(names: readonly MeasureName[]): Measure[] {
  return [...new Set(names.map((name) => UNITS[name][0]))];
}

/** About how many solves they cost: each bump needs two more, and `onQuotes` the spot and the time are bumped too. */
export function solvesFor(measures: readonly Measure[], onQuotes: boolean): number {
  const bumps: (readonly Measure[])[] = [["vega", "vanna", "volga"], ["rho"], ["phi"], ["par coupon"]];
  if (onQuotes) bumps.push(["delta", "gamma"], ["theta"], ["vanna"], ["vanna"]);
  return 1 + 2 * bumps.filter((needers) => needers.some((measure) => measures.includes(measure))).length;
}

const NO_PAR_COUPON: Failure = {
  failure: "input",
  message: `measure is "par coupon", which only an autocall that can pay a coupon has. Change the measure or the type.`,
};

export function measureValue(measures: Outcome<Measures>, name: MeasureName): Outcome<number> {
  if (isFailure(measures)) return measures;
  const [measure, divisor] = UNITS[name];
  const value = measures[measure];
  return value === undefined && name === "par coupon" ? NO_PAR_COUPON : (value ?? NaN) / divisor;
}

/** The measure of a position, from that of each leg. Errors do not cancel between long and short legs. */
export function positionValue(
  legs: readonly (Outcome<Measures> | null)[],
  quantities: readonly number[],
  name: MeasureName,
  counted: readonly number[] = [...quantities.keys()],
): Outcome<number> {
  if (name === "par coupon" && counted.length > 1) {
    return {
      failure: "input",
      message: `measure is "par coupon", which does not add up over legs. Give one leg.`,
    };
  }
  let sum = 0;
  for (const leg of counted) {
    const value = measureValue(ofLeg(legs[leg], leg), name);
    if (isFailure(value)) return value;
    sum +=
      value * (name === "par coupon" ? 1 : name === "error" ? Math.abs(quantities[leg]) : quantities[leg]);
  }
  return sum;
}

export function measureCell(outcome: Outcome<Measures> | null, name: MeasureName): ResultCell {
  return toCell(outcome && measureValue(outcome, name));
}
