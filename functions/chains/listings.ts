/** The live options of a chain's rows, by one choice of the columns that hold their prices. */
import type { Side } from "../../src/analytic/black";
import type { ListedOption } from "../../src/calibration/chains/listed";
import type { Offer } from "../../src/calibration/chains/prices";
import { isPercentText } from "../cells/number";
import { bareMedian, fromPercent, PERCENT_ABOVE } from "../market/quotes/entries";
import type { Calendar } from "./calendar";
import { isNamed, type ChainTable, type Column } from "./columns";
import { figureAt } from "./fields";
import { oddRowTest } from "./halves";
import type { Leg, Legs } from "./legs";
import { oneRootEach, rootColumn } from "./roots";
import type { OptionRow, Rows } from "./rows";
import { sideReader } from "./sides";
import { forwardColumn, PLACEHOLDER_VOL, rateReader, statedVolReader } from "./stated";
import { readRoot } from "./symbols";

interface Listing extends ListedOption {
  readonly root: string;
}

export interface Listings extends Pick<Offer, "unquoted"> {
  readonly options: readonly ListedOption[];
  /** How many options were left out, by the reason. */
  readonly dropped: ReadonlyMap<string, number>;
}

/** A minute, in years. */
export const SHORTEST_EXPIRY = 1 / (365 * 24 * 60);

function figureReader({ legs, quotedAs }: Legs, rows: Rows): typeof figureAt {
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

const isLeft = (leg: Leg, { legs }: Legs): boolean => legs.every(({ bid }) => leg.bid.index <= bid.index);

/** Where calls and puts are two tables side by side, each has its own column of strikes. */
function strikeReader(
  { columns }: ChainTable,
  leg: Leg,
  legs: Legs,
): (row: OptionRow, side: Side) => number | null {
  const strikes = columns.filter(({ field }) => field === "strike");
  const own: Column | undefined =
    strikes.length < 2 || legs.legs.length < 2
      ? undefined
      : (strikes.find(({ side }) => side === leg.side) ?? strikes.at(isLeft(leg, legs) ? 0 : -1));
  return (row, side) =>
    (isNamed(strikes[0]) ? undefined : row.symbols.find((symbol) => symbol?.side === side)?.strike) ??
    (own ? figureAt(row, own) : row.strike);
}

/** `isStale` marks the rows whose price is a trade of an earlier day. */
export function readListings(
  table: ChainTable,
  calendar: Calendar,
  legs: Legs,
  isStale: readonly boolean[],
): Listings {
  const { rows, expiries } = calendar;
  const [read, rateOf] = [figureReader(legs, rows), rateReader(table)];
  const [roots, forwards] = [rootColumn(table, rows), forwardColumn(table, calendar)];
  const [live, unquoted]: [Listing[], Offer["unquoted"][number][]] = [[], []];
  const dropped = new Map<string, number>();
  const drop = (reason: string, count = 1): unknown =>
    dropped.set(reason, (dropped.get(reason) ?? 0) + count);
  const isOdd = legs.legs.length > 1 ? oddRowTest(table, rows) : null;
  for (const leg of legs.legs) {
    const sideOf = leg.side
      ? (): Side | null => leg.side
      : sideReader(table, calendar, leg.ask, legs.quotedAs);
    const strikeOf = strikeReader(table, leg, legs);
    const volOf = statedVolReader(table, leg.side, isLeft(leg, legs));
    rows.forEach((row, i) => {
      const [expiry, side] = [expiries[i], sideOf(row)];
      if (!(expiry > SHORTEST_EXPIRY)) return drop("Expired, or expiring today");
      if (side === null) return drop("Neither a call nor a put");
      if (isOdd?.(row)) return drop("In a row with a call among the puts, or a put among the calls");
      const [bid, ask, strike] = [read(row, leg.bid), read(row, leg.ask), strikeOf(row, side)];
      if (strike === null) return drop("No strike");
      if (bid === null && ask === null) unquoted.push({ expiry, strike });
      if (bid === null || ask === null) return drop(leg.bid === leg.ask ? "No figure" : "No bid, or no ask");
      if (bid > ask) return drop("Crossed: the bid is above the ask");
      if (isStale[i]) return drop("Last traded on an earlier day");
      const symbol = row.symbols.find((own) => own?.side === side) ?? row.symbols.find(Boolean);
      const root = symbol?.root ?? readRoot(roots && row.cells[roots.index]);
      const forward = figureAt(row, forwards) ?? row.section.forward;
      live.push({ expiry, strike, side, bid, ask, forward, rate: rateOf(row), statedVol: volOf(row), root });
    });
  }
  const options = oneRootEach(live);
  drop(
    "Of an adjusted contract, or of a second series on the same day, as SPX is beside SPXW",
    live.length - options.length,
  );
  return { options, unquoted, dropped };
}
