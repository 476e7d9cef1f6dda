import { findArbitrages } from "../../../src/calibration/arbitrage";
import { chainQuotes } from "../../../src/calibration/chains";
import { attempt } from "../../../src/calibration/chains/attempt";
import { Findings, type Finding } from "../../../src/calibration/chains/findings";
import type { ChainQuotes } from "../../../src/calibration/chains/listed";
import type { Quote } from "../../../src/calibration/quotes";
import { forEachInput, isFailure } from "../../../src/failure";
import type { Carry } from "../../../src/market/market";
import { readChain, type ChainArguments } from "../../chains";

/** Reading a download costs as much as converting it, so its tasks take the cells themselves. */
export interface ChainRequest extends ChainArguments {
  readonly mostQuotes: number;
}

function quotesOf(request: ChainRequest, findings: Findings): ChainQuotes {
  return chainQuotes(readChain(request, findings), request.mostQuotes, findings);
}

export const chainTasks = {
  optionChain: forEachInput((request: ChainRequest) => quotesOf(request, new Findings())),
  chainReport: forEachInput((request: ChainRequest): Finding[] => {
    const findings = new Findings();
    const outcome = attempt(() => quotesOf(request, findings));
    const refusal: Finding[] = isFailure(outcome) ? [["refusal", outcome.message, "OPTIONCHAIN"]] : [];
    return [...refusal, ...findings.list()];
  }),
  arbitrages: forEachInput(({ quotes, carry }: { quotes: readonly Quote[]; carry: Carry }) =>
    findArbitrages(quotes, carry),
  ),
};
