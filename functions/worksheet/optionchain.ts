import { CHAIN_PARAMETERS, chainRequest, QUOTE_HEADER } from "./common/chain";
import type { WorksheetFunction } from "./common/declaration";

export const OPTIONCHAIN: WorksheetFunction = {
  name: "OPTIONCHAIN",
  description: "A downloaded option chain as a table of implied vols, with forwards from put–call parity",
  parameters: CHAIN_PARAMETERS,
  async calculate(args, engine) {
    const result = await engine.one("optionChain", chainRequest(args));
    const rows = result.quotes.map((quote) => [
      quote.expiry,
      quote.strike,
      quote.vol,
      quote.bidVol ?? "",
      quote.askVol ?? "",
      quote.forward,
      result.spot,
      quote.rate,
      result.style,
    ]);
    return [[...QUOTE_HEADER], ...rows];
  },
};
