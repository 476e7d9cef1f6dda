/** Finds the table inside a range of quotes, and whether it is a list or a matrix. */
import { InputError } from "../../../src/failure";
import { isErrorCell, type Block, type InputCell } from "../../cells/values";
import { isBlankOrZero, refuseError, showShape, transpose } from "../../cells/cell";
import { isTimeText } from "../../cells/time";
import { isAtTheMoney, looseNumber, type Context, type QuoteTable } from "./entries";
import { isMonthText } from "./expiries";
import { BARE_COLUMNS, isListHeader, listColumns, readList } from "./list";
import { readMatrix } from "./matrix";
import { settleNotation } from "./notation";

const MOST_TITLE_ROWS = 20;

/** Rows that are not blank. */
interface Sheet {
  readonly rows: Block;
  /** Of each row in the range as it was given, from 1. */
  readonly rowNumbers: readonly number[];
}

/** Some of the rows, without the columns in which they are all blank. */
function part({ rows, rowNumbers }: Sheet, first: number, end: number): Sheet {
  const body = rows.slice(first, end);
  const used = rows[0].flatMap((_, column) =>
    body.some((row) => !isBlankOrZero(row[column])) ? [column] : [],
  );
  return {
    rows: body.map((row) => used.map((column) => row[column])),
    rowNumbers: rowNumbers.slice(first, end),
  };
}

function sheetOf(block: Block): Sheet {
  const rowNumbers = block.flatMap((row, i) => (row.every(isBlankOrZero) ? [] : [i + 1]));
  return { rows: rowNumbers.map((number) => block[number - 1]), rowNumbers };
}

function isValue(cell: InputCell): boolean {
  return (
    !isBlankOrZero(cell) &&
    (!Number.isNaN(looseNumber(cell)) || isTimeText(cell) || isMonthText(cell) || isAtTheMoney(cell))
  );
}

function readHeadedList({ rows, rowNumbers }: Sheet, context: Context): QuoteTable | null {
  const candidates = rows.slice(0, MOST_TITLE_ROWS + 1).map((row) => isListHeader(row) && !row.some(isValue));
  const header = candidates.lastIndexOf(true, candidates.indexOf(true) + 1);
  if (header < 0) return null;
  const isRepeat = (row: readonly InputCell[]): boolean => row.every((cell, i) => cell === rows[header][i]);
  const body = rows.slice(header + 1).map((row) => (isRepeat(row) ? [] : row));
  return readList(body, rowNumbers.slice(header + 1), listColumns(rows[header], context.name), context);
}

/** The rows of a table with no list header: from its first row of values, or the edge above that, to its last. */
function extentOf(rows: Block): { first: number; end: number } | null {
  const isBody = (row: readonly InputCell[]): boolean => {
    const filled = row.filter((cell) => !isBlankOrZero(cell));
    return filled.length > 1 && (isValue(filled[0]) || filled.filter(isValue).length > 1);
  };
  const end = rows.map(isBody).lastIndexOf(true) + 1;
  if (end === 0) return null;
  const left = rows[end - 1].findIndex((cell) => !isBlankOrZero(cell));
  const top = rows.findIndex(
    (row) => isValue(row[left]) && row.some((cell, i) => i > left && !isBlankOrZero(cell)),
  );
  if (top < 0 || top >= end) return { first: 0, end };
  const right = rows[0].map((_, i) => rows.some((row, j) => j >= top && isValue(row[i]))).lastIndexOf(true);
  const reachesRight = (row: readonly InputCell[]): boolean =>
    row.some((cell, i) => i >= right && !isBlankOrZero(cell));
  const isEdge = (row: readonly InputCell[]): boolean =>
    reachesRight(row) ||
    (isBody(row) && row.slice(left + 1).every((cell) => isValue(cell) || isBlankOrZero(cell)));
  // An edge can stand above rows whose vols are all missing.
  const above = rows
    .slice(0, top)
    .map((row) => !isValue(row[left]) || reachesRight(row))
    .lastIndexOf(true);
  return { first: above >= 0 && isEdge(rows[above]) ? above : top, end };
}

function readUnheaded(sheet: Sheet, context: Context): QuoteTable | null {
  const extent = extentOf(sheet.rows);
  if (extent === null) return null;
  const { rows, rowNumbers } = part(sheet, extent.first, extent.end);
  if (!isValue(rows[0][0])) {
    const titles = sheet.rows
      .slice(0, extent.first)
      .flat()
      .filter((cell) => typeof cell === "string");
    return rows.length > 1 ? readMatrix(rows, titles.join(" "), context) : null;
  }
  if (rows[0].length === 3) return readList(rows, rowNumbers, BARE_COLUMNS, context);
  if (rows.length !== 3) return null;
  const across = sheetOf(transpose(rows));
  return readList(across.rows, across.rowNumbers, BARE_COLUMNS, context);
}

export function readQuoteTable(given: Block, context: Context): QuoteTable {
  const { name } = context;
  if (given.every((row) => row.every(isErrorCell))) refuseError(given[0][0], name);
  const block = settleNotation(given);
  const sheet = sheetOf(block);
  if (sheet.rows.length === 0)
    throw new InputError(`${name} is blank. Give a list of expiry, strike and vol, or a matrix of vols.`);
  const table =
    readHeadedList(sheet, context) ??
    readHeadedList(sheetOf(transpose(block)), context) ??
    readUnheaded(sheet, context);
  if (table === null) {
    throw new InputError(
      `${name} is a range of ${showShape(given)}. A list without headers has exactly the columns expiry, strike and vol, ` +
        `and a matrix has a label such as K\\T, or a blank, in its corner.`,
    );
  }
  if (table.entries.length > 0) return table;
  throw new InputError(`${name} holds no vol with an expiry after today. Check the range and "today=".`);
}
