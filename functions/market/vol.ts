/** The `vol` argument: numbers or formulas that broadcast, a `local` table, or quotes to be fitted. */
import { InputError, show } from "../../src/failure";
import { mentions } from "../../src/market/formula";
import { parseFormula } from "../../src/market/formula-parsing";
import type { FormulaVol, TableVol, Volatility } from "../../src/market/volatility";
import type { Sticky } from "../../src/risk/move";
import { surfaceOf } from "../../src/market/surface";
import { type Block, type InputCell, isErrorCell } from "../cells/values";
import { cleanText, describe, isBlankOrZero } from "../cells/cell";
import { filledIn, isSingle, showShape } from "../tables/block";
import { refuseByDelta } from "./quotes/by-delta";
import { listLayout } from "./quotes/term-structure";
import { checkTableAxes } from "./local-table";
import { isNumberless, LARGEST_BARE_VOL, readVolNumber, required } from "../cells/number";

/** The forms of `vol` that hold quotes. */
export type QuoteLayout = "implied" | "quotes" | "term structure";

const MOST_TITLE_ROWS = 20;

function labelOf(cell: InputCell): string | undefined {
  return typeof cell === "string" ? /^(local|implied)/i.exec(cleanText(cell))?.[1].toLowerCase() : undefined;
}

/** What the block is, from its shape and its corner. A table is never guessed. */
export function volLayout(block: Block): "cells" | "local" | QuoteLayout {
  const corner = block[0][0];
  if (typeof corner === "number" && corner !== 0) return "cells";
  const top = block.slice(0, MOST_TITLE_ROWS).find((row) => labelOf(row[0]) && filledIn(row).length > 1);
  const label = labelOf(top?.[0] ?? corner);
  const isTable = block.length > 1 && block[0].length > 1;
  if (label && isTable) return label === "local" ? "local" : "implied";
  if (label) {
    const given = isSingle(block) ? `only the corner ${describe(corner)}` : showShape(block);
    throw new InputError(
      `vol is ${given}, but a table has levels, times and vols. Select all of it, as in A1# for a spill.`,
    );
  }
  if (
    !isTable ||
    isErrorCell(corner) ||
    !(isBlankOrZero(corner) || isNumberless(corner) || typeof corner === "boolean")
  )
    return "cells";
  const list = listLayout(block);
  if (list) return list;
  refuseByDelta(block, "vol");
  throw new InputError(
    `vol is a block whose corner is ${describe(corner)}. If it is a table, type "local" or "implied" in that corner. ` +
      `A list of quotes needs the header expiry, strike, vol.`,
  );
}

/**
 * Refuses a formula that gives a number such as 20 where 20% was surely meant.
 * One that has a % sign is taken at its word.
 */
function checkFormulaUnits(vol: FormulaVol, spot: number, time: number): void {
  if (time === 0 || vol.text.includes("%")) return;
  const value = surfaceOf(vol).at(spot, time);
  if (value < LARGEST_BARE_VOL) return;
  throw new InputError(
    `vol formula ${describe(vol.text)} gives ${show(value)} at S=${show(spot)}, t=${show(time)}, which means ` +
      `${show(value * 100)}%. Multiply it by 1%, or by 100% if that is meant.`,
  );
}

/** Refuses a local volatility that would price, but surely is not what was meant at this spot. */
export function checkVolUnits(vol: FormulaVol | TableVol, spot: number, time: number): void {
  if (vol.kind === "formula") checkFormulaUnits(vol, spot, time);
  else checkTableAxes(vol, spot);
}

/** A local volatility that was given as such has no quotes to hold. */
export function checkSticky(vol: Volatility, sticky: Sticky | undefined): void {
  if (typeof vol === "number" || sticky === undefined || sticky === "local") return;
  throw new InputError(
    `sticky is ${sticky}, but vol is a ${vol.kind === "formula" ? "formula" : "local table"}, which has no quotes to hold. ` +
      `Give the quotes as vol, or set "sticky=local".`,
  );
}

function constantOf(vol: FormulaVol): number {
  const value = surfaceOf(vol).at(1, 1);
  return required(
    readVolNumber(vol.text.includes("%") && value >= LARGEST_BARE_VOL ? `${value * 100}%` : value, "vol"),
    "vol",
  );
}

/** One cell: a number, or a formula in S and t. */
export function readVolCell(cell: InputCell): number | FormulaVol {
  const isFormula = typeof cell === "string" && (/[St(]/.test(cell) || isNumberless(cell));
  if (!isFormula) return required(readVolNumber(cell, "vol"), "vol");
  const vol = parseFormula(cleanText(cell));
  return mentions(vol.formula, "S") || mentions(vol.formula, "t") ? vol : constantOf(vol);
}
