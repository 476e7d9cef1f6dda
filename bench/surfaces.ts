/** The forward solve and the calibration: time, and error against the backward solver. */
import { DUPIREGRID, FDPRICE, LOCALVOL } from "../functions/node";
import { bodyOf, largestJumps, PUBLISHED, publishedQuotes, repricingErrors } from "../test/support/published";
import { bestOf, printTable, showError, showTime } from "./measure";

/** BENCHOP's smooth local volatility. */
const LOCAL_VOL = "0.15+0.15*(0.5+2*t)*(S/100-1.2)^2/((S/100)^2+1.44)";
const RATE = 0.03;
const STRIKES = Array.from({ length: 100 }, (_, i) => [50 + i]);
const EXPIRIES = [Array.from({ length: 20 }, (_, i) => (i + 1) / 20)];

/** A nudge to the spot that no cache has seen, and that changes nothing of the work. */
function nudged(spot: number, call: number): number {
  return spot * (1 + 1e-9 * call);
}

function timeGrid(output: string): Promise<number> {
  return bestOf((call) => DUPIREGRID(nudged(100, call), STRIKES, EXPIRIES, RATE, LOCAL_VOL, 0, null, output));
}

/** The time of a 100 × 20 table of calls, and its worst error as a share of max(spot, strike). */
async function measureGrid(): Promise<{ time: number; error: number }> {
  const calls = bodyOf(await DUPIREGRID(100, STRIKES, EXPIRIES, RATE, LOCAL_VOL));
  const exact = await FDPRICE("call", 100, STRIKES, EXPIRIES, RATE, LOCAL_VOL, 0, "tolerance=1e-8");
  const errors = exact.flatMap((row, i) =>
    row.map((price, j) => Math.abs(calls[i * row.length + j] - Number(price)) / Math.max(100, STRIKES[i][0])),
  );
  return { time: await timeGrid("call"), error: Math.max(...errors) };
}

function timeCalibration(name: string): Promise<number> {
  const quotes = publishedQuotes(name);
  const [spot, rate, dividendYield] = PUBLISHED[name];
  return bestOf((call) => LOCALVOL(quotes, nudged(spot, call), rate, dividendYield));
}

async function fitRow(name: string): Promise<string[]> {
  const quotes = publishedQuotes(name);
  const table = await LOCALVOL(quotes, ...PUBLISHED[name]);
  const leastValue = name === "jaeckel-1" ? 1e-5 : 0;
  const { mean, rms, worst } = await repricingErrors(quotes, table, PUBLISHED[name], leastValue);
  const range = [Math.min, Math.max].map((pick) => `${(100 * pick(...bodyOf(table))).toFixed(0)}%`);
  const errors = [mean, rms, worst].map((error) => error.toFixed(1));
  return [name, String(quotes.length), showTime(await timeCalibration(name)), ...errors, range.join(" to ")];
}

async function jumpsRow(name: string): Promise<string[]> {
  const bySpot = await largestJumps(name, "spot", 10);
  const byVols = await largestJumps(name, "vols", 10);
  return [
    name,
    ...[bySpot, byVols].flatMap(({ barrier, digital }) => [barrier.toFixed(3), digital.toFixed(2)]),
  ];
}

export async function surfacesSection(): Promise<void> {
  const { time, error } = await measureGrid();
  const grids = [["call", showTime(time), showError(error)]];
  for (const output of ["density", "implied"]) grids.push([output, showTime(await timeGrid(output)), ""]);
  printTable(
    "DUPIREGRID, 100 strikes × 20 expiries under a local vol",
    ["Output", "Time", "Worst error"],
    grids,
  );

  const fits: string[][] = [];
  for (const name of Object.keys(PUBLISHED)) fits.push(await fitRow(name));
  printTable(
    "LOCALVOL, repriced by FDPRICE, in basis points of implied vol",
    ["Surface", "Quotes", "Time", "Mean", "RMS", "Worst", "Local vol"],
    fits,
  );

  const jumps: string[][] = [];
  for (const name of Object.keys(PUBLISHED)) jumps.push(await jumpsRow(name));
  printTable(
    "LOCALVOL refitted by steps of 0.1% of the spot or 5 bp of vol: the largest second difference of one-year prices, in bp",
    ["Surface", "Barriers, by spot", "Digital, by spot", "Barriers, by vol", "Digital, by vol"],
    jumps,
  );
}
