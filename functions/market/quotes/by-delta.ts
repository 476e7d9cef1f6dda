/** Knows a table that is quoted by delta, whose figures could pass for strikes. */
import { InputError } from "../../../src/failure";
import { cleanText, describe } from "../../cells/cell";
import { looseNumber } from "../../cells/number";
import type { Block, InputCell } from "../../cells/values";
import { cellsAt, type Line } from "../../tables/block";
import { findBody } from "../../tables/body";
import { isAtTheMoney } from "./entries";

const DELTA = String.raw`\d\d?(\.\d+)? ?%?[ -]?(d|delta|[δ∆])?`;
const PRODUCT = "(rr|bf|fly|butterfly|str|strangle|ms|risk ?rev(ersal)?|puts?|calls?|p|c|r|b)";
/** "25D RR", "10P", "BF25", "25 delta" and "EUR Put 25D". */
const QUOTED = new RegExp(
  String.raw`(^|[ _(-])(${DELTA}[ _-]?${PRODUCT}|${PRODUCT}[ _-]?${DELTA}|\d\d? ?%?[ -]?(delta|[δ∆]))([ _)]|$)|^(rr|bf|risk reversal|butterfly)$`,
  "i",
);
const DELTA_AXIS =
  /(^|[\\/|(]|\b(by|vs|and|x|call|put|spot|forward|fwd) ) ?(deltas?|[δ∆]) ?($|[\\/|(),%])|\bdeltas\b|\bdelta (surface|grid|matrix|vols?)\b/i;

const LONGEST_LABEL = 80;
const MOST_LINES = 30;
/** A ladder of deltas reaches this far into each wing. One of strikes that is centred on 50 rarely does. */
const WING = 15;

function refuseDeltas(name: string, sign: string, mend = ""): never {
  throw new InputError(
    `${name} is quoted by delta, as ${sign} shows. Pass it through DELTAQUOTES, which finds the strikes.${mend}`,
  );
}

/** A label that shows it, from the first rows and columns. */
export function deltaLabelIn(block: Block): string | undefined {
  const cells = new Set(block.flatMap((row, i) => (i < MOST_LINES ? row : row.slice(0, 3))));
  const labels = [...cells].flatMap((cell) =>
    typeof cell === "string" && cell.length <= LONGEST_LABEL ? cleanText(cell) : [],
  );
  const quoted = labels.filter((label) => QUOTED.test(label));
  const isQuoted = quoted.length > 1 || (quoted.length > 0 && labels.some((label) => /^atm/i.test(label)));
  return isQuoted ? quoted[0] : labels.find((label) => DELTA_AXIS.test(label));
}

export function refuseDeltaLabels(block: Block, name: string): void {
  const label = deltaLabelIn(block);
  if (label !== undefined) refuseDeltas(name, describe(label));
}

function rungOf(cell: InputCell, unit: number): number {
  if (isAtTheMoney(cell)) return 50;
  return (
    Math.round((10 * looseNumber(typeof cell === "string" ? cell.replace(/^d|d$/i, "") : cell)) / unit) / 10
  );
}

/** Whether the axis is 10, 25, 50, 75, 90 or the like, in units of `unit`. */
function isLadder(axis: Line, unit: number): boolean {
  const rung = (cell: InputCell): number => rungOf(cell, unit);
  const rungs = [...new Set(axis)].map(rung).filter((value) => value !== 0 && !Number.isNaN(value));
  if (rungs.length < 3 || rungs.some((value) => Math.abs(value) >= 100)) return false;
  // Puts can be negative, or count up to the money as the calls count down from it.
  if (rungs.some((value) => value < 0))
    return (
      rungs.every((value) => value > -50 || value % 5 === 0) && rungs.includes(-25) && rungs.includes(25)
    );
  const all = axis.map(rung).filter((value) => value > 0);
  const turnsBack =
    all.length === 2 * rungs.length - 1 && all.every((value, i) => value === all[all.length - 1 - i]);
  if ((turnsBack || axis.some(isAtTheMoney)) && rungs.includes(25) && rungs.every((value) => value <= 50))
    return true;
  const isMirrored = rungs.every((value) => rungs.includes(100 - value));
  return isMirrored && (Math.min(...rungs) <= WING || (rungs.length <= 5 && rungs.includes(25)));
}

/** `unit` is 1 for deltas such as 25, and 0.01 for 0.25 or "25%". `mend` says how to mark them as strikes. */
export function refuseDeltaLadder(axis: Line, unit: number, name: string, mend: string): void {
  if (!isLadder(axis, unit)) return;
  const shown = [...new Set(axis)]
    .filter((cell) => rungOf(cell, unit))
    .slice(0, 5)
    .map(describe)
    .join(", ");
  refuseDeltas(name, `the run ${shown}`, ` If those are strikes, ${mend}.`);
}

/** For a block that was not read as quotes: its labels, or an edge of it, may show deltas. */
export function refuseByDelta(block: Block, name: string): void {
  refuseDeltaLabels(block, name);
  const { rows } = findBody(block) ?? {};
  for (const axis of rows ? [rows[0], cellsAt(rows, 0)] : [])
    refuseDeltaLadder(axis.slice(1), 1, name, 'type "implied K\\T" or "implied T\\K" in its corner');
}
