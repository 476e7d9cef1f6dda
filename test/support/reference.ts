/** The reference cases, as the arguments that a trader would type. The benchmark reads them too. */
import { readFileSync } from "node:fs";
import type { FDPRICE } from "../../functions/node";

export const REFERENCE_FILES = [
  "european",
  "american",
  "digital",
  "barrier",
  "double-barrier",
  "bermudan",
  "dividend",
  "american-barrier",
  "benchop",
];

export interface ReferenceCase {
  readonly id: string;
  readonly type: "call" | "put";
  readonly payoff: string;
  readonly exercise: string;
  readonly spot: number;
  readonly strike: number;
  readonly expiry: number;
  readonly rate: number;
  readonly yield: number;
  readonly vol: number | string;
  readonly price: number;
  /** The estimated absolute error of `price`. */
  readonly accuracy: number;
  readonly barrierType?: string;
  readonly barrier?: number;
  readonly lowerBarrier?: number;
  readonly upperBarrier?: number;
  readonly rebate?: number;
  readonly exerciseTimes?: number[];
  readonly dividends?: number[][];
  readonly proportionalDividends?: number[][];
}

export function referenceCases(name: string): ReferenceCase[] {
  return JSON.parse(readFileSync(`test/fixtures/reference/${name}.json`, "utf8")) as ReferenceCase[];
}

function typeOf({ type, payoff, exercise, barrierType }: ReferenceCase): string {
  const barrier = barrierType?.replace("-", barrierType.startsWith("double") ? "-knock-" : "-and-");
  return [exercise, barrier, payoff === "vanilla" ? null : payoff, type].filter(Boolean).join(" ");
}

function termsOf({ rebate, upperBarrier, exerciseTimes }: ReferenceCase): string | null {
  const terms = [];
  if (rebate) terms.push(`rebate=${rebate}`);
  if (upperBarrier) terms.push(`upper=${upperBarrier}`);
  if (exerciseTimes) terms.push(`exercise=${exerciseTimes.join(", ")}`);
  return terms.join("; ") || null;
}

export function optionOf(row: ReferenceCase, settings: string | null = null): Parameters<typeof FDPRICE> {
  const dividends =
    row.dividends ?? row.proportionalDividends?.map(([time, fraction]) => [time, 0, fraction]) ?? null;
  const barrier = row.barrier ?? row.lowerBarrier ?? null;
  return [
    typeOf(row),
    row.spot,
    row.strike,
    row.expiry,
    row.rate,
    row.vol,
    row.yield,
    settings,
    barrier,
    dividends,
    termsOf(row),
  ];
}

/** What the tolerance is a fraction of. */
export function scaleOf({ payoff, spot, strike }: ReferenceCase): number {
  return payoff === "cash-or-nothing" ? 1 : Math.max(spot, strike);
}

export interface FittedCase {
  readonly type: string;
  readonly strike: number;
  readonly expiry: number;
  readonly barrier: number | null;
  readonly terms: string | null;
  readonly price: number;
  readonly accuracy: number;
}

/** A table that was fitted to a real chain. `curves` serves as both `rate` and `yield`. */
export interface FittedSurface {
  readonly spot: number;
  readonly curves: (number | string)[][];
  readonly vol: (number | string)[][];
  readonly cases: readonly FittedCase[];
}

export function fittedSurfaces(): Record<string, FittedSurface> {
  const text = readFileSync("test/fixtures/reference/fitted-surfaces.json", "utf8");
  return JSON.parse(text) as Record<string, FittedSurface>;
}

export function fittedOption(
  { spot, curves, vol }: FittedSurface,
  { type, strike, expiry, barrier, terms }: FittedCase,
): Parameters<typeof FDPRICE> {
  return [type, spot, strike, expiry, curves, vol, curves, null, barrier, null, terms];
}

export function fittedScale({ spot }: FittedSurface, { type, strike }: FittedCase): number {
  return type.startsWith("digital") ? 1 : Math.max(spot, strike);
}
