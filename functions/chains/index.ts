/** Reads a downloaded option chain, as it lands in the sheet, into plain data. */
import type { Chain, ExerciseStyle } from "../../src/calibration/chains/listed";
import { InputError } from "../../src/failure";
import { leastBy, median } from "../../src/math/statistics";
import { isErrorCell, type Block } from "../cells/values";
import { readOptions } from "../settings/read";
import { cleanText, refuseError } from "../cells/cell";
import { isLeftOut, onlyCell } from "../tables/block";
import { readCurve } from "../market/curve";
import { showDate } from "../cells/date";
import { readDividends } from "../market/dividends";
import { looseNumber, readLevel } from "../cells/number";
import { readCalendar, type Calendar } from "./calendar";
import { chainTable, columnOf, type ChainTable, type Field } from "./columns";
import { findLegs, type Legs } from "./legs";
import { readListings, type Listing } from "./listings";
import { readRows } from "./rows";
import { isAmerican } from "./symbols";
import { statedSpots } from "./titles";

/** The arguments of OPTIONCHAIN, unread. */
export interface ChainArguments {
  readonly chain: Block;
  readonly spot: Block | null;
  readonly rate: Block | null;
  readonly terms: Block | null;
  readonly dividends: Block | null;
}

function statedStyle(table: ChainTable, listings: readonly Listing[]): ExerciseStyle {
  const column = columnOf(table, "style");
  const americans = listings.filter(({ row }) => {
    const stated = cleanText(String((column && row.cells[column.index]) ?? ""));
    if (/^(a|am|amer(ican)?|e|eu|euro(pean)?)$/i.test(stated)) return /^a/i.test(stated);
    return row.symbols.some((symbol) => symbol && isAmerican(symbol));
  });
  return americans.length > listings.length / 2 ? "american" : "european";
}

/** A column of the underlying can hold each expiry's future, so it is read at the nearest expiry. */
function spotsInColumns({ columns }: ChainTable, listings: readonly Listing[]): number[] {
  const nearest = leastBy(listings, ({ expiry }) => expiry).expiry;
  const rows = listings.filter(({ expiry }) => expiry === nearest).map(({ row }) => row);
  const levelsIn = (name: Field): number[] =>
    columns
      .filter(({ field }) => field === name)
      .map(({ index }) =>
        median(rows.map(({ cells }) => looseNumber(cells[index])).filter((spot) => spot > 0)),
      )
      .filter((spot) => spot > 0);
  const sides = levelsIn("underlyingSide");
  return [...levelsIn("spot"), ...levelsIn("underlying"), ...(sides.length > 1 ? [median(sides)] : [])];
}

function refuseEmpty({ expiries, today }: Calendar, { legs: [{ bid, ask }] }: Legs): never {
  if (expiries.every((expiry) => expiry <= 0)) {
    const day = today === undefined ? "today" : `today, ${showDate(today)}`;
    throw new InputError(
      `chain has no expiry after ${day}. Give the date of its quotes with "today=" in the terms.`,
    );
  }
  throw new InputError(
    bid === ask
      ? `chain has no figure in its column ${bid.heading} for an option that has yet to expire. Check the range.`
      : `chain has no live quote: every ${bid.heading} is missing or above its ${ask.heading}. ` +
          `Download it while the market is open, or leave out those columns to use the last prices.`,
  );
}

export function readChain(args: ChainArguments): Chain {
  if (args.chain.every((row) => row.every(isErrorCell))) refuseError(args.chain[0][0], "chain");
  if (isLeftOut(args.chain))
    throw new InputError("chain is blank. Select the download, with its header and any title rows.");
  const terms = readOptions(null, args.terms);
  const spot = args.spot && readLevel(onlyCell(args.spot, "spot"), "spot");
  const table = chainTable(args.chain);
  const rows = readRows(table);
  const calendar = readCalendar(table, rows, terms);
  const legs = findLegs(table, calendar.rows, calendar.expiries);
  const listings = readListings(table, calendar, legs);
  if (listings.length === 0) refuseEmpty(calendar, legs);
  return {
    options: listings,
    quotedAs: legs.quotedAs,
    style: terms.get("style") ?? statedStyle(table, listings),
    spot,
    rate: readCurve(args.rate, "rate", calendar.today),
    dividends: readDividends(args.dividends, calendar.today),
    statedSpots: [...spotsInColumns(table, listings), ...statedSpots(rows.notes)],
  };
}
