/** The market arguments of a function that takes one market, and does not broadcast them. */
import type { Carry } from "../../src/market/market";
import type { Today } from "../cells/time";
import type { Block } from "../cells/values";
import { onlyCell } from "../tables/block";
import { readCurve } from "./curve";
import { readDividends } from "./dividends";
import { readLevel, required } from "../cells/number";

export type CarryBlocks = Readonly<Record<keyof Carry, Block | null>>;

/** null where it is left out, blank or 0. */
export function readSpot(block: Block | null): number | null {
  return block && readLevel(onlyCell(block, "spot"), "spot");
}

export function readCarry(blocks: CarryBlocks, today: Today): Carry {
  return {
    spot: required(readSpot(blocks.spot), "spot"),
    rate: readCurve(blocks.rate, "rate", today) ?? 0,
    yield: readCurve(blocks.yield, "yield", today) ?? 0,
    dividends: readDividends(blocks.dividends, today),
  };
}
