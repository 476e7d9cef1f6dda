/** What the Surface tab calculates: the local vol on a mesh, its smiles, and how it meets any quotes. */
import type { Argument, Block, Table } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import { readPositive } from "../../functions/cells/number";
import { readExpiry, type Today } from "../../functions/cells/time";
import type { Heat } from "../charts/heat-map";
import type { Call } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import { complete, firstFailure, matrix, numbers, series, spread } from "../tables";
import { messageOf } from "../text";
import { type Fit, type Smile, summariseFit } from "./fit";
import { CHAIN_TERMS, type Source } from "./sources";

const DEFAULT_SPOT = 100;
const MESH_LEVELS = 61;
const MESH_TIMES = 48;

export interface Surface {
  readonly heat: Heat;
  readonly smiles: readonly Smile[];
  /** The spot at which a vol that was not fitted here is shown. */
  readonly spot?: number;
  readonly fit?: Fit;
  /** The size of each function's result, by its name, for laying out the sheet that saves a fit. */
  readonly sizes?: Readonly<Record<string, { height: number; width: number }>>;
  /** Why a part of the picture is missing. */
  readonly failure?: string;
}

/** A picture of a vol needs the valuation date, and should not fail with the workbook's choice of scheme. */
function dateOnly(form: Form): { today: Today; settings: Block | null } {
  const today = readOptions(form.settings).get("today");
  return { today, settings: today === undefined ? null : [["today", today]] };
}

function ends(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function heatOf(table: Table): Heat {
  const { down, across, values } = matrix(table);
  return { expiries: numbers(across), levels: numbers(down), values, percent: true };
}

/** Each time is the middle of its column in the heat map. */
function meshTimes(horizon: number): number[] {
  return spread(horizon / (2 * MESH_TIMES), horizon - horizon / (2 * MESH_TIMES), MESH_TIMES);
}

/** The middle one of a table's levels of S. */
function middleLevel(table: Block): number | undefined {
  const transposed = /t\s*\\\s*[ks]/i.test(String(table[0][0]));
  const levels = numbers(transposed ? table[0].slice(1) : table.slice(1).map((row) => row[0]));
  return levels.sort((a, b) => a - b)[levels.length >> 1];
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

async function checkQuotes(
  quotes: Argument,
  vol: Argument,
  market: Argument[],
  call: Call,
): Promise<Table[]> {
  return Promise.all([
    call("VOLFIT", quotes, vol, ...market),
    call("ARBCHECK", quotes, ...market).then(complete),
  ]);
}

async function givenSurface(form: Form, vol: Block, call: Call): Promise<Surface> {
  const { today, settings } = dateOnly(form);
  const spot = readPositive(form.cell("viewSpot"), "spot") ?? middleLevel(vol) ?? DEFAULT_SPOT;
  const horizon = readExpiry(form.cell("viewExpiry"), "expiry", today);
  const grid = (levels: number[], times: number[], output: string): Promise<Table> =>
    call("DUPIREGRID", spot, [levels], [times], 0, vol, null, settings, output);
  const local = await grid(spread(0.5 * spot, 1.5 * spot, MESH_LEVELS), meshTimes(horizon), "local");
  const heat = heatOf(local);
  if (/^\s*implied/i.test(String(vol[0][0]))) {
    const [repriced, arbitrage] = await checkQuotes(vol, vol, [spot, 0, null, settings], call);
    return { heat, spot, ...summariseFit(repriced, arbitrage, null), failure: firstFailure(repriced) };
  }
  const expiries = [0.125, 0.25, 0.5, 1].map((share) => share * horizon);
  const { smiles, failure } = await modelSmiles(
    grid(spread(0.7 * spot, 1.3 * spot, 31), expiries, "implied"),
  );
  return { heat, spot, smiles, failure: firstFailure(local) ?? failure };
}

async function fittedSurface(form: Form, data: Block, call: Call): Promise<Surface> {
  const [spot, rate] = [form.block("quotesSpot"), form.block("quotesRate")];
  const isChain = form.cell("quotesKind") === "chain";
  const chain = isChain
    ? complete(await call("OPTIONCHAIN", data, spot, rate, form.options(CHAIN_TERMS)))
    : null;
  const quotes = chain ?? data;
  const market = [...(chain ? [null, null, null] : [spot, rate, form.block("quotesYield")]), form.settings];
  const vol = complete(await call("LOCALVOL", quotes, ...market));
  const [repriced, arbitrage] = await checkQuotes(quotes, vol, market, call);
  const [low, high] = ends(numbers(series(repriced, "strike")));
  const levels = low < high ? spread(low, high, MESH_LEVELS) : spread(0.5 * low, 1.5 * low, MESH_LEVELS);
  const times = meshTimes(ends(numbers(series(repriced, "expiry")))[1]);
  const local = await call("DUPIREGRID", (low + high) / 2, [levels], [times], 0, vol, null, null, "local");
  const size = (table: Table): { height: number; width: number } => ({
    height: table.length,
    width: table[0].length,
  });
  return {
    heat: heatOf(local),
    ...summariseFit(repriced, arbitrage, chain),
    sizes: { LOCALVOL: size(vol), VOLFIT: size(repriced), ARBCHECK: size(arbitrage) },
    failure: firstFailure(repriced),
  };
}

/** null until there is something to show. */
export async function calculateSurface(form: Form, call: Call): Promise<Surface | null> {
  const source = form.cell("source") as Source;
  const cells = form.block(source === "fit" ? "quotes" : source);
  if (!cells) return null;
  return source === "fit" ? fittedSurface(form, cells, call) : givenSurface(form, cells, call);
}
