import { InputError } from "../../src/failure";
import type { PriceRequest } from "../../src/requests/requests";
import { showShape } from "../tables/block";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import { BROADCAST, broadcastBlocks, optionBlocks } from "./blocks";
import { Book, type Holding } from "./book";
import { checkBookWork, type Solves } from "./work";

/** Reads `…option` for a function that takes one option only. null where it is blank. */
export async function readOneHolding(
  args: readonly (Block | null)[],
  engine: Engine,
  functionName: string,
  solves: Solves = () => 1,
): Promise<Holding | null> {
  const blocks = optionBlocks(args);
  broadcastBlocks(blocks).forEach((block, i) => {
    if (block === null || block.length * block[0].length === 1) return;
    throw new InputError(
      `${BROADCAST[i]} is a range of ${showShape(block)}, but ${functionName} takes one option.`,
    );
  });
  const book = new Book(blocks);
  checkBookWork(book, solves);
  if (book.needsCalibration) await book.calibrate(engine);
  return book.holding(0);
}

export async function readOneOption(
  ...args: Parameters<typeof readOneHolding>
): Promise<PriceRequest | null> {
  return (await readOneHolding(...args))?.request ?? null;
}
