/** Whether a range of quotes is a list or a matrix. */
import { InputError } from "../../../src/failure";
import { isBlankOrZero, refuseError } from "../../cells/cell";
import { looseNumber } from "../../cells/number";
import { isTimeText } from "../../cells/time";
import { isErrorCell, type Block, type InputCell } from "../../cells/values";
import { cellsAt, isLeftOut, type Line, showShape, transpose } from "../../tables/block";
import { findBody } from "../../tables/body";
import { findTable, type Rows, rowsOf } from "../../tables/table";
import { refuseDeltaLabels, refuseDeltaLadder } from "./by-delta";
import { isAtTheMoney, type Context, type QuoteTable } from "./entries";
import { isMonthText } from "./expiries";
import { columnOf, countColumns, readList } from "./list";
import { readMatrix } from "./matrix";

function isValue(cell: InputCell): boolean {
  return (
    cell !== 0 &&
    (!Number.isNaN(looseNumber(cell)) || isTimeText(cell) || isMonthText(cell) || isAtTheMoney(cell))
  );
}

/** A list's header names at least two of its columns. */
const LIST = { score: (line: Line) => (line.some(isValue) ? 0 : countColumns(line) - 1), enough: 2 };

function readBareList(list: Rows, context: Context): QuoteTable {
  for (const unit of [1, 0.01])
    refuseDeltaLadder(cellsAt(list.rows, 1), unit, context.name, "add the header expiry, strike, vol");
  return readList(list, null, context);
}

function readLayout(block: Block, context: Context): QuoteTable | null {
  const list = findTable(block, LIST);
  const columns = list?.header.map(columnOf) ?? [];
  if (!columns.includes("strike")) refuseDeltaLabels(block, context.name);
  // A matrix can have a first header of words alone, and then its second has no expiry.
  const isOverMatrix =
    !columns.some((column) => /vol/i.test(column ?? "")) &&
    isBlankOrZero(list?.rows[0]?.[columns.indexOf("expiry")] ?? null) &&
    columns.includes("expiry");
  if (list && !isOverMatrix) return readList(list, list.header, context);
  const body = findBody(block, isValue);
  if (body === null) return null;
  const { rows } = body;
  if (!isValue(rows[0][0])) return rows.length > 1 ? readMatrix(body, context) : null;
  if (rows[0].length === 3) return readBareList(body, context);
  return rows.length === 3 ? readBareList(rowsOf(transpose(rows)), context) : null;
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
