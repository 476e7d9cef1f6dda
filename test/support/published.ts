/** The published implied vols, and how closely a fitted table reprices quotes. The benchmark uses them too. */
import { readFileSync } from "node:fs";
import type { Table } from "../../functions/cells/values";
import { BSPRICE, FDPRICE, IMPVOL, LOCALVOL } from "../../functions/node";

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

export type Tick = "spot" | "vols";

/**
 * Refits as the spot moves by steps of 0.1%, or every vol by steps of 5 bp, `reach` steps either way. Gives the largest
 * second difference of one-year prices: of three barriers in bp of the spot, and of a digital in bp of its payout.
 */
export async function largestJumps(
  name: string,
  tick: Tick,
  reach: number,
): Promise<{ barrier: number; digital: number }> {
  const [spot, rate, dividendYield] = PUBLISHED[name];
  const quotes = publishedQuotes(name);
  const types = [["up-and-out call"], ["down-and-out put"], ["down-and-in put"], ["digital call"]];
  const barriers = [[1.2 * spot], [0.8 * spot], [0.8 * spot], [null]];
  const ladder: number[][] = [];
  for (let step = -reach; step <= reach; step++) {
    const moved = tick === "spot" ? spot * (1 + 1e-3 * step) : spot;
    const shifted = quotes.map(([expiry, strike, vol]) => [
      expiry,
      strike,
      vol + (tick === "vols" ? 5e-4 * step : 0),
    ]);
    const table = await LOCALVOL(shifted, moved, rate, dividendYield);
    const prices = await FDPRICE(types, moved, spot, 1, rate, table, dividendYield, null, barriers);
    ladder.push(prices.map(([price]) => 1e4 * Number(price)));
  }
  const largest = (option: number): number =>
    Math.max(
      ...ladder
        .slice(2)
        .map((prices, i) => Math.abs(prices[option] - 2 * ladder[i + 1][option] + ladder[i][option])),
    );
  return { barrier: Math.max(...[0, 1, 2].map(largest)) / spot, digital: largest(3) };
}
