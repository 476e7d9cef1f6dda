/** One market, ready to price with: its conventions applied, and its quotes fitted. */
import { InputError } from "../../src/failure";
import type { Conventions } from "../../src/market/conventions";
import type { Carry, Market } from "../../src/market/market";
import { followedCarry, type Quotation } from "../../src/market/quotation";
import type { Volatility } from "../../src/market/volatility";
import { isBlank } from "../cells/cell";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import { type CarryBlocks, readCarry } from "../market/carry";
import { checkUnderlying, readConventions } from "../market/conventions";
import { readLocalTable } from "../market/local-table";
import { checkSticky, checkVolUnits, readVolCell, volLayout } from "../market/vol";
import type { Options } from "../settings/read";
import { onlyCell } from "../tables/block";
import type { Beside } from "./quote-reader";
import { type QuotedVol, VolQuotes } from "./vol-quotes";

/** The time at which a formula's units are checked, where there is no one expiry: a day from now. */
const SOON = 1 / 365;

/** A term structure has no forwards of its own, so its expiries leave one simple rate as it is. */
export function quotationOf(quoted: Carry, conventions: Conventions, quotes: QuotedVol | null): Quotation {
  const expiries = quotes?.surface.fit ? quotes.expiries : [];
  return {
    rate: quoted.rate,
    yield: quoted.yield,
    conventions,
    impliedYield: quotes?.yield || null,
    expiries,
  };
}

/** The curves that a solver follows to one expiry, or to several that all deliver at the lag of settlement. */
export function solverCarry(
  quoted: Carry,
  conventions: Conventions | null,
  expiries: readonly number[],
  quotes: QuotedVol | null,
): Carry {
  if (conventions === null) return quotes?.yield ? { ...quoted, yield: quotes.yield } : quoted;
  checkUnderlying(conventions, quoted);
  if (conventions.delivery !== null && expiries.some((expiry) => expiry !== expiries[0])) {
    throw new InputError(
      "delivery is one date, but there are several expiries. Remove it: each then delivers as long after expiry as settlement is after today.",
    );
  }
  return followedCarry(quoted, quotationOf(quoted, conventions, quotes), expiries);
}

async function readVol(
  block: Block,
  beside: Beside,
  engine: Engine,
): Promise<[Volatility, QuotedVol | null]> {
  const layout = volLayout(block);
  if (layout !== "cells" && layout !== "local") {
    const quotes = await new VolQuotes(block, layout).at(beside, engine);
    return [quotes.surface.table, quotes];
  }
  const vol =
    layout === "local"
      ? readLocalTable(block, beside.options.get("today"))
      : readVolCell(onlyCell(block, "vol"));
  if (typeof vol !== "number") checkVolUnits(vol, beside.spot, SOON);
  return [vol, null];
}

/** Any form of `vol`, in a market that is already as of settlement. */
export async function readMarketVol(
  block: Block,
  carry: Carry,
  options: Options,
  engine: Engine,
): Promise<Volatility> {
  return (await readVol(block, { ...carry, conventions: null, options }, engine))[0];
}

/** The market of a function that takes one, and does not broadcast it. */
export async function readMarket(
  blocks: CarryBlocks & { readonly vol: Block },
  options: Options,
  expiries: readonly number[],
  engine: Engine,
): Promise<Market> {
  const quoted = readCarry(blocks, options.get("today"));
  const conventions = readConventions(options);
  const isYieldLeftOut = blocks.yield === null || blocks.yield.every((row) => row.every(isBlank));
  const beside = { ...quoted, yield: isYieldLeftOut ? null : quoted.yield, conventions, options };
  const [vol, quotes] = await readVol(blocks.vol, beside, engine);
  if (quotes === null) checkSticky(vol, options.get("sticky"));
  return { ...solverCarry(quoted, conventions, expiries, quotes), vol };
}
