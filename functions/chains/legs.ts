/** Which columns hold the quote of a row's option, or of its call and its put. */
import type { Side } from "../../src/analytic/black";
import { InputError } from "../../src/failure";
import { groupBy } from "../../src/math/statistics";
import { isPercentText, looseNumber } from "../cells/number";
import { isNamed, mostly, sampleOf, type ChainTable, type Column } from "./columns";
import { looseFigure } from "./fields";
import { areHalves, symbolColumns, typeColumns, type SideColumn } from "./halves";
import { meaningOfHeading, type Field } from "./headings";
import { howToName } from "./hint";
import { sideByTrend, type DatedRows } from "./sides";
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

/** One choice of the columns that hold the quotes. */
export interface PriceSource {
  /** As a message shows it, such as `columns "Bid" and "Ask"`. */
  readonly name: string;
  /** The term that chooses it, where one does. */
  readonly term: string | null;
  /** Whether its prices are those of last trades. */
  readonly isTraded: boolean;
  legs(): Legs;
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

/** Where the prices stand twice, a column with this share of one side is that of half the table. */
const ONE_SIDED = 0.9;

const LAST_TRADE = /^(last|latest|ltp|letzter|dernier|ultimo)/;

/** The side on the left, as the headings or the lines above them have it; calls, by custom, if none says. */
function leftSide({ columns, titles }: ChainTable): Side {
  const above = titles
    .map(readLine)
    .filter(({ sides }) => sides.length === 2)
    .at(-1);
  return columns.find(({ side }) => side !== null)?.side ?? above?.sides[0] ?? "call";
}

const opposite = (side: Side): Side => (side === "call" ? "put" : "call");

/** Where several kinds of column would serve, such as "Close" and "Last", each is a choice, in the order of the alphabet. */
function byKind(columns: readonly Column[], wanted: number): (readonly Column[])[] {
  if (columns.length <= wanted) return [columns];
  return [...groupBy(columns, ({ key }) => key)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, same]) => (same.every(({ side }) => side === null) && wanted === 1 ? same.slice(0, 1) : same));
}

function checkVolOrVolume(column: Column, table: ChainTable): void {
  if (sampleOf(table.rows, column.index).some((cell) => isPercentText(cell) || looseNumber(cell) % 1 > 0))
    return;
  throw new InputError(
    `chain has no prices, and its column ${column.heading} could be volume or volatility. Add "vol column=${column.index + 1}" to the terms if it is volatility, or include the bid and ask columns.`,
  );
}

/** Calls beside puts can each have a column of types or of symbols, and then a row still holds two options. */
function typesEachRow(table: ChainTable, { rows }: DatedRows): boolean {
  const [types, symbols] = [typeColumns(table, rows), symbolColumns(rows)];
  if (areHalves(types) || areHalves(symbols)) return false;
  const prices = table.columns.filter(({ field }) => ["bid", "middle", "settlement", "last"].includes(field));
  const pricesRepeat = new Set(prices.map(({ key }) => key)).size < prices.length;
  const isMixed = ({ share }: SideColumn): boolean => share < (pricesRepeat ? ONE_SIDED : 1);
  return types.some((column) => !pricesRepeat || isMixed(column)) || symbols.slice(0, 1).some(isMixed);
}

function toLegs(
  table: ChainTable,
  dated: DatedRows,
  bids: readonly Column[],
  asks: readonly Column[],
  quotedAs: Legs["quotedAs"],
): Legs {
  if (bids[0].field === "volOrVolume") for (const column of bids) checkVolOrVolume(column, table);
  if (bids.length === 1 && asks.length === 1)
    return { legs: [{ side: bids[0].side ?? asks[0].side, bid: bids[0], ask: asks[0] }], quotedAs };

  const callThenPut = (columns: readonly Column[]): Column[] => {
    const isPrice = quotedAs === "price" && columns.length === 2;
    const [first, second] = columns.map(
      (column) => column.side ?? (isPrice ? sideByTrend(dated, column) : null),
    );
    if (columns.length !== 2 || (first !== null && first === second)) {
      throw new InputError(
        `chain has ${columns.length} ${columns.length > 1 ? "columns" : "column"} like ${columns[0].heading}, and not one for calls and one for puts. ${howToName(table.rows)}`,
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

function toSource(
  bids: readonly Column[],
  asks: readonly Column[],
  table: ChainTable,
  legs: () => Legs,
): PriceSource {
  const headings = [...new Set([...bids, ...asks].map(({ heading }) => heading))];
  const heading = String(table.header[bids[0].index]);
  return {
    name: `${bids.length > 1 || headings.length > 1 ? "columns" : "column"} ${headings.join(" and ")}`,
    term: headings.length === 1 && bids === asks ? `price column=${heading}` : null,
    isTraded: LAST_TRADE.test(meaningOfHeading(heading).key),
    legs,
  };
}

/** In order of preference. Columns that the terms name are the only choice, and vols are one only where there are no prices. */
export function priceSources(table: ChainTable, dated: DatedRows): PriceSource[] {
  const holdsFigures = ({ index, field }: Column): boolean => {
    const cells = sampleOf(table.rows, index);
    // A price that is the same in every row is the underlying's.
    const isConstant = field === "last" && cells.length > 2 && new Set(cells).size === 1;
    return !isConstant && mostly(cells, (cell) => looseFigure(cell) > 0);
  };
  const columnsFor = (field: Field): Column[] =>
    table.columns.filter(
      (column) =>
        column.field === field &&
        (field !== "unnamed" || column.side !== null) &&
        (field === "bid" || field === "ask" || isNamed(column) || holdsFigures(column)),
    );
  const all = SOURCES.map(([bid, ask, quotedAs]) => ({
    bids: columnsFor(bid),
    asks: columnsFor(ask),
    quotedAs,
    isSingle: bid === ask,
  }));
  const named = all.find(({ bids, asks }) => [...bids, ...asks].some(isNamed));
  const found = (named ? [named] : all).filter(({ bids, asks }) => bids.length > 0 && asks.length > 0);
  if (found.length === 0) {
    const lone = [...all[0].bids, ...all[0].asks].at(0);
    const lack = lone
      ? `has the column ${lone.heading}, but needs both a bid and an ask`
      : "has no column of prices or implied vols";
    throw new InputError(`chain ${lack}. ${howToName(table.rows)}`);
  }
  const hasSides = typesEachRow(table, dated);
  const choices =
    found[0].quotedAs === "vol" ? [found[0]] : found.filter(({ quotedAs }) => quotedAs === "price");
  return choices.flatMap(({ bids, asks, quotedAs, isSingle }) => {
    const [bidKinds, askKinds] = [bids, asks].map((columns) => byKind(columns, hasSides ? 1 : 2));
    return (isSingle ? bidKinds.map((kind) => [kind, kind]) : [[bidKinds[0], askKinds[0]]]).map(
      ([bid, ask]) => toSource(bid, ask, table, () => toLegs(table, dated, bid, ask, quotedAs)),
    );
  });
}
