/** What the options of a book share: their named options, and the arguments that are read against `today`. */
import { InputError } from "../../src/failure";
import type { Conventions } from "../../src/market/conventions";
import type { Curve } from "../../src/market/curve";
import type { Dividend } from "../../src/market/market";
import type { Volatility } from "../../src/market/volatility";
import { DEFAULT_METHOD, type Method } from "../../src/requests/method";
import type { Block, InputCell } from "../cells/values";
import { isPairText } from "../settings/entries";
import { readMethod } from "../settings/method";
import { type Options, optionsIn } from "../settings/read";
import { type OptionBlocks, rateCells, volCells } from "./blocks";
import { Memo, type Shape, Spread } from "./broadcast";
import { isBlankOrZero, keyOf } from "../cells/cell";
import { type ContractOptions, readContractOptions } from "./contract";
import { BARE_RATES, type CurveName, isCurve, readCurve, readRate } from "../market/curve";
import { readConventions } from "../market/conventions";
import { readDividends } from "../market/dividends";
import { readLocalTable } from "../market/local-table";
import { BARE_VOLS } from "../cells/number";
import { readExpiry, YEARS, type Today } from "../cells/time";
import { readVolCell, volLayout } from "../market/vol";

/** The arguments that may hold dates. */
interface Dated {
  readonly expiry: Spread<number>;
  readonly rate: Spread<Curve>;
  readonly yield: Spread<Curve>;
  readonly dividends: readonly Dividend[];
  /** null where there is no vol, or where it is still to be calibrated. */
  readonly vol: Spread<Volatility> | null;
}

export interface Setup {
  readonly options: Options;
  readonly method: Method;
  readonly contract: ContractOptions;
  readonly conventions: Conventions | null;
  readonly dated: Dated;
}

/** Curves, dividends, lists and tables are read again for each different `today`, up to this many cells in all. */
const MAX_REREAD_CELLS = 2_000_000;

const NO_YIELD: Block = [[0]];
const RATE_READERS = {
  rate: (cell: InputCell): number => readRate(cell, "rate"),
  yield: (cell: InputCell): number => readRate(cell, "yield"),
};

function spreadRate(block: Block, name: CurveName, today: Today): Spread<Curve> {
  return isCurve(block, name)
    ? Spread.constant(readCurve(block, name, today) ?? 0)
    : new Spread(block, RATE_READERS[name], BARE_RATES);
}

function spreadVol(block: Block | null, today: Today): Spread<Volatility> | null {
  if (block === null) return null;
  const layout = volLayout(block);
  if (layout === "cells") return new Spread(block, readVolCell, BARE_VOLS);
  return layout === "local" ? Spread.constant(readLocalTable(block, today)) : null;
}

function readDated(blocks: OptionBlocks, today: Today): Dated {
  return {
    expiry: new Spread(blocks.expiry, (cell) => readExpiry(cell, "expiry", today), YEARS),
    rate: spreadRate(blocks.rate, "rate", today),
    yield: spreadRate(blocks.yield ?? NO_YIELD, "yield", today),
    dividends: readDividends(blocks.dividends, today),
    vol: spreadVol(blocks.vol, today),
  };
}

function datedByToday(blocks: OptionBlocks): Memo<Today, Dated> {
  const { rate, vol, dividends } = blocks;
  const tables = [
    dividends,
    blocks.settings,
    !rateCells(rate, "rate") && rate,
    !rateCells(blocks.yield, "yield") && blocks.yield,
    !volCells(vol) && vol,
  ];
  const cells = tables.reduce((sum, table) => sum + (table ? table.length * table[0].length : 0), 0);
  let reread = 0;
  return new Memo((today) => {
    if ((reread += cells) <= MAX_REREAD_CELLS) return readDated(blocks, today);
    throw new InputError(
      "terms gives more different values of today than the limit for tables of this size. Split the formula.",
    );
  });
}

/** Whether `terms` gives one text to each option: a column as tall as the book, or a row along a book of one row. */
export function isOneEach(terms: Block | null, { rows, columns }: Shape): terms is Block {
  if (terms === null || rows * columns === 1) return false;
  const fits =
    rows > 1
      ? terms.length === rows && terms[0].length === 1
      : terms.length === 1 && terms[0].length === columns;
  if (!fits) return false;
  // Two cells can also be a name and its value.
  const isText = (cell: InputCell): boolean =>
    isPairText(cell) || isBlankOrZero(cell) || (typeof cell === "string" && keyOf(cell) === "default");
  return terms.length * terms[0].length > 2 || isText(terms[0][0]) || terms.flat().some(isPairText);
}

function toSetup(options: Options, solves: boolean, dated: Dated): Setup {
  const method = solves ? readMethod(options, "backward") : DEFAULT_METHOD;
  return {
    options,
    method,
    contract: readContractOptions(options),
    conventions: readConventions(options),
    dated,
  };
}

/** The setup that all options share. A function that `solves` nothing ignores the options of the solver. */
export function sharedSetup(blocks: OptionBlocks, solves: boolean): Setup {
  const options = optionsIn(blocks.settings, "settings").under(optionsIn(blocks.terms, "terms"));
  return toSetup(options, solves, readDated(blocks, options.get("today")));
}

/** A setup for each cell of `terms`, in which a bad text spoils its own options only. */
export function setupForEach(blocks: OptionBlocks, terms: Block, solves: boolean): Spread<Setup> {
  const settings = optionsIn(blocks.settings, "settings");
  const dated = datedByToday(blocks);
  const read = (cell: InputCell): Setup => {
    const options = settings.under(optionsIn([[cell]], "terms"));
    return toSetup(options, solves, dated.get(options.get("today")));
  };
  const bare = new Memo(read);
  return new Spread(terms, (cell) => (isBlankOrZero(cell) ? bare.get(null) : read(cell)));
}
