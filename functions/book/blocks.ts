/** The `…option` arguments by name, and which of them broadcast. */
import type { Block } from "../cells/values";
import { type CurveName, isCurve } from "../market/curve";
import { volLayout } from "../market/vol";
import { broadcastShape, type Shape } from "./broadcast";

/** `vol` is null for IMPVOL, which has `price` in its place. */
export interface OptionBlocks {
  readonly type: Block;
  readonly spot: Block;
  readonly strike: Block;
  readonly expiry: Block;
  readonly rate: Block;
  readonly vol: Block | null;
  readonly price: Block | null;
  readonly yield: Block | null;
  readonly settings: Block | null;
  readonly barrier: Block | null;
  readonly dividends: Block | null;
  readonly terms: Block | null;
}

export const BROADCAST = ["type", "spot", "strike", "expiry", "rate", "vol", "price", "yield", "barrier"];

/** The block if it broadcasts, and null if it is one curve. */
export function rateCells(block: Block | null, name: CurveName): Block | null {
  return block === null || isCurve(block, name) ? null : block;
}

/** The block if it broadcasts, and null if it is one table. */
export function volCells(block: Block | null): Block | null {
  return block !== null && volLayout(block) === "cells" ? block : null;
}

/** Names the eleven arguments, which a function may have after others of its own. */
export function optionBlocks(args: readonly (Block | null)[], sixth: "vol" | "price" = "vol"): OptionBlocks {
  const first = args.length - 11;
  return {
    type: args[first] as Block,
    spot: args[first + 1] as Block,
    strike: args[first + 2] as Block,
    expiry: args[first + 3] as Block,
    rate: args[first + 4] as Block,
    vol: sixth === "vol" ? args[first + 5] : null,
    price: sixth === "price" ? args[first + 5] : null,
    yield: args[first + 6],
    settings: args[first + 7],
    barrier: args[first + 8],
    dividends: args[first + 9],
    terms: args[first + 10],
  };
}

/** The blocks that broadcast, in the order of `BROADCAST`, with null for a curve or a table. */
export function broadcastBlocks(blocks: OptionBlocks): (Block | null)[] {
  const { type, spot, strike, expiry, rate, vol, price, barrier } = blocks;
  return [
    type,
    spot,
    strike,
    expiry,
    rateCells(rate, "rate"),
    volCells(vol),
    price,
    rateCells(blocks.yield, "yield"),
    barrier,
  ];
}

/** The shape of the book, or of the book and one more argument together. */
export function bookShape(blocks: OptionBlocks, extra?: { name: string; block: Block }): Shape {
  if (!extra) return broadcastShape(BROADCAST, broadcastBlocks(blocks));
  return broadcastShape([...BROADCAST, extra.name], [...broadcastBlocks(blocks), extra.block]);
}
