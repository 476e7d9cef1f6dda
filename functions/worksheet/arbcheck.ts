import type { WorksheetFunction } from "./common/declaration";
import { readQuotedMarket } from "../market/quotes";
import { MARKET_PARAMETERS, QUOTES_PARAMETER } from "./common/parameters";

export const ARBCHECK: WorksheetFunction = {
  name: "ARBCHECK",
  description: "The call-spread, butterfly and calendar arbitrages in a table of implied vols",
  parameters: [QUOTES_PARAMETER, ...MARKET_PARAMETERS],
  async calculate([table, ...market], engine) {
    const { quotes, carry } = readQuotedMarket(table ?? [[null]], market);
    const found = await engine.one("arbitrages", { quotes, carry });
    const rows = found.map(({ kind, expiry, strike, size }) => [kind, expiry, strike, size]);
    return [["kind", "expiry", "strike", "size"], ...(rows.length > 0 ? rows : [["none", "", "", ""]])];
  },
};
