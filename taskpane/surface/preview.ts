/** What the Surface tab calculates: the local vol on a mesh, its smiles, and how it meets any quotes. */
import { readPositive } from "../../functions/cells/number";
import { readExpiry, type Today } from "../../functions/cells/time";
import type { Argument, Block, Table } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import type { Heat } from "../charts/heat-map";
import type { Call } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import { withUnderlying } from "../market/underlying";
import { tableLevels, typicalVol } from "../price/vol-kind";
import { complete, firstFailure, matrix, numbers, series, spread } from "../tables";
import { messageOf } from "../text";
import { type Fit, type Smile, summariseFit } from "./fit";
import { makerArguments, quoteKind, type Source, underlyingOf } from "./sources";

const DEFAULT_SPOT = 100;
const MESH_LEVELS = 61;
/** The early part of a table's reach is narrow, and needs more levels. */
const FINE_LEVELS = 161;
const MESH_TIMES = 48;

/** How many at-the-money deviations a picture shows. A skew takes the spot further down than up. */
const REACH = { down: 2.5, up: 2 };

export interface Surface {
  readonly heat: Heat;
  readonly smiles: readonly Smile[];
  /** The spot at which a vol that was not fitted here is shown. */
  readonly spot?: number;
  readonly fit?: Fit;
  /** Each function's result, for laying out the sheet that saves a market. */
  readonly results?: Readonly<Record<"list" | "vol" | "repriced" | "arbitrage", Table>>;
  /** Why a part of the picture is missing. */
  readonly failure?: string;
}

/** A picture of a vol needs the valuation date, and should not fail with the workbook's choice of scheme. */
function dateOnly(form: Form): { today: Today; settings: Block | null } {
  const today = readOptions(form.settings).get("today");
  return { today, settings: today === undefined ? null : [["today", today]] };
}

/** DUPIREGRID of one vol at one spot, with no rate or yield. */
type Grid = (levels: number[], times: number[], output: string) => Promise<Table>;

/** The levels that the spot is likely to stay between, up to each time. */
async function reachOf(
  grid: Grid,
  spot: number,
  vol: Block,
  horizon: number,
): Promise<(time: number) => [number, number]> {
  const times = [1 / 16, 1 / 4, 1].map((share) => share * horizon);
  // A vol that can't be solved under is still drawn, and its smiles say what is wrong.
  const implied = await grid([spot], times, "implied").then(
    (table) => numbers(table[1].slice(1)),
    () => [],
  );
  const vols = implied.length === times.length ? implied : times.map(() => typicalVol(vol));
  return (time) => {
    const place = Math.min(Math.max(Math.log(time / times[0]) / Math.log(4), 0), 2);
    const below = Math.min(Math.floor(place), 1);
    const deviation = (vols[below] + (place - below) * (vols[below + 1] - vols[below])) * Math.sqrt(time);
    return [spot * Math.exp(-REACH.down * deviation), spot * Math.min(Math.exp(REACH.up * deviation), 3)];
  };
}

/** A table means little where the spot can't yet have gone, so only its reach is drawn. A formula is drawn whole. */
async function localVol(
  grid: Grid,
  spot: number,
  vol: Block,
  horizon: number,
): Promise<Pick<Surface, "heat" | "failure">> {
  const reach = await reachOf(grid, spot, vol, horizon);
  const isTable = vol.length > 1;
  // Each time is the middle of its column in the heat map.
  const times = spread(horizon / (2 * MESH_TIMES), horizon - horizon / (2 * MESH_TIMES), MESH_TIMES);
  const table = await grid(spread(...reach(horizon), isTable ? FINE_LEVELS : MESH_LEVELS), times, "local");
  const { down, across, values } = matrix(table);
  const heat = { expiries: numbers(across), levels: numbers(down), values, percent: true };
  return { heat: isTable ? { ...heat, reach: times.map(reach) } : heat, failure: firstFailure(table) };
}

async function modelSmiles(table: Promise<Table>): Promise<Pick<Surface, "smiles" | "failure">> {
  try {
    const { down, across, values } = matrix(await table);
    const strikes = numbers(down);
    return {
      smiles: numbers(across).map((expiry, i) => ({ expiry, strikes, model: values.map((row) => row[i]) })),
    };
  } catch (error) {
    return { smiles: [], failure: messageOf(error) };
  }
}

function checkQuotes(quotes: Argument, vol: Argument, market: Argument[], call: Call): Promise<Table[]> {
  return Promise.all([
    call("VOLFIT", quotes, vol, ...market),
    call("ARBCHECK", quotes, ...market).then(complete),
  ]);
}

async function givenSurface(form: Form, vol: Block, call: Call): Promise<Surface> {
  const { today, settings } = dateOnly(form);
  const levels = tableLevels(vol);
  const spot = readPositive(form.cell("viewSpot"), "spot") ?? levels[levels.length >> 1] ?? DEFAULT_SPOT;
  const horizon = readExpiry(form.cell("viewExpiry"), "expiry", today);
  const grid: Grid = (strikes, times, output) =>
    call("DUPIREGRID", spot, [strikes], [times], 0, vol, null, settings, output);
  const local = await localVol(grid, spot, vol, horizon);
  if (/^\s*implied/i.test(String(vol[0][0]))) {
    const market = [spot, 0, null, settings];
    const [repriced, arbitrage] = await checkQuotes(vol, vol, market, call);
    const summary = summariseFit(repriced, arbitrage, await call("QUOTELIST", vol, ...market));
    return { heat: local.heat, spot, ...summary, failure: firstFailure(repriced) };
  }
  const expiries = [0.125, 0.25, 0.5, 1].map((share) => share * horizon);
  const { smiles, failure } = await modelSmiles(
    grid(spread(0.7 * spot, 1.3 * spot, 31), expiries, "implied"),
  );
  return { heat: local.heat, spot, smiles, failure: local.failure ?? failure };
}

const FX_INPUTS = { quotesSpot: "Spot", quotesRate: "Domestic rate", quotesYield: "Foreign rate" } as const;

/** DELTAQUOTES takes a rate that is left out for 0, which would move every strike and forward. */
function checkFxInputs(form: Form): void {
  if (form.cell("quotesKind") !== "fx") return;
  const keys = Object.keys(FX_INPUTS) as (keyof typeof FX_INPUTS)[];
  const missing = keys.filter((key) => !form.input(key)).map((key) => `“${FX_INPUTS[key]}”`);
  if (missing.length > 0)
    throw new Error(
      `An FX table needs its spot and both rates, even one of 0. Fill in ${missing.join(", ")}.`,
    );
}

async function fittedSurface(form: Form, call: Call): Promise<Surface> {
  checkFxInputs(form);
  const list = complete(await call(quoteKind(form.cell("quotesKind")).maker, ...makerArguments(form)));
  const market = [null, null, null, withUnderlying(form.settings, underlyingOf(form))];
  const vol = complete(await call("LOCALVOL", list, ...market));
  const spot = series(list, "spot")[0]!;
  const grid: Grid = (strikes, times, output) =>
    call("DUPIREGRID", spot, [strikes], [times], 0, vol, null, null, output);
  const [[repriced, arbitrage], { heat }] = await Promise.all([
    checkQuotes(list, vol, market, call),
    localVol(grid, spot, vol, series(list, "expiry").at(-1)!),
  ]);
  return {
    heat,
    ...summariseFit(repriced, arbitrage, list),
    results: { list, vol, repriced, arbitrage },
    failure: firstFailure(repriced),
  };
}

/** null until there is something to show. */
export async function calculateSurface(form: Form, call: Call): Promise<Surface | null> {
  const source = form.cell("source") as Source;
  const cells = form.block(source === "fit" ? "quotes" : source);
  if (!cells) return null;
  return source === "fit" ? fittedSurface(form, call) : givenSurface(form, cells, call);
}
