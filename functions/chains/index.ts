/** Reads a downloaded option chain, as it lands in the sheet, into plain data. */
import { attempt } from "../../src/calibration/chains/attempt";
import type { Findings } from "../../src/calibration/chains/findings";
import type { Chain } from "../../src/calibration/chains/listed";
import { GIVEN_SPOT } from "../../src/calibration/chains/spot";
import { InputError, isFailure, unwrap } from "../../src/failure";
import { settledCurve } from "../../src/market/conventions";
import { refuseError } from "../cells/cell";
import { readLevel } from "../cells/number";
import { isErrorCell, type Block } from "../cells/values";
import { checkUnderlying, readConventions } from "../market/conventions";
import { readCurve } from "../market/curve";
import { readDividends } from "../market/dividends";
import { readOptions, type Options } from "../settings/read";
import { isLeftOut, onlyCell } from "../tables/block";
import { readCalendar, type Calendar } from "./calendar";
import type { ChainTable } from "./columns";
import { chainTable } from "./header";
import { priceSources } from "./legs";
import { namedColumns } from "./named-columns";
import { withPrices } from "./offers";
import { noteColumns, noteLegs } from "./report";
import { readRows, type ChainRows } from "./rows";
import { forwardColumn, spotsInColumns, statedStyle } from "./stated";
import { spotsInTitles } from "./titles";
import { withTradeDates } from "./trade-dates";

/** The arguments of OPTIONCHAIN, unread. */
export interface ChainArguments {
  readonly chain: Block;
  readonly spot: Block | null;
  readonly rate: Block | null;
  readonly terms: Block | null;
  readonly dividends: Block | null;
}

/** If the calendar is refused, the columns of prices are still recorded, as if all rows had one expiry. */
function calendarOf(table: ChainTable, rows: ChainRows, terms: Options, findings: Findings): Calendar {
  const calendar = attempt(() => readCalendar(table, rows, terms, findings));
  if (isFailure(calendar)) {
    const undated = { rows: rows.options, expiries: rows.options.map(() => 1) };
    attempt(() => noteLegs(findings, table, priceSources(table, undated)[0].legs()));
  }
  return unwrap(calendar);
}

/** The caller's rate becomes continuous, and is 0 for options that are margined like their future. */
function carryOf(
  args: ChainArguments,
  { withToday, expiries }: Calendar,
): Pick<Chain, "rate" | "dividends" | "isFuture"> {
  const rate = withToday((_, today) => readCurve(args.rate, "rate", today));
  const dividends = withToday((_, today) => readDividends(args.dividends, today));
  const conventions = withToday(readConventions);
  if (conventions === null) return { rate, dividends, isFuture: false };
  checkUnderlying(conventions, { yield: null, dividends });
  const { underlying, rateBasis, settlement } = conventions;
  const spans = [...new Set(expiries)].filter((expiry) => expiry > 0);
  const settled = rate === null ? null : settledCurve(rate, rateBasis, settlement, spans);
  return { rate: underlying === "margined future" ? 0 : settled, dividends, isFuture: underlying !== "spot" };
}

export function readChain(args: ChainArguments, findings: Findings): Chain {
  if (args.chain.every((row) => row.every(isErrorCell))) refuseError(args.chain[0][0], "chain");
  if (isLeftOut(args.chain))
    throw new InputError("chain is blank. Select the download, with its header and any title rows.");
  const terms = readOptions(null, args.terms);
  const spot = args.spot && readLevel(onlyCell(args.spot, "spot"), "spot");
  if (spot !== null) findings.state("spot", spot, GIVEN_SPOT);
  const headed = chainTable(args.chain, namedColumns(terms), findings);
  for (const [term, name] of [
    ["symbol", "symbol"],
    ["strike", "strike"],
    ["type", "side"],
    ["type", "isCall"],
    ["rate", "rate"],
  ] as const)
    noteColumns(findings, headed, term, ...headed.columns.filter(({ field }) => field === name));

  const rows = readRows(headed);
  const table = withTradeDates(headed, rows.options);
  const given = terms.get("style");
  const style = given ? ([given, "The terms"] as const) : statedStyle(table, rows.options);
  if (style) findings.state("style", style[0], style[1]);
  const titled = spotsInTitles(rows.notes);
  const noteSpot = (stated: Chain["statedSpots"]): void => {
    const named = spot === null && stated.find(({ isNamed }) => isNamed);
    if (named) findings.state("spot", named.level, `${named.source}, not yet held against the quotes`);
  };
  noteSpot(titled);

  const calendar = calendarOf(table, rows, terms, findings);
  const inColumns = spotsInColumns(table, calendar);
  noteSpot(inColumns);
  noteColumns(findings, table, "spot", spot === null ? inColumns.at(0)?.column : undefined);
  noteColumns(findings, table, "forward", forwardColumn(table, calendar));
  const market = {
    style: style?.[0] ?? "european",
    isStyleKnown: style !== null,
    isTodayInferred: calendar.isTodayInferred,
    spot,
    ...carryOf(args, calendar),
    statedSpots: [...inColumns, ...titled],
  };
  return withPrices(table, calendar, market, findings);
}
