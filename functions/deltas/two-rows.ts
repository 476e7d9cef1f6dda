/** A header of two rows with its deltas in the lower, as "RR" over 25 and 10. Such figures pass for a row of quotes. */
import { isBlankOrZero } from "../cells/cell";
import { looseNumber } from "../cells/number";
import type { Block, InputCell } from "../cells/values";
import { filledIn, type Line, transpose } from "../tables/block";
import { isWords } from "../tables/lines";
import { isWorded, namesInstrument, readHeading } from "./headings";

const MOST_LINES = 30;

const lacksDelta = (cell: InputCell): boolean => isWords(cell) && namesInstrument(cell) && !isWorded(cell);
const isBareDelta = (cell: InputCell): boolean =>
  !isWorded(cell) && readHeading(cell, "call") !== null && !(looseNumber(cell) % 5);

/** A merged cell heads the deltas up to the next one. null unless the two lines are such a header. */
function joined(upper: Line, lower: Line): Line | null {
  if (upper.filter(lacksDelta).length < 2) return null;
  let group: InputCell = null;
  const header = lower.map((cell, i) => {
    group = isBlankOrZero(upper[i]) ? group : upper[i];
    if (isBareDelta(cell)) return lacksDelta(group) ? `${group} ${cell}` : undefined;
    return isBlankOrZero(cell) ? (upper[i] ?? null) : isWords(cell) ? cell : undefined;
  });
  return header.includes(undefined) || filledIn(header).some(lacksDelta) ? null : header;
}

function withOneTop(lines: Block): Block | null {
  for (let i = 1; i < Math.min(lines.length, MOST_LINES); i++) {
    const header = joined(lines[i - 1], lines[i]);
    if (header) return [...lines.slice(0, i - 1), header, ...lines.slice(i + 1)];
  }
  return null;
}

/** The range as it is, or with such a header as one row, whichever way it was laid. */
export function withDeltasJoined(block: Block): Block {
  return withOneTop(block) ?? withOneTop(transpose(block)) ?? block;
}
