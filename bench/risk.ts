/** What risk against the quotes costs, beside the book's prices and one fit. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { mainSheet, readPickedFile } from "../files/read";
import type { Table } from "../functions/cells/values";
import { DUPIREGRID, FDGREEKS, FDPRICE, LOCALVOL, OPTIONCHAIN, QUOTELIST, VEGAGRID } from "../functions/node";
import { fittedSurfaces } from "../test/support/reference";
import { BOOK, RATE } from "./fitted";
import { printTable, showRatio, showTime } from "./measure";

const ROUNDS = 8;
/** As in the chain that the table was fitted to: about 54 strikes an expiry, with a spread of a point or so. */
const DEVIATIONS = Array.from({ length: 54 }, (_, i) => -2.5 + (4 * i) / 53);
const STRIKE_STEP = 5;
const HALF_SPREAD = 0.005;

/** The quotes that the SPX 2011 table gives. The chain itself is not ours to ship. */
async function quotesOfTable(): Promise<Table> {
  const { spot, curves, vol } = fittedSurfaces()["spx-2011"];
  const rows: Table = [["expiry", "strike", "vol", "bid vol", "ask vol"]];
  for (const expiry of vol[0].slice(1).map(Number)) {
    const levels = DEVIATIONS.map((count) => spot * Math.exp(0.2 * count * Math.sqrt(expiry)));
    const strikes = [...new Set(levels.map((level) => STRIKE_STEP * Math.round(level / STRIKE_STEP)))];
    const [, ...smile] = await DUPIREGRID(spot, [strikes], expiry, curves, vol, curves, null, "implied");
    for (const [strike, mid] of smile)
      if (typeof mid === "number") rows.push([expiry, strike, mid, mid - HALF_SPREAD, mid + HALF_SPREAD]);
  }
  return QUOTELIST(rows, spot, curves, curves);
}

async function quotesOfChain(path: string): Promise<Table> {
  return OPTIONCHAIN(mainSheet(await readPickedFile(new File([readFileSync(path)], basename(path)))).rows);
}

type Call = () => Promise<Table>;

const repeated = (count: number, call: Call): Call[] => Array.from({ length: count }, () => call);

/** A goal's calls are run whole, since on a loaded machine the best of a short job is luckier than that of a long one. */
async function timeOf(calls: readonly Call[]): Promise<number> {
  const start = performance.now();
  for (const call of calls)
    if ((await call()).flat().some((cell) => typeof cell === "object"))
      throw new Error("A job has an error.");
  return performance.now() - start;
}

export async function riskSection(): Promise<void> {
  const path = process.env.STRIKEGRID_CHAIN;
  const quotes = await (path ? quotesOfChain(path) : quotesOfTable());
  const spot = Number(quotes[1][6]);
  const { types, strikes, expiries, barriers } = BOOK;
  const legs = types.map((type, i) => [1, ...type, ...strikes[i], ...expiries[i], ...barriers[i]]);
  let count = 0;
  // A rate that no cache has seen needs a fit of its own, and a new spot a move of it.
  const newRate = (): number => RATE + 1e-9 * ++count;
  const option = (at: number, rate: number) =>
    [types, at, strikes, expiries, rate, quotes, null, null, barriers] as const;
  const fit = (): Promise<Table> => LOCALVOL(quotes, null, newRate());
  const best = {
    greeks: Infinity,
    grid: Infinity,
    allowed: Infinity,
    ticks: Infinity,
    allowedTicks: Infinity,
  };
  for (let round = 0; round < ROUNDS; round++) {
    const rate = newRate();
    const prices = (): Promise<Table> => FDPRICE(...option(spot, rate));
    const tick = (): Promise<Table> => FDPRICE(...option(spot * (1.002 + 1e-6 * ++count), rate));
    await prices();
    const jobs = {
      greeks: [() => FDGREEKS(...option(spot, rate))],
      grid: [() => VEGAGRID(legs, spot, rate, quotes)],
      allowed: [...repeated(10, prices), fit, fit],
      ticks: repeated(4, tick),
      allowedTicks: [...repeated(4, prices), fit],
    };
    for (const name of Object.keys(jobs) as (keyof typeof jobs)[])
      best[name] = Math.min(best[name], await timeOf(jobs[name]));
  }
  const row = (job: string, time: number, goal: string, allowed: number): string[] => [
    job,
    showTime(time),
    goal,
    showTime(allowed),
    showRatio(time / allowed),
  ];
  printTable(
    `Risk of a book of ${legs.length} on ${quotes.length - 1} quotes`,
    ["Job", "Time", "Goal: at most", "Its time", "Time ÷ goal"],
    [
      row("Market Greeks", best.greeks, "10 × the prices + 2 fits", best.allowed),
      row("Vega grid", best.grid, "10 × the prices + 2 fits", best.allowed),
      row("Prices at a new spot", best.ticks / 4, "the prices + ¼ fit", best.allowedTicks / 4),
    ],
  );
}
