/** The `legs` of a strategy: the columns quantity, type, strike, expiry, and optionally barrier and terms. */
import { InputError } from "../../src/failure";
import type { Block, InputCell } from "../cells/values";
import { describe } from "../cells/cell";
import { cellsAt, isFilled, type Line, showShape, transpose } from "../tables/block";
import { isLabel, isRemark, labelsOf } from "../tables/lines";
import { settleNotation } from "../tables/notation";
import { byKinds, findTable, type FoundTable, rowsOf } from "../tables/table";
import { isDateOrTenor, refuseHalfConverted } from "../tables/times";
import { readNumber } from "../cells/number";

const LABELS = {
  quantity: /quantity|qty|position|size|amount|units|lots|contracts|weight|notional/,
  type: /type|option|instrument|kind/,
  strike: /strike|^k$/,
  expiry: /expir|matur|tenor|time|date|years|^t$/,
  barrier: /barrier/,
  terms: /terms/,
};

type Column = keyof typeof LABELS;
const COLUMNS = Object.keys(LABELS) as Column[];
const REQUIRED = 4;
const SHAPE = "Give the columns quantity, type, strike, expiry and optionally barrier.";

export interface Legs {
  /** Each is one column, with a row for each leg. */
  readonly columns: Readonly<Record<Column, Block>>;
  readonly quantities: readonly number[];
  /** The lines of the argument, header and blanks included, and the one that each leg is on. */
  readonly lineCount: number;
  readonly lines: readonly number[];
  readonly hasHeader: boolean;
}

/** A line of words alone may be a leg that is mistyped, so it is a note only if it is one cell or a remark. */
const isRow = (line: Line): boolean => !isRemark(line) && (isFilled(line.slice(1)) || !isLabel(line[0]));

const KINDS = byKinds(...Object.values(LABELS).slice(0, REQUIRED));
/** A line of types is all labels too, so a header must name two of the columns. */
const SEARCH = { score: (line: Line) => KINDS.score(line) - 2, enough: REQUIRED - 1, isRow };

/** Where each column is. */
function positionsUnder(header: Line): number[] {
  const labels = labelsOf(header);
  const positions = COLUMNS.map((column) => labels.findIndex((label) => LABELS[column].test(label)));
  const missing = positions.findIndex((position, i) => position < 0 && i < REQUIRED);
  if (missing >= 0)
    throw new InputError(`legs has a header with no column named ${COLUMNS[missing]}. ${SHAPE}`);
  const stray = labels.findIndex(
    (label, i) => label !== "" && !positions.includes(i) && !/leg|name|note|comment/.test(label),
  );
  if (stray >= 0) throw new InputError(`legs has the unknown column ${describe(header[stray])}. ${SHAPE}`);
  return positions;
}

/** Without a header legs run down, unless a row of types shows that they run across. */
function bareTable(argument: Block): FoundTable {
  const runsDown = ([first = []]: Block): boolean =>
    first.length >= REQUIRED && isLabel(first[1]) && !isLabel(first[0]);
  const block = settleNotation(argument);
  const [down, across] = [block, transpose(block)].map((lines) => rowsOf(lines, 0, isRow));
  const isAcross = !runsDown(down.rows) && runsDown(across.rows);
  const width = isAcross ? block.length : block[0].length;
  if (width >= REQUIRED && width <= COLUMNS.length)
    return { titles: [], header: [], ...(isAcross ? across : down), isAcross };
  throw new InputError(`legs is a range of ${showShape(argument)}. ${SHAPE}`);
}

function readQuantity(cell: InputCell, leg: number): number {
  const quantity = readNumber(cell, `legs: the quantity of leg ${leg}`);
  if (quantity !== null) return quantity;
  throw new InputError(`legs: the quantity of leg ${leg} is blank. Give a number, negative for a short leg.`);
}

export function readLegs(block: Block): Legs {
  const { header, rows, rowNumbers, isAcross } = findTable(block, SEARCH) ?? bareTable(block);
  const hasHeader = header.length > 0;
  const positions = hasHeader ? positionsUnder(header) : COLUMNS.map((_, i) => i);
  // A line with neither a quantity nor a type is no leg, whatever else was filled down.
  const legs = [...rows.keys()].filter((i) => isFilled([rows[i][positions[0]], rows[i][positions[1]]]));
  if (legs.length === 0) throw new InputError(`legs holds no leg. ${SHAPE}`);
  const entries = COLUMNS.map((column, c) => [column, legs.map((i) => [rows[i][positions[c]]])]);
  const columns = Object.fromEntries(entries) as Legs["columns"];
  const quantities = columns.quantity.map(([cell], leg) => readQuantity(cell, leg + 1));
  const expiries = cellsAt(columns.expiry, 0);
  refuseHalfConverted(expiries, "legs");
  // Among dates and tenors, 0 is a blank as some builds of Excel send it, and the leg would be worth its payoff.
  if (expiries.includes(0) && expiries.some(isDateOrTenor))
    throw new InputError(
      `legs: the expiry of leg ${expiries.indexOf(0) + 1} is blank or 0. Fill it in, with "0D" for today.`,
    );
  const lines = legs.map((i) => rowNumbers[i] - 1);
  return { columns, quantities, lineCount: isAcross ? block[0].length : block.length, lines, hasHeader };
}
