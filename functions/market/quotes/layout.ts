/** Whether a range of quotes is a list or a matrix. */
import { InputError } from "../../../src/failure";
import { refuseError } from "../../cells/cell";
import { looseNumber } from "../../cells/number";
import { isTimeText } from "../../cells/time";
import { isErrorCell, type Block, type InputCell } from "../../cells/values";
import { isLeftOut, type Line, showShape, transpose } from "../../tables/block";
import { findBody } from "../../tables/body";
import { findTable, rowsOf } from "../../tables/table";
import { isAtTheMoney, type Context, type QuoteTable } from "./entries";
import { isMonthText } from "./expiries";
import { BARE_COLUMNS, countColumns, listColumns, readList } from "./list";
import { readMatrix } from "./matrix";

function isValue(cell: InputCell): boolean {
  return (
    cell !== 0 &&
    (!Number.isNaN(looseNumber(cell)) || isTimeText(cell) || isMonthText(cell) || isAtTheMoney(cell))
  );
}

/** A list's header names at least two of its columns. */
const LIST = { score: (line: Line) => (line.some(isValue) ? 0 : countColumns(line) - 1), enough: 2 };

function readLayout(block: Block, context: Context): QuoteTable | null {
  const list = findTable(block, LIST);
  if (list) return readList(list, listColumns(list.header, context.name), context);
  const body = findBody(block, isValue);
  if (body === null) return null;
  const { rows, titles } = body;
  if (!isValue(rows[0][0])) return rows.length > 1 ? readMatrix(rows, titles, context) : null;
  if (rows[0].length === 3) return readList(body, BARE_COLUMNS, context);
  return rows.length === 3 ? readList(rowsOf(transpose(rows)), BARE_COLUMNS, context) : null;
}

export function readQuoteTable(given: Block, context: Context): QuoteTable {
  const { name } = context;
  if (given.every((row) => row.every(isErrorCell))) refuseError(given[0][0], name);
  if (isLeftOut(given))
    throw new InputError(`${name} is blank. Give a list of expiry, strike and vol, or a matrix of vols.`);
  const table = readLayout(given, context);
  if (table === null) {
    throw new InputError(
      `${name} is a range of ${showShape(given)}. A list without headers has exactly the columns expiry, strike and vol, ` +
        `and a matrix has a label such as K\\T, or a blank, in its corner.`,
    );
  }
  if (table.entries.length > 0) return table;
  throw new InputError(`${name} holds no vol with an expiry after today. Check the range and "today=".`);
}
