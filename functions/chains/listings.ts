/** The live options of a chain's rows, of one underlying and, at each expiry, of one series. */
import type { Side } from "../../src/analytic/black";
import type { ListedOption } from "../../src/calibration/chains/listed";
import { InputError } from "../../src/failure";
import { groupBy, leastBy, median } from "../../src/math/statistics";
import { bareMedian, fromPercent, PERCENT_ABOVE } from "../market/quotes/entries";
import { describe } from "../cells/cell";
import { isPercentText, looseNumber } from "../cells/number";
import type { Calendar } from "./calendar";
import { figureAt } from "./fields";
import { columnOf, type ChainTable, type Column } from "./columns";
import { sideByTrend, type Leg, type Legs } from "./legs";
import type { OptionRow } from "./rows";
import { readFlag, readRoot, readSide } from "./symbols";

export interface Listing extends ListedOption {
  readonly root: string;
  readonly row: OptionRow;
}

/** Where a vendor's own calculation fails, it writes a vol such as 0.00001. */
const PLACEHOLDER_VOL = 0.001;
/** A spot that ticks while a chain is saved moves by less than this. */
const LEAST_BASIS = 0.002;
/** A minute, in years. */
const SHORTEST_EXPIRY = 1 / (365 * 24 * 60);

function figureReader({ legs, quotedAs }: Legs, rows: readonly OptionRow[]): typeof figureAt {
  if (quotedAs === "price") return figureAt;
  const inPercent =
    bareMedian(legs.flatMap(({ ask }) => rows.map(({ cells }) => cells[ask.index]))) > PERCENT_ABOVE;
  return (row, column) => {
    const value = figureAt(row, column);
    const isBare = inPercent && column && !isPercentText(row.cells[column.index]);
    const vol = value !== null && isBare ? fromPercent(value) : value;
    return vol !== null && vol > PLACEHOLDER_VOL ? vol : null;
  };
}

/** The side of a row's only option: by its symbol, a column of types, a heading, or the trend of all the prices. */
function sideReader(
  table: ChainTable,
  { rows, expiries }: Calendar,
  leg: Leg,
  { quotedAs }: Legs,
): (row: OptionRow) => Side | null {
  const column = columnOf(table, "side");
  if (column || rows.some(({ symbols }) => symbols.some(Boolean))) {
    return ({ symbols, cells }) => symbols.find(Boolean)?.side ?? readSide(column && cells[column.index]);
  }
  const flag = columnOf(table, "isCall");
  if (flag) return ({ cells }) => readFlag(cells[flag.index]);
  if (new Set(rows.map(({ section }) => section.side)).size > 1) return ({ section }) => section.side;
  const side = quotedAs === "vol" ? "call" : sideByTrend(rows, expiries, leg.ask);
  if (side) return () => side;
  throw new InputError(
    'chain does not say which options are calls and which are puts. Add a column "type" of C and P.',
  );
}

/** Where calls and puts are two tables side by side, each has its own column of strikes. */
function ownStrikeColumn({ columns }: ChainTable, leg: Leg, { legs }: Legs): Column | undefined {
  const strikes = columns.filter(({ field }) => field === "strike");
  if (strikes.length < 2 || legs.length < 2) return undefined;
  const isLeft = legs.every(({ bid }) => leg.bid.index <= bid.index);
  return strikes.find(({ side }) => side === leg.side) ?? strikes[isLeft ? 0 : strikes.length - 1];
}

/** A column of the underlying holds futures if it moves from one expiry to another. */
function futuresColumn(table: ChainTable, { rows, expiries }: Calendar): Column | undefined {
  const column = columnOf(table, "underlying");
  if (!column) return undefined;
  const levels = [...groupBy(rows.keys(), (i) => expiries[i]).values()].map((same) =>
    median(same.map((i) => looseNumber(rows[i].cells[column.index])).filter((level) => level > 0)),
  );
  return levels.some((level) => Math.abs(level / levels[0] - 1) > LEAST_BASIS) ? column : undefined;
}

function listingsOfLeg(table: ChainTable, calendar: Calendar, leg: Leg, legs: Legs): Listing[] {
  const read = figureReader(legs, calendar.rows);
  const sideOf = leg.side ? (): Side | null => leg.side : sideReader(table, calendar, leg, legs);
  const rootColumn = columnOf(table, "root");
  const forwardColumn = columnOf(table, "forward") ?? futuresColumn(table, calendar);
  const strikeColumn = ownStrikeColumn(table, leg, legs);
  return calendar.rows.flatMap((row, i): Listing[] => {
    const [expiry, side] = [calendar.expiries[i], sideOf(row)];
    if (!(expiry > SHORTEST_EXPIRY) || side === null) return [];
    const [bid, ask] = [read(row, leg.bid), read(row, leg.ask)];
    const symbol = row.symbols.find((own) => own?.side === side);
    const strike = symbol?.strike ?? (strikeColumn ? figureAt(row, strikeColumn) : row.strike);
    if (bid === null || ask === null || bid > ask || strike === null) return [];
    const root =
      (symbol ?? row.symbols.find(Boolean))?.root ?? readRoot(rootColumn && row.cells[rootColumn.index]);
    const forward = figureAt(row, forwardColumn) ?? undefined;
    return [{ expiry, strike, side, bid, ask, forward, root, row }];
  });
}

/**
 * SPX and SPXW expire on the same day at different hours, so mixing them would make a ragged smile.
 * Each expiry keeps the root with the most quotes. A root that ends in a digit is an adjusted contract.
 */
function oneRootEach(listings: readonly Listing[]): Listing[] {
  const roots = [...new Set(listings.map(({ root }) => root))]
    .filter(Boolean)
    .sort((a, b) => a.length - b.length || a.localeCompare(b));
  const stem = roots.at(0)?.slice(0, 3) ?? "";
  const stranger = roots.find((root) => !root.startsWith(stem));
  if (stranger) {
    throw new InputError(
      `chain has options on both ${describe(roots[0])} and ${describe(stranger)}. Select the rows of one underlying.`,
    );
  }
  const adjusted = new Set(roots.filter((root) => /\d$/.test(root) && roots.includes(root.slice(0, -1))));
  const standard = listings.filter(({ root }) => !adjusted.has(root));
  return [...groupBy(standard, ({ expiry }) => expiry).values()].flatMap((same) => {
    const byRoot = [...groupBy(same, ({ root }) => root)].sort(([a], [b]) => a.localeCompare(b));
    return leastBy(byRoot, ([, group]) => -group.length)[1];
  });
}

export function readListings(table: ChainTable, calendar: Calendar, legs: Legs): Listing[] {
  return oneRootEach(legs.legs.flatMap((leg) => listingsOfLeg(table, calendar, leg, legs)));
}
