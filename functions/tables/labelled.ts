/** Small tables that may have a header, and may be laid down the sheet or across it. */
import type { Block, InputCell } from "../cells/values";
import { cleanText, isBlank, isBlankOrZero, transpose, withoutBlankRows } from "../cells/cell";
import { numberReadings } from "../cells/number";
import { isTimeText, readTime, tenorYears } from "../cells/time";

export const TIME_LABEL = /time|date|expir|tenor|matur|term|\b(t|years?|months?|days?)\b/;

/** Text that is neither a number nor a time. Text that starts with a digit is taken for a mistyped one. */
export function isLabel(cell: InputCell): cell is string {
  if (typeof cell !== "string" || isBlank(cell) || /^[\d#]/.test(cleanText(cell))) return false;
  return numberReadings(cell).length === 0 && !isTimeText(cell);
}

export function isHeader(cells: readonly InputCell[]): boolean {
  return cells.some(isLabel) && cells.every((cell) => isLabel(cell) || isBlankOrZero(cell));
}

/** A header's labels in lower case, with "" where there is none. */
export function labelsOf(header: readonly InputCell[]): string[] {
  return header.map((cell) => (isLabel(cell) ? cleanText(cell).toLowerCase().replaceAll("_", " ") : ""));
}

export interface Labelled {
  readonly labels: readonly string[];
  readonly rows: Block;
}

function underHeader(block: Block): Labelled | null {
  const filled = withoutBlankRows(block);
  const hasTitle =
    filled.length > 1 && filled[0].filter(isLabel).length === 1 && filled.slice(0, 2).every(isHeader);
  const [header, ...rows] = hasTitle ? filled.slice(1) : filled;
  return header && isHeader(header) ? { labels: labelsOf(header), rows } : null;
}

/** The table with its header on top, whichever way it was laid; null where it has no header. */
export function findHeader(block: Block): Labelled | null {
  const [down, across] = [underHeader(block), underHeader(transpose(block))];
  if (!down || !across) return down ?? across;
  const named = ({ labels }: Labelled): number => labels.filter((label) => label !== "").length;
  return named(across) > named(down) ? across : down;
}

function withoutLastBlankRows(block: Block): Block {
  let height = block.length;
  while (height > 2 && block[height - 1].every(isBlankOrZero)) height--;
  return block.slice(0, height);
}

/**
 * A table with no header is oriented by its shape, which a generous selection must not change. Two lines
 * always stay, because the second may hold zeros that are meant.
 */
export function withoutMargins(block: Block): Block {
  return transpose(withoutLastBlankRows(transpose(withoutLastBlankRows(block))));
}

/** Reads a time under a label. Bare numbers under "days" or "months" are in that unit. */
export function readLabelledTime(
  cell: InputCell,
  label: string,
  name: string,
  today: number | undefined,
): number | null {
  const unit = /\b(days|weeks|months)\b/.exec(label)?.[1];
  const isCount = unit !== undefined && typeof cell !== "object" && tenorYears(`${cell}${unit}`) !== null;
  return readTime(isCount ? `${cell}${unit}` : cell, name, today);
}
