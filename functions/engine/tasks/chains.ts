import { findArbitrages } from "../../../src/calibration/arbitrage";
import { chainQuotes } from "../../../src/calibration/chains";
import type { Quote } from "../../../src/calibration/quotes";
import { forEachInput } from "../../../src/failure";
import type { Carry } from "../../../src/market/market";
import { readChain, type ChainArguments } from "../../chains";

export const chainTasks = {
  /** Reading a download costs as much as converting it, so this task takes the cells themselves. */
  optionChain: forEachInput((args: ChainArguments & { mostQuotes: number }) =>
    chainQuotes(readChain(args), args.mostQuotes),
  ),
  arbitrages: forEachInput(({ quotes, carry }: { quotes: readonly Quote[]; carry: Carry }) =>
    findArbitrages(quotes, carry),
  ),
};
