/** Tells calls from puts. */
import type { Side } from "../../src/analytic/black";
import type { Chain } from "../../src/calibration/chains/listed";
import { InputError } from "../../src/failure";
import { groupBy } from "../../src/math/statistics";
import { cleanText } from "../cells/cell";
import type { Calendar } from "./calendar";
import { columnOf, isNamed, mostly, sampleOf, type ChainTable, type Column } from "./columns";
import { figureAt } from "./fields";
import { howToName } from "./hint";
import type { OptionRow } from "./rows";
import { readFlag, readSide } from "./symbols";

export type DatedRows = Pick<Calendar, "rows" | "expiries">;
type SideReader = (row: OptionRow) => Side | null;

/** The share of steps that must agree before a trend names a side. */
const CLEAR_TREND = 0.4;

/** The side that a column's prices show: calls fall as the strike rises, and puts rise. */
export function sideByTrend({ rows, expiries }: DatedRows, column: Column): Side | null {
  const points = rows
    .map((row, i) => ({ expiry: expiries[i], strike: row.strike, price: figureAt(row, column) ?? 0 }))
    .filter(({ price }) => price > 0)
    .sort((a, b) => a.expiry - b.expiry || a.strike - b.strike);
  let rises = 0;
  let steps = 0;
  points.forEach((point, i) => {
    const before = points[i - 1];
    if (before?.expiry !== point.expiry || before.price === point.price) return;
    steps++;
    if (before.strike < point.strike) rises += Math.sign(point.price - before.price);
  });
  return Math.abs(rises) > (1 - CLEAR_TREND) * steps ? (rises > 0 ? "put" : "call") : null;
}

/** A column of types in unknown words or codes: the rows with each are calls or puts by the trend of their prices. */
function byTrends({ rows, expiries }: DatedRows, types: Column, prices: Column): SideReader | null {
  const wordOf = ({ cells }: OptionRow): string => cleanText(String(cells[types.index] ?? "")).toLowerCase();
  const groups = [...groupBy(rows.keys(), (i) => wordOf(rows[i]))];
  const sides = new Map(
    groups.map(([word, own]) => [
      word,
      sideByTrend({ rows: own.map((i) => rows[i]), expiries: own.map((i) => expiries[i]) }, prices),
    ]),
  );
  const isParted = groups.length <= 2 && [...sides.values()].every(Boolean);
  return isParted ? (row) => sides.get(wordOf(row)) ?? null : null;
}

function refuseTypes(types: Column): never {
  throw new InputError(
    `chain's column ${types.heading} does not part its rows into calls, whose prices fall with the strike, and puts. Check the type column, or write C and P in it.`,
  );
}

/** The side of a row's only option: by its symbol, a column of types, a heading, or the trend of all the prices. */
export function sideReader(
  table: ChainTable,
  dated: DatedRows,
  prices: Column,
  quotedAs: Chain["quotedAs"],
): SideReader {
  const column = columnOf(table, "side");
  if (column && isNamed(column)) {
    const isKnown = mostly(sampleOf(table.rows, column.index), readSide);
    if (isKnown) return ({ cells }) => readSide(cells[column.index]);
    return quotedAs === "price"
      ? (byTrends(dated, column, prices) ?? refuseTypes(column))
      : ({ cells }) => readFlag(cells[column.index]);
  }
  if (column || dated.rows.some(({ symbols }) => symbols.some(Boolean)))
    return ({ symbols, cells }) => symbols.find(Boolean)?.side ?? readSide(column && cells[column.index]);
  const flag = columnOf(table, "isCall");
  // Some exchanges write 1 for a call, and others 0.
  const byPrices = flag && quotedAs === "price" ? byTrends(dated, flag, prices) : null;
  if (flag) return byPrices ?? (({ cells }) => readFlag(cells[flag.index]));
  if (new Set(dated.rows.map(({ section }) => section.side)).size > 1) return ({ section }) => section.side;
  const side = quotedAs === "vol" ? "call" : sideByTrend(dated, prices);
  if (side) return () => side;
  throw new InputError(
    `chain does not say which options are calls and which are puts: it needs a "type column=". ${howToName(table.rows)}`,
  );
}
