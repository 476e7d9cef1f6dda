/** What the Risk tab calculates. */
import type { ResultCell } from "../../functions/cells/values";
import { readOptions } from "../../functions/settings/read";
import type { Call } from "../hooks/use-calculation";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import type { Caution } from "../parts/cautions";
import { cautionsOf } from "../price/cautions";
import { describeGreeks, isQuoted } from "../price/vol-kind";
import { complete, firstFailure, matrix, numbers, type Series } from "../tables";
import { count, level, tenor } from "../text";
import { legCautions } from "./cautions";
import { positionArguments } from "./position";

export interface Totals {
  readonly legCount: number;
  /** What is held, and which Greeks are shown, in words. */
  readonly position: string;
  readonly basis: string;
  readonly cautions: readonly Caution[];
  /** FDSTRATEGY's last row, by its headers. */
  readonly total: Readonly<Record<string, ResultCell>>;
}

/** A table of values that may have either sign, ready to draw. */
export interface RiskMap {
  readonly down: { readonly title: string; readonly labels: readonly string[] };
  readonly across: { readonly title: string; readonly labels: readonly string[] };
  readonly values: readonly Series[];
  /** The size of the function's spill, labels included. */
  readonly height: number;
  readonly width: number;
  readonly note: string;
  /** Why the first of the empty cells has no value. */
  readonly failure?: string;
}

/** An expiry with less than this share of the risk is not drawn. A chain has many, and most are past the legs'. */
const LEAST_SHARE = 1e-3;

function describeContract(form: Form): string {
  const shown = (key: FieldKey): string => {
    const cell = form.cell(key);
    return typeof cell === "number" ? level(cell) : String(cell);
  };
  const details = (["strike", "expiry", "barrier"] as const)
    .filter((key) => form.input(key))
    .map((key) => `, ${key} ${shown(key)}`);
  return `From the Price tab: ${shown("quantity")} × ${shown("type")}${details.join("")}.`;
}

export async function calculateTotals(form: Form, call: Call): Promise<Totals> {
  const [headers, ...rows] = complete(await call("FDSTRATEGY", ...positionArguments(form)));
  const hasLegs = form.input("legs") !== null;
  const total = rows[rows.length - 1];
  return {
    legCount: rows.length - 1,
    position: hasLegs ? `${count(rows.length - 1, "leg")}.` : describeContract(form),
    basis: describeGreeks(form),
    cautions: hasLegs ? legCautions(form) : cautionsOf(form),
    total: Object.fromEntries(headers.map((header, i) => [header, total[i]])),
  };
}

function sum(values: Series): number {
  return numbers(values).reduce((total, value) => total + value, 0);
}

function labelled(cells: readonly ResultCell[], label: (value: number) => string): string[] {
  return cells.map((cell) => (typeof cell === "number" ? label(cell) : ""));
}

function move(value: number): string {
  return `${value > 0 ? "+" : ""}${Number((100 * value).toPrecision(4))}%`;
}

/** null if the vol has no quotes. */
export async function calculateVegas(form: Form, call: Call): Promise<RiskMap | null> {
  if (!isQuoted(form.block("vol") ?? [[null]])) return null;
  const buckets = [form.block("vegaStrikes"), form.block("vegaExpiries")];
  const table = complete(await call("VEGAGRID", ...positionArguments(form), ...buckets));
  const { down, across, values } = matrix(table);
  const sizes = across.map((_, i) => sum(values.map((row) => Math.abs(row[i] ?? 0))));
  const least = form.input("vegaExpiries") ? 0 : LEAST_SHARE * sum(sizes);
  const isDrawn = (_: unknown, i: number): boolean => sizes[i] >= least;
  const expiries = labelled(across, tenor).filter(isDrawn);
  const hidden = expiries.length < across.length ? " Expiries with next to none are not drawn." : "";
  return {
    down: { title: "Strike", labels: labelled(down, level) },
    across: { title: "Expiry", labels: expiries },
    values: values.map((row) => row.filter(isDrawn)),
    height: table.length,
    width: table[0].length,
    note: `The gain when the quotes there rise by one vol point.${hidden}`,
  };
}

export async function calculateScenarios(form: Form, call: Call): Promise<RiskMap> {
  const moves = [form.block("spotMoves"), form.block("volMoves")];
  const table = await call("FDSCENARIO", ...positionArguments(form), ...moves, form.block("measure"));
  const { down, across, values } = matrix(table);
  const horizon = readOptions(form.settings).get("horizon");
  return {
    down: { title: "Spot move", labels: labelled(down, move) },
    across: { title: "Vol move", labels: labelled(across, move) },
    values,
    height: table.length,
    width: table[0].length,
    note: horizon ? `After ${tenor(horizon)}, the horizon under Settings.` : "With no time passing.",
    failure: firstFailure(table),
  };
}
