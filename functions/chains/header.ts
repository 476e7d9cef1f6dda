/** Finds a chain's table, sets its header over the right columns, and lets the terms overrule it. */
import type { Findings } from "../../src/calibration/chains/findings";
import { InputError } from "../../src/failure";
import { groupBy } from "../../src/math/statistics";
import { isBlankOrZero } from "../cells/cell";
import type { Block } from "../cells/values";
import { filledIn, type Line } from "../tables/block";
import { isWords } from "../tables/lines";
import { settleNotation } from "../tables/notation";
import { findTable, rowsOf, type FoundTable } from "../tables/table";
import { columnsOf, mostly, sampleOf, type ChainTable, type Column } from "./columns";
import { looseFigure } from "./fields";
import { headerScore, type Field } from "./headings";
import { howToName } from "./hint";
import { headedBy, withNames, type NamedColumn } from "./named-columns";
import { readSide } from "./symbols";

/** The lines between the options stay, because they can name an expiry or a side. */
const isRow = (): boolean => true;
const SAMPLE_ROWS = 200;
/** An ask is seldom more than this many times its bid. */
const WIDEST_QUOTE = 2;
const LONGEST_SHIFT = 3;
const MOST_REPEATS = 0.7;

/** A column of types such as K and S, read sideways, would name a strike and a spot. Headings don't repeat so. */
function isMostlyRepeats(line: Line): boolean {
  const cells = filledIn(line);
  const repeats = [...groupBy(cells, (cell) => cell)].filter(
    ([cell, { length }]) => length > (String(cell).length === 1 ? 1 : 2),
  );
  return repeats.length <= 2 && repeats.flatMap(([, same]) => same).length > MOST_REPEATS * cells.length;
}

function recognised(block: Block, names: readonly NamedColumn[]): FoundTable | null {
  const score = (line: Line): number =>
    isMostlyRepeats(line)
      ? 0
      : headerScore(line) + 2 * names.filter(({ value }) => headedBy(line, value).length > 0).length;
  const table = findTable(block, { score, isRow });
  const hasSymbols = ({ header, rows }: FoundTable): boolean =>
    columnsOf(header, rows).some(({ field }) => field === "symbol");
  return table && (score(table.header) > 1 || hasSymbols(table)) ? table : null;
}

/** For columns that are named by position, the header is the longest line of words, and there need be none. */
function unrecognised(block: Block): FoundTable {
  const score = (line: Line): number => {
    const words = line.filter(isWords).length;
    return line.length === block[0].length && words > 1 && words > 0.7 * filledIn(line).length ? words : 0;
  };
  const table = findTable(block, { score, isRow });
  if (table && !table.isAcross) return table;
  return {
    titles: [],
    header: block[0].map(() => null),
    ...rowsOf(settleNotation(block), 0, isRow),
    isAcross: false,
  };
}

/** How many of the headings stand over what they promise. */
function promisesKept(header: Line, rows: Block): number {
  const columns = columnsOf(header, []);
  const headed = (name: Field): Column[] => columns.filter(({ field }) => field === name);
  const spreads = headed("bid").filter((bid, i) => {
    const ask = headed("ask").at(i);
    const quotes = rows.map((row) => [looseFigure(row[bid.index]), looseFigure(ask && row[ask.index])]);
    const live = quotes.filter(([low, high]) => low > 0 && high > 0);
    return live.filter(([low, high]) => low <= high && high < WIDEST_QUOTE * low).length > 0.7 * live.length;
  });
  const strikes = headed("strike").filter(({ index }) => {
    const levels = sampleOf(rows, index).map(looseFigure);
    return (
      levels.every((level) => !(level > 0) || Number.isInteger(4 * level)) &&
      new Set(levels.filter((level) => level > 0)).size > 2
    );
  });
  const sides = columns.filter(
    ({ key, index }) => /type|side|right|flag/.test(key) && mostly(sampleOf(rows, index), readSide),
  );
  return spreads.length + strikes.length + sides.length;
}

/** How far the header must move right. One that spans its rows from end to end moves only on stronger evidence. */
function shiftOf({ header, rows }: FoundTable): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const used = header.map(
    (_, i) => sample.filter((row) => !isBlankOrZero(row[i])).length > sample.length / 2,
  );
  const headed = header.map((cell) => !isBlankOrZero(cell));
  const right = Math.min(used.lastIndexOf(true) - headed.lastIndexOf(true), LONGEST_SHIFT);
  const left = Math.max(used.indexOf(true) - headed.indexOf(true), -LONGEST_SHIFT);
  const merit = (by: number): number =>
    promisesKept(shifted(header, by), sample) - (by === 0 || (by > 0 ? by <= right : by >= left) ? 0 : 1);
  const shifts = [...new Set([0, 1, -1, Math.max(right, 0), Math.min(left, 0)])];
  const merits = shifts.map(merit);
  return used.includes(true) ? shifts[merits.indexOf(Math.max(...merits))] : 0;
}

const shifted = (header: Line, by: number): Line => header.map((_, i) => header[i - by]);

function refuseHeader(block: Block): never {
  const isUnsplit = ([cell]: Line): boolean => typeof cell === "string" && cell.split(/[,;\t]/).length > 3;
  if (block[0].length === 1 && block.some(isUnsplit))
    throw new InputError(
      "chain is one column of text. Split it with Data > Text to Columns, or open the file as a CSV.",
    );
  throw new InputError(
    `chain has no header row with known headings, such as strike, bid and ask. ${howToName(settleNotation(block))} A matrix of vols goes straight to LOCALVOL.`,
  );
}

export function chainTable(block: Block, names: readonly NamedColumn[], findings: Findings): ChainTable {
  const table = recognised(block, names) ?? (names.length > 0 ? unrecognised(block) : refuseHeader(block));
  const shift = shiftOf(table);
  if (shift !== 0) {
    const [count, way] = [Math.abs(shift), shift > 0 ? "left" : "right"];
    findings.doubt(
      "shifted header",
      `The header stands ${count === 1 ? "one column" : `${count} columns`} to the ${way} of its figures, and was moved over them.`,
    );
  }
  const header = shifted(table.header, shift);
  return { ...table, header, columns: withNames(columnsOf(header, table.rows), header, names) };
}
