/** The `legs` of a strategy: the columns quantity, type, strike, expiry, and optionally barrier and terms. */
import { InputError } from "../../src/failure";
import type { Block, InputCell } from "../cells/values";
import { describe, isBlankOrZero, showShape, transpose } from "../cells/cell";
import { isHeader, isLabel, labelsOf } from "../tables/labelled";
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

const isFilled = (line: readonly InputCell[]): boolean => !line.every(isBlankOrZero);

/** Where each column is. */
function positionsUnder(header: readonly InputCell[]): number[] {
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

/** Legs run down, unless a header down the side or a row of types shows that they run across. */
function orient(block: Block): Block {
  const runsDown = (lines: Block): boolean => {
    const first = lines.find(isFilled) ?? [];
    return first.length >= REQUIRED && (isHeader(first) || (isLabel(first[1]) && !isLabel(first[0])));
  };
  if (runsDown(block)) return block;
  const across = transpose(block);
  return runsDown(across) ? across : block;
}

function readQuantity(cell: InputCell, leg: number): number {
  const quantity = readNumber(cell, `legs: the quantity of leg ${leg}`);
  if (quantity !== null) return quantity;
  throw new InputError(`legs: the quantity of leg ${leg} is blank. Give a number, negative for a short leg.`);
}

export function readLegs(argument: Block): Legs {
  const block = orient(argument);
  const filled = block.flatMap((line, i) => (isFilled(line) ? [i] : []));
  const hasHeader = filled.length > 0 && isHeader(block[filled[0]]);
  if (block[0].length < REQUIRED || (!hasHeader && block[0].length > COLUMNS.length)) {
    throw new InputError(`legs is a range of ${showShape(argument)}. ${SHAPE}`);
  }
  const positions = hasHeader ? positionsUnder(block[filled[0]]) : COLUMNS.map((_, i) => i);
  // A line with neither a quantity nor a type is no leg, whatever else was filled down.
  const lines = filled
    .slice(hasHeader ? 1 : 0)
    .filter((i) => isFilled([block[i][positions[0]], block[i][positions[1]]]));
  if (lines.length === 0) throw new InputError(`legs holds no leg. ${SHAPE}`);
  const entries = COLUMNS.map((column, c) => [column, lines.map((i) => [block[i][positions[c]]])]);
  const columns = Object.fromEntries(entries) as Legs["columns"];
  const quantities = columns.quantity.map(([cell], leg) => readQuantity(cell, leg + 1));
  return { columns, quantities, lineCount: block.length, lines, hasHeader };
}
