/** Which columns hold the quote of a row's option, or of its call and its put. */
import type { Side } from "../../src/analytic/black";
import { InputError } from "../../src/failure";
import { isPercentText, looseNumber } from "../cells/number";
import { figureAt } from "./fields";
import { mostly, sampleOf, type ChainTable, type Column, type Field } from "./columns";
import type { OptionRow } from "./rows";
import { readSide } from "./symbols";
import { readLine } from "./titles";

/** Where a chain gives one figure for an option, `bid` and `ask` are the same column. */
export interface Leg {
  /** null where each row says its own. */
  readonly side: Side | null;
  readonly bid: Column;
  readonly ask: Column;
}

export interface Legs {
  readonly legs: readonly Leg[];
  readonly quotedAs: "price" | "vol";
}

/** In order of preference. A column headed "call" or "put" alone is "unnamed". */
const SOURCES: readonly (readonly [bid: Field, ask: Field, quotedAs: Legs["quotedAs"]])[] = [
  ["bid", "ask", "price"],
  ["middle", "middle", "price"],
  ["settlement", "settlement", "price"],
  ["last", "last", "price"],
  ["unnamed", "unnamed", "price"],
  ["bidVol", "askVol", "vol"],
  ["vol", "vol", "vol"],
  ["volOrVolume", "volOrVolume", "vol"],
];

/** The share of steps that must agree before a trend names a side. */
const CLEAR_TREND = 0.4;

/** The side that a column's prices show: calls fall as the strike rises, and puts rise. */
export function sideByTrend(
  rows: readonly OptionRow[],
  expiries: readonly number[],
  column: Column,
): Side | null {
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

/** The side on the left, as the headings or the lines above them have it; calls, by custom, if none says. */
function leftSide({ columns, titles }: ChainTable): Side {
  const above = titles
    .map(readLine)
    .filter(({ sides }) => sides.length === 2)
    .at(-1);
  return columns.find(({ side }) => side !== null)?.side ?? above?.sides[0] ?? "call";
}

const opposite = (side: Side): Side => (side === "call" ? "put" : "call");

/** Where several kinds of column would serve, such as "Close" and "Last", those of the first in the alphabet do. */
function ofOneKind(columns: readonly Column[], wanted: number): readonly Column[] {
  if (columns.length <= wanted) return columns;
  const [first] = columns.map(({ key }) => key).sort();
  const same = columns.filter(({ key }) => key === first);
  return same.every(({ side }) => side === null) && wanted === 1 ? same.slice(0, 1) : same;
}

function checkVolOrVolume(column: Column, table: ChainTable): void {
  if (sampleOf(table.rows, column.index).some((cell) => isPercentText(cell) || looseNumber(cell) % 1 > 0))
    return;
  throw new InputError(
    `chain has no prices, and its column ${column.heading} could be volume or volatility. Head it "IV" if it is volatility, or include the bid and ask columns.`,
  );
}

/** Calls beside puts can each have a column of types, and then a row still holds two options. */
function typesEachRow({ columns, rows }: ChainTable): boolean {
  const sides = columns
    .filter(({ field }) => field === "side")
    .map(({ index }) => new Set(sampleOf(rows, index).flatMap((cell) => readSide(cell) ?? [])));
  const areTwoTables =
    sides.length === 2 && sides.every(({ size }) => size === 1) && [...sides[0]][0] !== [...sides[1]][0];
  return sides.length > 0 && !areTwoTables;
}

export function findLegs(table: ChainTable, rows: readonly OptionRow[], expiries: readonly number[]): Legs {
  const holdsFigures = ({ index, field }: Column): boolean => {
    const cells = sampleOf(table.rows, index);
    // A price that is the same in every row is the underlying's.
    const isConstant = field === "last" && cells.length > 2 && new Set(cells).size === 1;
    return !isConstant && mostly(cells, (cell) => looseNumber(cell) > 0);
  };
  const named = (field: Field): Column[] =>
    table.columns.filter(
      (column) =>
        column.field === field &&
        (field !== "unnamed" || column.side !== null) &&
        (field === "bid" || field === "ask" || holdsFigures(column)),
    );
  const source = SOURCES.find(([bid, ask]) => named(bid).length > 0 && named(ask).length > 0);
  if (!source) {
    const lone = [...named("bid"), ...named("ask")].at(0);
    throw new InputError(
      lone
        ? `chain has the column ${lone.heading}, but needs both a bid and an ask. Include the other.`
        : 'chain has no column of prices or implied vols. Head them "bid" and "ask", "price" or "IV".',
    );
  }
  const hasSides =
    typesEachRow(table) || new Set(rows.map(({ symbols }) => symbols[0]?.side).filter(Boolean)).size > 1;
  const [bids, asks] = [source[0], source[1]].map((field) => ofOneKind(named(field), hasSides ? 1 : 2));
  const quotedAs = source[2];
  if (source[0] === "volOrVolume") for (const column of bids) checkVolOrVolume(column, table);
  if (bids.length === 1 && asks.length === 1)
    return { legs: [{ side: bids[0].side ?? asks[0].side, bid: bids[0], ask: asks[0] }], quotedAs };

  const callThenPut = (columns: readonly Column[]): Column[] => {
    const isPrice = quotedAs === "price" && columns.length === 2;
    const [first, second] = columns.map(
      (column) => column.side ?? (isPrice ? sideByTrend(rows, expiries, column) : null),
    );
    if (columns.length !== 2 || (first !== null && first === second)) {
      throw new InputError(
        `chain has ${columns.length} columns like ${columns[0].heading}, and they are not one for calls and one for puts. Keep one for each, headed "call …" and "put …".`,
      );
    }
    return (first ?? (second ? opposite(second) : leftSide(table))) === "call"
      ? [...columns]
      : [columns[1], columns[0]];
  };
  const [[callBid, putBid], [callAsk, putAsk]] = [callThenPut(bids), callThenPut(asks)];
  return {
    legs: [
      { side: "call", bid: callBid, ask: callAsk },
      { side: "put", bid: putBid, ask: putAsk },
    ],
    quotedAs,
  };
}
