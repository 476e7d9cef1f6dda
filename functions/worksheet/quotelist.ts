import { zeroRate } from "../../src/calibration/implied-yield";
import { forward } from "../../src/market/market";
import type { Block } from "../cells/values";
import { checkResultSize } from "../limits";
import { readQuotedMarket } from "../market/quotes";
import type { WorksheetFunction } from "./common/declaration";
import { MARKET_PARAMETERS, QUOTES_PARAMETER } from "./common/parameters";

const HEADER = ["expiry", "strike", "vol", "bid vol", "ask vol", "forward", "spot", "rate"];

export const QUOTELIST: WorksheetFunction = {
  name: "QUOTELIST",
  description:
    "Any table of implied vols as a list with its forwards, spot and rates, which is a whole market",
  parameters: [QUOTES_PARAMETER, ...MARKET_PARAMETERS],
  async calculate([cells, ...market]) {
    const { quotes, carry } = readQuotedMarket(cells as Block, market);
    const isWeighted = quotes.some(({ weight }) => weight !== undefined);
    checkResultSize(quotes.length + 1, HEADER.length + Number(isWeighted));
    const rows = quotes.map(({ expiry, strike, vol, bidVol = "", askVol = "", weight = "" }) => [
      ...[expiry, strike, vol, bidVol, askVol],
      ...[forward(carry, expiry), carry.spot, zeroRate(carry.rate, expiry)],
      ...(isWeighted ? [weight] : []),
    ]);
    return [[...HEADER, ...(isWeighted ? ["weight"] : [])], ...rows];
  },
};
