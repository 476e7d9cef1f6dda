/** "1,250" has two readings alone, but a table that also holds "0,25" or "7.5" has said which it uses. */
import type { Block, InputCell } from "../../cells/values";
import { cleanText } from "../../cells/cell";

const NUMBER = /^[-+$€£¥₹ ]{0,3}([\d.,'’ ]{0,30}\d)[ %$€£]{0,2}$/;
const ONE_GROUP = /^[1-9]\d{0,2}[.,]\d{3}$/;
const DECIMAL_COMMA = /^[^,]*,\d+$|^\d{1,3}(\.\d{3}){2,}$/;
const DECIMAL_POINT = /^[^.]*\.\d+$|^\d{1,3}(,\d{2,3})+,\d{3}$/;

function digitsOf(cell: InputCell): string {
  return typeof cell === "string" ? (NUMBER.exec(cleanText(cell))?.[1] ?? "") : "";
}

/** null where the table shows neither mark, or both. */
function decimalMark(block: Block): "," | "." | null {
  let comma = false;
  let point = false;
  for (const row of block) {
    for (const cell of row) {
      const digits = digitsOf(cell);
      if (digits === "" || ONE_GROUP.test(digits)) continue;
      comma ||= DECIMAL_COMMA.test(digits);
      point ||= DECIMAL_POINT.test(digits);
    }
  }
  return comma === point ? null : comma ? "," : ".";
}

/** Rewrites each such number so that it has one reading, where the rest of the table settles it. */
export function settleNotation(block: Block): Block {
  const isOpen = (cell: InputCell): cell is string => ONE_GROUP.test(digitsOf(cell));
  const mark = block.some((row) => row.some(isOpen)) ? decimalMark(block) : null;
  if (mark === null) return block;
  const settle = (text: string): string => text.replace(/[.,]/, (found) => (found === mark ? "." : ""));
  return block.map((row) => row.map((cell) => (isOpen(cell) ? settle(cell) : cell)));
}
