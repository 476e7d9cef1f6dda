/** From a chain's cells to a local-volatility table: time and memory, at a size and at ten times that. */
import type { Table } from "../functions/cells/values";
import { LOCALVOL, OPTIONCHAIN } from "../functions/node";
import { modelRows, type ChainModel } from "../test/support/chain-model";
import { printTable, showTime } from "./measure";

const ROUNDS = 3;
const MEGABYTE = 2 ** 20;

/** A row for each option, all as text. The spot differs for each round, so no cache has seen the chain. */
function chainOf(expiries: number, strikes: number, style: ChainModel["style"], round: number): string[][] {
  const spot = 500 + round;
  const rows = modelRows({
    spot,
    rate: 0.04,
    yield: 0.015,
    days: Array.from({ length: expiries }, (_, i) => Math.round(7 + 3 * i + 650 * (i / (expiries - 1)) ** 2)),
    strikesAt: (deviation) =>
      Array.from({ length: strikes }, (_, i) =>
        Number((spot * Math.exp(deviation * ((4.5 * i) / strikes - 3))).toFixed(2)),
      ),
    style,
    halfSpread: 1e-4,
  });
  const body = rows.flatMap((row) =>
    (["call", "put"] as const).map((side) =>
      [spot, row.days, row.strike, side, row[side].bid.toFixed(2), row[side].ask.toFixed(2)].map(String),
    ),
  );
  return [["spot", "days", "strike", "type", "bid", "ask"], ...body];
}

function memoryInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

interface Run {
  readonly quotes: number;
  readonly reading: number;
  readonly fitting: number;
  /** The most that memory in use had grown by after either step, with garbage not yet collected. */
  readonly growth: number;
}

async function run(chain: string[][], style: ChainModel["style"]): Promise<Run> {
  const before = memoryInUse();
  const start = performance.now();
  const quotes: Table = await OPTIONCHAIN(chain, null, null, `style=${style}`);
  const read = performance.now();
  const afterReading = memoryInUse();
  await LOCALVOL(quotes);
  const fitting = performance.now() - read;
  return {
    quotes: quotes.length - 1,
    reading: read - start,
    fitting,
    growth: Math.max(afterReading, memoryInUse()) - before,
  };
}

export async function chainsSection(): Promise<void> {
  const rows: string[][] = [];
  for (const style of ["european", "american"] as const) {
    let smaller: number | undefined;
    for (const [expiries, strikes] of [
      [10, 100],
      [25, 400],
    ]) {
      const runs: Run[] = [];
      for (let round = 0; round < ROUNDS; round++)
        runs.push(await run(chainOf(expiries, strikes, style, round), style));
      const [reading, fitting] = (["reading", "fitting"] as const).map((step) =>
        Math.min(...runs.map((each) => each[step])),
      );
      const total = reading + fitting;
      smaller ??= total;
      const growth = Math.max(...runs.map((each) => each.growth)) / MEGABYTE;
      const times = [reading, fitting, total].map(showTime);
      rows.push([
        style,
        String(2 * expiries * strikes),
        String(runs[0].quotes),
        ...times,
        `${(total / smaller).toFixed(1)}×`,
        `${growth.toFixed(0)} MB`,
      ]);
    }
  }
  printTable(
    "From a chain to a surface",
    ["Style", "Rows", "Quotes", "OPTIONCHAIN", "LOCALVOL", "Both", "Against 2,000 rows", "Memory growth"],
    rows,
  );
}
