/** What the Price tab calculates. */
import { readExpiry } from "../../functions/cells/time";
import type { Argument, ResultCell } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import type { Call } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import type { Caution } from "../parts/cautions";
import { asColumn, complete, matrix, numbers, type Series, series, spread } from "../tables";
import { cautionsOf } from "./cautions";
import { familyOf, kindOf, levelOf, optionArguments, optionsOf } from "./contract";
import { describeGreeks, isQuoted, stickyOf, typicalVol } from "./vol-kind";

/** Under quotes each spot is a fit, and a contract with layers is many solves, so those get few points. */
const CHART_POINTS = { many: 121, few: 11 };

/** A quote list takes spots from half to twice its own, and the form's spot may already have moved. */
const WIDEST = { down: 0.6, up: 1.5 };

export interface Priced {
  /** FDGREEKS' one row, by its headers. */
  readonly greeks: Readonly<Record<string, ResultCell>>;
  readonly scheme: string;
  /** Which Greeks they are. */
  readonly basis: string;
  readonly cautions: readonly Caution[];
}

export async function calculatePrice(form: Form, call: Call): Promise<Priced> {
  const table = await call("FDGREEKS", ...optionArguments(form));
  if (table.length > 2) {
    throw new Error(
      `The cells taken give ${table.length - 1} contracts, and this tab prices one. Take one cell, or a whole curve or table with its labels.`,
    );
  }
  const [headers, row] = complete(table);
  if (row[0] === "") throw new Error("Enter a type and a strike.");
  return {
    greeks: Object.fromEntries(headers.map((header, i) => [header, row[i]])),
    scheme: readOptions(form.settings).get("scheme") ?? "auto",
    basis: describeGreeks(form),
    cautions: cautionsOf(form),
  };
}

export interface Boundary {
  readonly spot: number;
  readonly strike: number;
  readonly times: number[];
  readonly lower: Series;
  readonly upper: Series;
}

export interface Profile {
  readonly spot: number;
  readonly barriers: number[];
  readonly spots: number[];
  readonly today: Series;
  /** null where it depends on more than the last spot. */
  readonly payoff: { readonly spots: number[]; readonly values: Series } | null;
  /** Only for an American. */
  readonly boundary: Boundary | null;
}

/** The spots at which the solver has its nodes, for the contract in the form. */
export async function solverNodes(form: Form, call: Call): Promise<number[]> {
  const table = await call("FDGRID", 0, ...optionArguments(form, undefined, { sticky: "local" }));
  return numbers(matrix(table).down);
}

/** Where the spot can go by expiry, widened to show every level of the contract that is within reach of a chart. */
function chartRange(form: Form, spot: number, levels: readonly number[]): [number, number] {
  const vol = form.block("vol")!;
  const expiry = readExpiry(form.cell("expiry"), "expiry", optionsOf(form).get("today"));
  const reach = Math.exp(1.75 * typicalVol(vol) * Math.sqrt(expiry));
  const low = Math.min(Math.max(spot / reach, spot * WIDEST.down), ...levels);
  const high = Math.max(Math.min(spot * reach, spot * WIDEST.up), ...levels);
  const margin = Math.max(0.08 * (high - low), 0.005 * spot);
  let range: [number, number] = [Math.max(low - margin, 0.5 * low), high + margin];
  if (isQuoted(vol)) range = [Math.max(range[0], spot * WIDEST.down), Math.min(range[1], spot * WIDEST.up)];
  // A lookback's spot can't be beyond its extreme so far.
  const [extreme] = levelOf(form, "extreme");
  const isHighest =
    (kindOf(form.cell("type"))?.side === "call") === (familyOf(form.cell("type")) === "lookback");
  if (extreme !== undefined) range[isHighest ? 1 : 0] = extreme;
  return range;
}

async function calculateBoundary(form: Form, call: Call): Promise<Boundary | null> {
  if (kindOf(form.cell("type"))?.exercise !== "american") return null;
  const table = complete(await call("EXERCISEBOUNDARY", ...optionArguments(form)));
  return {
    spot: levelOf(form, "spot")[0],
    strike: levelOf(form, "strike")[0],
    times: numbers(series(table, "time")),
    lower: series(table, "lower"),
    upper: series(table, "upper"),
  };
}

async function valuesAt(time: Argument, option: Argument[], call: Call): Promise<Series> {
  return matrix(await call("FDGRID", time, ...option)).values.map(([value]) => value);
}

export async function calculateProfile(form: Form, call: Call): Promise<Profile> {
  const [spot] = levelOf(form, "spot");
  const barriers = [...levelOf(form, "barrier"), ...levelOf(form, "upper")];
  const [low, high] = chartRange(form, spot, [spot, ...levelOf(form, "strike"), ...barriers]);
  const family = familyOf(form.cell("type"));
  const fine = spread(low, high, CHART_POINTS.many);
  const isDear = family !== undefined || (isQuoted(form.block("vol")!) && stickyOf(form) !== "local");
  const marked = [spot, ...barriers].filter((level) => level > low && level < high);
  const spots = isDear
    ? [...new Set([...spread(low, high, CHART_POINTS.few), ...marked])].sort((a, b) => a - b)
    : fine;
  const [today, atExpiry, boundary] = await Promise.all([
    valuesAt(0, optionArguments(form, asColumn(spots)), call),
    family
      ? null
      : valuesAt(form.block("expiry"), optionArguments(form, asColumn(fine), { sticky: "local" }), call),
    calculateBoundary(form, call),
  ]);
  return { spot, barriers, spots, today, payoff: atExpiry && { spots: fine, values: atExpiry }, boundary };
}

/** What can become of an autocall. */
export interface Outcomes {
  readonly times: number[];
  readonly called: Series;
  readonly coupon: Series;
  readonly loss: Series;
  /** null where no coupon makes it worth its payout. */
  readonly parCoupon: number | null;
}

export async function calculateOutcomes(form: Form, call: Call): Promise<Outcomes> {
  const [table, par] = await Promise.all([
    call("FDOUTCOMES", ...optionArguments(form)).then(complete),
    call("FDGREEK", "par coupon", ...optionArguments(form)).catch(() => [[""]]),
  ]);
  const [called, coupon, loss] = ["called", "coupon", "loss"].map((header) => series(table, header));
  return {
    times: numbers(series(table, "time")),
    called,
    coupon,
    loss,
    parCoupon: numbers(par[0])[0] ?? null,
  };
}
