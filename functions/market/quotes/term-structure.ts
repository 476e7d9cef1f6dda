/** Lists that serve as `vol`: quotes under their header, or one at-the-money vol for each expiry. */
import { InputError, show } from "../../../src/failure";
import { SAME_TIME } from "../../../src/market/market";
import type { Block, InputCell } from "../../cells/values";
import { cellsAt, type Line } from "../../tables/block";
import { isHeader } from "../../tables/lines";
import { findTable } from "../../tables/table";
import { deltaLabelIn, refuseDeltaLabels } from "./by-delta";
import { type Context, volReader } from "./entries";
import { expiryReader } from "./expiries";
import { headingKey } from "./headings";
import { columnOf, type ListColumns, timeColumn } from "./list";

const AT_THE_MONEY = /^(atmf?|atthemoney)(imp(l|lied)?)?(iv|vols?|volatility)?(mid|pct|percent)?$/;
/** A header is within this many rows and columns of the corner. */
const EDGE = 40;

function columnsIn(header: Line): ListColumns {
  const nameOf = (cell: InputCell): string | null =>
    AT_THE_MONEY.test(headingKey(cell)) ? "vol" : columnOf(cell);
  return Object.fromEntries(header.map((cell, i) => [nameOf(cell), i]).reverse()) as ListColumns;
}

function layoutUnder(header: Line): "quotes" | "term structure" | null {
  if (!isHeader(header)) return null;
  const columns = columnsIn(header);
  if (timeColumn(columns)[0] === undefined) return null;
  if ((columns.strike ?? columns.moneyness) === undefined)
    return columns.vol === undefined ? null : "term structure";
  return (columns.vol ?? columns.askVol) === undefined ? null : "quotes";
}

const SEARCH = { score: (line: Line) => Number(layoutUnder(line) !== null), enough: 1 };

/** Which kind of list the block's header shows, if it has one. It looks at the edges alone, and never throws. */
export function listLayout(block: Block): "quotes" | "term structure" | null {
  const edges = block.slice(0, EDGE).map((row) => row.slice(0, EDGE));
  const table = findTable(edges, SEARCH);
  const layout = table && layoutUnder(table.header);
  return layout === "term structure" && deltaLabelIn(edges) !== undefined ? null : layout;
}

/** The vols after today, by expiry. */
export function readTermStructure(block: Block, { name, today }: Context): { expiry: number; vol: number }[] {
  refuseDeltaLabels(block, name);
  const { header = [], rows = [], rowNumbers = [] } = findTable(block, SEARCH) ?? {};
  const columns = columnsIn(header);
  const [timeIndex, unit] = timeColumn(columns);
  const [expiries, vols] = [cellsAt(rows, timeIndex), cellsAt(rows, columns.vol)];
  const [readExpiry, readVol] = [expiryReader(expiries, unit, today, name), volReader(vols)];
  const points = rowNumbers.flatMap((number, i) => {
    const vol = readVol(vols[i], `The vol in row ${number} of ${name}`);
    const expiry = vol === null ? null : readExpiry(expiries[i], `The expiry in row ${number} of ${name}`);
    return vol === null || expiry === null ? [] : [{ expiry, vol }];
  });
  if (points.length === 0)
    throw new InputError(`${name} holds no vol with an expiry after today. Check the range and "today=".`);
  return points
    .sort((a, b) => a.expiry - b.expiry)
    .filter(({ expiry, vol }, i) => {
      if (i === 0 || expiry - points[i - 1].expiry > SAME_TIME) return true;
      if (vol === points[i - 1].vol) return false;
      throw new InputError(
        `${name} has two different vols at expiry ${show(expiry)}. Keep one, or head their column of strikes "strike".`,
      );
    });
}
