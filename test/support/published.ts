/** The published implied vols, and how closely a fitted table reprices quotes. The benchmark uses them too. */
import { readFileSync } from "node:fs";
import type { Table } from "../../functions/cells/values";
import { BSPRICE, FDPRICE, IMPVOL } from "../../functions/node";

export type FlatMarket = readonly [spot: number, rate: number, dividendYield: number];

export const PUBLISHED: Record<string, FlatMarket> = {
  "sx5e-2010": [2772.7, 0, 0],
  "spx-1995": [590, 0.06, 0.0262],
  "tsla-19m": [356.7306, 0, 0],
  "jaeckel-1": [1, 0, 0],
};

/** Rows of expiry, strike and vol. The path is from the project's root, where tests and the benchmark run. */
export function publishedQuotes(name: string): number[][] {
  const [, ...lines] = readFileSync(`test/fixtures/published/${name}.csv`, "utf8").trim().split("\n");
  return lines.map((line) => line.split(",").map(Number));
}

export interface Fit {
  readonly mean: number;
  readonly rms: number;
  readonly worst: number;
}

/**
 * Reprices the quotes from a table with the backward solver, which shares no grid with the fit, and gives
 * the errors in basis points of implied vol. Options worth `leastValue` of the spot or less are left out.
 */
export async function repricingErrors(
  quotes: readonly number[][],
  table: Table,
  [spot, rate, dividendYield]: FlatMarket,
  leastValue = 0,
): Promise<Fit> {
  const types = quotes.map(([expiry, strike]) => [
    strike < spot * Math.exp((rate - dividendYield) * expiry) ? "put" : "call",
  ]);
  const [expiries, strikes, vols] = [0, 1, 2].map((column) => quotes.map((quote) => [quote[column]]));
  const terms = [types, spot, strikes, expiries, rate] as const;
  const values = await BSPRICE(...terms, vols, dividendYield);
  const implied = await IMPVOL(...terms, await FDPRICE(...terms, table, dividendYield), dividendYield);
  const errors = implied
    .map(([vol], i) => 1e4 * Math.abs(Number(vol) - vols[i][0]))
    .filter((_, i) => Number(values[i][0]) > leastValue * spot);
  const meanOf = (numbers: number[]): number => numbers.reduce((sum, each) => sum + each) / numbers.length;
  const rms = Math.sqrt(meanOf(errors.map((error) => error * error)));
  return { mean: meanOf(errors), rms, worst: Math.max(...errors) };
}

/** The cells of a labelled table, without its labels. */
export function bodyOf(table: Table): number[] {
  return table.slice(1).flatMap((row) => row.slice(1).map(Number));
}
