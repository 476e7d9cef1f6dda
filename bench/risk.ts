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

export async function riskSection(): Promise<void> {
  const path = process.env.STRIKEGRID_CHAIN;
  const quotes = await (path ? quotesOfChain(path) : quotesOfTable());
  const spot = Number(quotes[1][6]);
  const { types, strikes, expiries, barriers } = BOOK;
  const legs = types.map((type, i) => [1, ...type, ...strikes[i], ...expiries[i], ...barriers[i]]);
  const best = { fit: Infinity, prices: Infinity, greeks: Infinity, grid: Infinity, tick: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    // A rate that no cache has seen gives each round a fit of its own, which its later jobs share.
    const rate = RATE + 1e-9 * round;
    const option = (at: number) =>
      [types, at, strikes, expiries, rate, quotes, null, null, barriers] as const;
    const jobs = {
      fit: () => LOCALVOL(quotes, null, rate),
      prices: () => FDPRICE(...option(spot)),
      greeks: () => FDGREEKS(...option(spot)),
      grid: () => VEGAGRID(legs, spot, rate, quotes),
      tick: () => FDPRICE(...option(1.002 * spot)),
    };
    for (const name of Object.keys(jobs) as (keyof typeof jobs)[]) {
      const start = performance.now();
      const table = await jobs[name]();
      best[name] = Math.min(best[name], performance.now() - start);
      if (table.flat().some((cell) => typeof cell === "object"))
        throw new Error(`The job ${name} has an error.`);
    }
  }
  const { fit, prices } = best;
  const row = (job: string, time: number, goal: string, allowed: number): string[] => [
    job,
    showTime(time),
    goal,
    showRatio(time / allowed),
  ];
  printTable(
    `Risk of a book of ${legs.length} on ${quotes.length - 1} quotes. A fit takes ${showTime(fit)}, and the prices ${showTime(prices)}`,
    ["Job", "Time", "Goal: at most", "Time ÷ goal"],
    [
      row("Market Greeks", best.greeks, "10 × the prices + 2 fits", 10 * prices + 2 * fit),
      row("Vega grid", best.grid, "10 × the prices + 2 fits", 10 * prices + 2 * fit),
      row("Prices at a new spot", best.tick, "the prices + ¼ fit", prices + fit / 4),
    ],
  );
}
