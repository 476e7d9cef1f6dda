/** The measures that a cell can show, and their units. */
import { isFailure, type Outcome } from "../../../src/failure";
import type { Measure, Measures } from "../../../src/requests/requests";
import { type InputCell, type ResultCell, toCellError } from "../../cells/values";
import { isBlankOrZero } from "../../cells/cell";
import { readWord } from "../../cells/word";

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

/** About how many solves they cost: the bumps of vol and rate each need more. */
export function solvesFor(measures: readonly Measure[]): number {
  const bumpsVol = measures.some(
    (measure) => measure === "vega" || measure === "vanna" || measure === "volga",
  );
  return 1 + (bumpsVol ? 2 : 0) + (measures.includes("rho") ? 2 : 0);
}

export function measureValue(measures: Measures, name: MeasureName): number {
  const [measure, divisor] = UNITS[name];
  return (measures[measure] ?? NaN) / divisor;
}

export function measureCell(outcome: Outcome<Measures> | null, name: MeasureName): ResultCell {
  if (outcome === null) return "";
  return isFailure(outcome) ? toCellError(outcome) : measureValue(outcome, name);
}
