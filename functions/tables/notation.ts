/** "1,250" and "3/4/2027" have two readings alone, but a table that also holds "0,25" or "3/16/2027" has said which. */
import { cleanText } from "../cells/cell";
import { dateReadings, showDate } from "../cells/date";
import type { Block } from "../cells/values";

const LONGEST_TEXT = 400;
const NUMBER = /^[-+$€£¥₹ ]{0,3}([\d.,'’ ]{0,30}\d)[ %$€£]{0,2}$/;
const ONE_GROUP = /^[1-9]\d{0,2}[.,]\d{3}$/;
const MARKS = { ",": /^[^,]*,\d+$|^\d{1,3}(\.\d{3}){2,}$/, ".": /^[^.]*\.\d+$|^\d{1,3}(,\d{2,3})+,\d{3}$/ };

/** Its groups are what stands before the date, the date, and its first number. */
export const DAY_AND_MONTH = /(^|[^\d./-])((\d\d?)([-/.]) ?\d\d?\4 ?(?:\d{4}|\d\d))(?![\d/-])/;

/** Texts that have two readings, each with the same text as it has one. */
type Settled = (readonly [open: string, settled: string])[];

function settleMarks(texts: readonly string[]): Settled {
  const digits = texts.map((text) => NUMBER.exec(cleanText(text))?.[1] ?? "");
  const open = texts.filter((_, i) => ONE_GROUP.test(digits[i]));
  const shows = (mark: RegExp): boolean => digits.some((text) => !ONE_GROUP.test(text) && mark.test(text));
  const shown = open.length > 0 ? Object.entries(MARKS).filter(([, mark]) => shows(mark)) : [];
  if (shown.length !== 1) return [];
  return open.map((text) => [text, text.replace(/[.,]/, (found) => (found === shown[0][0] ? "." : ""))]);
}

/** Dates that start a cell speak first, because a title may have been stamped by another program. */
function settleDays(texts: readonly string[]): Settled {
  const dates = texts.flatMap((text) => {
    const [, before, date, first] = DAY_AND_MONTH.exec(text) ?? [];
    return date ? [{ text, before, date, order: Number(first) > 12 ? 1 : 0, days: dateReadings(date) }] : [];
  });
  const telling = dates.filter(({ days }) => days.length === 1 && Number(showDate(days[0]).slice(8)) > 12);
  const leading = telling.filter(({ before }) => before === "");
  const [order, other] = new Set((leading.length > 0 ? leading : telling).map((date) => date.order));
  const open = order === undefined || other !== undefined ? [] : dates.filter(({ days }) => days.length > 1);
  return open.map(({ text, date, days }) => [text, text.replace(date, showDate(days[order]))]);
}

/** The block with each such number and date rewritten to have one reading, where the rest of it settles which. */
export function settleNotation(block: Block): Block {
  const texts = new Set<string>();
  for (const row of block)
    for (const cell of row)
      if (typeof cell === "string" && cell.length <= LONGEST_TEXT && /\d[.,/-] ?\d/.test(cell))
        texts.add(cell);
  if (texts.size === 0) return block;
  const settled = new Map([...settleMarks([...texts]), ...settleDays([...texts])]);
  if (settled.size === 0) return block;
  return block.map((row) => row.map((cell) => (typeof cell === "string" && settled.get(cell)) || cell));
}
