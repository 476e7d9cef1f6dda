/** One delta, as a cell holds it. */
import type { Side } from "../../src/analytic/black";
import type { Delta } from "../../src/calibration/deltas/delta";
import { InputError } from "../../src/failure";
import { cleanText, describe } from "../cells/cell";
import { isPercentText, readNumber, refuseAsPercent } from "../cells/number";
import type { InputCell } from "../cells/values";

/** An adjusted put's delta can pass 1, but from here up it is surely 25 for 25%. */
const LARGEST_BARE_DELTA = 5;

/** 0.25, "25%" or "25D". A put's may have either sign, since a desk's "25-delta put" has −0.25. */
export function readDelta(cell: InputCell, side: Side): Delta {
  const plain = typeof cell === "string" ? cleanText(cell).replace(/(\d) ?(d|δ|-?delta)$/i, "$1%") : cell;
  const value = readNumber(plain, "delta") ?? 0;
  if (Math.abs(value) >= LARGEST_BARE_DELTA && !isPercentText(plain)) refuseAsPercent(value, "delta");
  if (value > 0 || (value < 0 && side === "put")) return { side, size: Math.abs(value) };
  throw new InputError(
    `delta is ${describe(cell)}, but ${value === 0 ? "no strike has a delta of 0" : "a call's is positive. Check the type"}.`,
  );
}
