/** The one reader of tables. It finds the table inside a range, and the caller says what the columns mean. */
import { cleanText, isBlankOrZero } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";
import { filledIn, isFilled, type Line, transpose } from "./block";
import { findDates } from "./dates";
import { isDataRow, isHeader, isTitle, isTotal, isUnits, isWords, labelsOf } from "./lines";
import { settleNotation } from "./notation";

/** A table with its header on top, whichever way it was laid, and with its notation settled. */
export interface FoundTable {
  /** The lines above the header. */
  readonly titles: Block;
  /** A header of two rows is joined, as "Zero Rate", and a row of units follows in brackets, as "Rate (%)". */
  readonly header: Line;
  /** Without blank lines, totals and notes. */
  readonly rows: Block;
  /** Where each row is in the range, from 1. */
  readonly rowNumbers: readonly number[];
  readonly isAcross: boolean;
}

export type Rows = Pick<FoundTable, "rows" | "rowNumbers">;

export interface Search {
  /** How well a line would serve as the header. Under 1, it is none. */
  score(header: Line): number;
  /** A header with this score ends the search. */
  readonly enough?: number;
  /** Tells a row from a note. By default a row has a figure, and is no remark. */
  readonly isRow?: (line: Line) => boolean;
}

const MOST_TITLE_ROWS = 100;
const MOST_COLUMNS = 500;

const textOf = (cell: InputCell): string => (isBlankOrZero(cell) ? "" : cleanText(String(cell)));

/** Two lines as one header, if they can be. A merged cell heads all the repeated headings up to the next. */
function joined(upper: Line, lower: Line): Line | null {
  const isDated = lower.some((cell) => typeof cell === "string" && findDates(cell).length > 0);
  const isSectionLine = filledIn(lower).length <= (isDated ? 3 : 1) && filledIn(upper).length > 2;
  if (isSectionLine || ![...filledIn(upper), ...filledIn(lower)].every(isWords)) return null;
  const [above, below] = [upper.map(textOf), lower.map(textOf)];
  const repeats = below.map((text) => text !== "" && below.indexOf(text) !== below.lastIndexOf(text));
  let group = "";
  const groups = above.map((text, i) => ((group = text || group) && repeats[i] ? group : text));
  const header = below.map((text, i) => `${groups[i]} ${text}`.trim());
  const isTold = (text: string, i: number): boolean => groups[i] !== "" && header.indexOf(text) === i;
  if (repeats.includes(true))
    return header.every((text, i) => !repeats[i] || isTold(text, i)) ? header : null;
  const overlap = above.filter((text, i) => text !== "" && below[i] !== "").length;
  return isFilled(above.slice(1)) && 2 * overlap >= filledIn(below).length ? header : null;
}

function withUnits(header: Line, units: Line): Line {
  const bare = units.map((unit) => textOf(unit).replace(/^[([-]|[)\]]$/g, ""));
  return header.map((cell, i) => (bare[i] !== "" && isWords(cell) ? `${cell} (${bare[i]})` : cell));
}

/** The rows among the lines from `first` on. */
export function rowsOf(lines: Block, first = 0, isRow = isDataRow): Rows {
  const [rows, rowNumbers]: [Line[], number[]] = [[], []];
  for (let i = first; i < lines.length; i++) {
    if (!isFilled(lines[i]) || !isRow(lines[i]) || isTotal(lines[i], rows[rows.length - 1])) continue;
    rows.push(lines[i]);
    rowNumbers.push(i + 1);
  }
  return { rows, rowNumbers };
}

/** `first` and `last` are the lines that it stands on, its units included. */
interface Header {
  readonly score: number;
  readonly header: Line;
  readonly first: number;
  readonly last: number;
}

/** The first of the best headers, or a later one as good that stands right under it. */
function bestHeader(lines: Block, { score: scoreOf, enough = Infinity }: Search): Header {
  let best: Header = { score: 0, header: [], first: 0, last: -1 };
  if (lines[0].length > MOST_COLUMNS) return best;
  for (let i = 0, above = -1; i < Math.min(lines.length, MOST_TITLE_ROWS); i++) {
    if (!isFilled(lines[i])) continue;
    const isNext = best.score > 0 && best.last === above;
    if (!isNext && best.score >= enough) break;
    if (isNext && lines[i].some(isWords) && isUnits(lines[i]) && !isTitle(lines[above])) {
      best = { ...best, header: withUnits(best.header, lines[i]), last: i };
    } else if (lines[i].some(isWords)) {
      for (const header of [lines[i], above < 0 ? null : joined(lines[above], lines[i])]) {
        const score = header ? scoreOf(header) : 0;
        if (header && score >= 1 && (score > best.score || (score === best.score && best.last >= above)))
          best = { score, header, first: i, last: i };
      }
    }
    above = i;
  }
  return best;
}

/** The table under the best header, down the range or across it; null where no line is a header. */
export function findTable(range: Block, search: Search): FoundTable | null {
  const block = settleNotation(range);
  if (!block.some((line) => line.some(isWords))) return null;
  const down = bestHeader(block, search);
  const beside = down.score >= (search.enough ?? Infinity) ? [] : block.filter((line) => !isTitle(line));
  const turned = beside.length > 0 && beside.length <= MOST_COLUMNS ? transpose(beside) : [[]];
  const across = bestHeader(turned, search);
  // A label beside zeros looks like a header, but then has figures above it.
  const winsTie = (): boolean =>
    block.slice(0, down.first).some(isDataRow) && filledIn(down.header).length === 1;
  const isAcross = across.score > down.score || (across.score === down.score && winsTie());
  const [lines, { score, header, first, last }] = isAcross ? [turned, across] : [block, down];
  if (score === 0) return null;
  const titles = [...(isAcross ? block.filter(isTitle) : []), ...lines.slice(0, first)].filter(isFilled);
  return { titles, header, ...rowsOf(lines, last + 1, search.isRow), isAcross };
}

/** For a small table, any line of labels is a header, and a better one the more `kinds` of column it names. */
export function byKinds(...kinds: RegExp[]): Search {
  const score = (line: Line): number => {
    const labels = isHeader(line) ? labelsOf(line).filter(Boolean) : [];
    const named = kinds.filter((kind) => labels.some((label) => kind.test(label))).length;
    // One label alone is a title, unless it is no more than a column's name.
    return labels.length > 1 ? 1 + named : Number(named > 0 && !labels[0].includes(" "));
  };
  return { score, enough: 1 + kinds.length };
}
