/** The market arguments of a function that takes one market, and does not broadcast them. */
import type { Carry } from "../../src/market/market";
import type { Volatility } from "../../src/market/volatility";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import type { Options } from "../settings/read";
import { calibratedVol } from "./quotes";
import { onlyCell } from "../cells/cell";
import { readCurve } from "./curve";
import { readDividends } from "./dividends";
import { readLocalTable } from "./local-table";
import { readLevel, required } from "../cells/number";
import { checkVolUnits, readVolCell, volLayout } from "./vol";

export type CarryBlocks = Readonly<Record<keyof Carry, Block | null>>;

/** The time at which a formula's units are checked, where there is no one expiry: a day from now. */
const SOON = 1 / 365;

/** null where it is left out, blank or 0. */
export function readSpot(block: Block | null): number | null {
  return block && readLevel(onlyCell(block, "spot"), "spot");
}

export function readCarry(blocks: CarryBlocks, today: number | undefined): Carry {
  return {
    spot: required(readSpot(blocks.spot), "spot"),
    rate: readCurve(blocks.rate, "rate", today) ?? 0,
    yield: readCurve(blocks.yield, "yield", today) ?? 0,
    dividends: readDividends(blocks.dividends, today),
  };
}

/** A number, a formula, a `local` table, or an `implied` table calibrated to this market. */
export async function readMarketVol(
  block: Block,
  carry: Carry,
  options: Options,
  engine: Engine,
): Promise<Volatility> {
  const layout = volLayout(block);
  if (layout === "implied") return calibratedVol(block, carry, options, engine);
  const vol =
    layout === "local" ? readLocalTable(block, options.get("today")) : readVolCell(onlyCell(block, "vol"));
  if (typeof vol !== "number") checkVolUnits(vol, carry.spot, SOON);
  return vol;
}
