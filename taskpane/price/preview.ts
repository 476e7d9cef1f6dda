/** What the Price tab calculates. */
import type { ResultCell } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import { readPositive } from "../../functions/cells/number";
import type { Call } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import { asColumn, complete, matrix, numbers, type Series, series, spread } from "../tables";
import { kindOf, optionArguments } from "./contract";

const CHART_POINTS = 121;

/** FDGREEKS' one row, by its headers, and the `scheme` that gave it. */
export type Greeks = Readonly<Record<string, ResultCell>>;

export async function calculateGreeks(form: Form, call: Call): Promise<Greeks> {
  const table = await call("FDGREEKS", ...optionArguments(form));
  if (table.length > 2) {
    throw new Error(
      `The cells taken give ${table.length - 1} contracts, and this tab prices one. Take one cell, or a whole curve or table with its labels.`,
    );
  }
  const [headers, row] = complete(table);
  if (row[0] === "") throw new Error("Enter a type and a strike.");
  const scheme = readOptions(form.settings).get("scheme") ?? "auto";
  return { ...Object.fromEntries(headers.map((header, i) => [header, row[i]])), scheme };
}

export interface Boundary {
  readonly times: number[];
  readonly lower: Series;
  readonly upper: Series;
}

export interface Profile {
  readonly spot: number;
  readonly barriers: number[];
  readonly spots: number[];
  readonly today: Series;
  readonly atExpiry: Series;
  /** Only for an American. */
  readonly boundary: Boundary | null;
}

/** The spots at which the solver has its nodes, for the contract in the form. */
export async function solverNodes(form: Form, call: Call): Promise<number[]> {
  return numbers(matrix(await call("FDGRID", 0, ...optionArguments(form))).down);
}

/** A level of the contract, such as its strike, in a list that is empty if it has none. */
export function levelOf(form: Form, key: "spot" | "strike" | "barrier" | "upper"): number[] {
  return numbers([readPositive(form.cell(key), key)]);
}

/** About half of the solver's domain, which suits the vol and the expiry, widened to show every level. */
function chartSpots(nodes: readonly number[], spot: number, levels: readonly number[]): number[] {
  const low = Math.min(Math.sqrt(spot * Math.min(...nodes)), ...levels);
  const high = Math.max(Math.min(Math.sqrt(spot * Math.max(...nodes)), 2 * spot), ...levels);
  const margin = Math.max(0.08 * (high - low), 0.005 * spot);
  return spread(Math.max(low - margin, 0.05 * Math.min(...levels)), high + margin, CHART_POINTS);
}

async function calculateBoundary(form: Form, call: Call): Promise<Boundary | null> {
  if (kindOf(form.cell("type"))?.exercise !== "american") return null;
  const table = complete(await call("EXERCISEBOUNDARY", ...optionArguments(form)));
  return {
    times: numbers(series(table, "time")),
    lower: series(table, "lower"),
    upper: series(table, "upper"),
  };
}

export async function calculateProfile(form: Form, call: Call): Promise<Profile> {
  const nodes = await solverNodes(form, call);
  const [spot] = levelOf(form, "spot");
  const barriers = [...levelOf(form, "barrier"), ...levelOf(form, "upper")];
  const spots = chartSpots(nodes, spot, [spot, ...levelOf(form, "strike"), ...barriers]);
  const [table, boundary] = await Promise.all([
    call("FDGRID", [[0, form.cell("expiry")]], ...optionArguments(form, asColumn(spots))),
    calculateBoundary(form, call),
  ]);
  const { values } = matrix(table);
  return {
    spot,
    barriers,
    spots,
    today: values.map((row) => row[0]),
    atExpiry: values.map((row) => row[1]),
    boundary,
  };
}
