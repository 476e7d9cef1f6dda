/** A column such as "trade_date" dates the quotes in a history, but each option's last trade in one day's chain. */
import { attempt } from "../../src/calibration/chains/attempt";
import { isFailure } from "../../src/failure";
import { looseNumber } from "../cells/number";
import { columnOf, isNamed, type ChainTable } from "./columns";
import type { Field } from "./headings";
import { distinctCells, type OptionRow, type Rows } from "./rows";
import { daysIn } from "./today";

const MAY_DATE_TRADES = /^(date|datum|fecha|trade(date|day|time|datetime))$/;
/** Those that tell one option from another. Days and years to expiry change along a history. */
const NAMING: readonly Field[] = ["symbol", "side", "isCall", "expiry"];
/** A spot that ticks while a chain is saved moves by less than this. */
const ONE_SPOT = 0.002;

/** A history lists an option again, or its underlying moves. */
function isHistory({ columns }: ChainTable, rows: Rows): boolean {
  const naming = columns.filter(({ field }) => NAMING.includes(field));
  const nameOf = ({ strike, section, cells }: OptionRow): string =>
    [strike, section.side, section.expiry, ...naming.map(({ index }) => cells[index])].join();
  const spots = columns
    .filter(({ field }) => field === "spot" || field === "underlying")
    .map((column) => distinctCells(rows, column).map(looseNumber));
  return (
    new Set(rows.map(nameOf)).size < rows.length ||
    spots.some((levels) => levels.some((level) => Math.abs(level / levels[0] - 1) > ONE_SPOT))
  );
}

/** Only a chain with bids and asks has prices that are newer than its trades. */
export function withTradeDates(table: ChainTable, rows: Rows): ChainTable {
  const dates = columnOf(table, "quoteDate");
  if (!dates || isNamed(dates) || !MAY_DATE_TRADES.test(dates.key)) return table;
  if (columnOf(table, "lastTrade") || !columnOf(table, "bid")) return table;
  const days = attempt(() => new Set(daysIn(rows, dates, "").values()));
  if (isFailure(days) || days.size < 2 || isHistory(table, rows)) return table;
  const columns = table.columns.map((column) =>
    column === dates ? { ...column, field: "lastTrade" as const } : column,
  );
  return { ...table, columns };
}
