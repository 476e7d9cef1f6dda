import { InputError } from "../../src/failure";
import { quotedRate } from "../../src/market/conventions";
import { readConventions } from "../market/conventions";
import type { WorksheetFunction } from "./common/declaration";
import { readQuotedMarket } from "../market/quotes";
import { MARKET_PARAMETERS } from "./common/parameters";

export const IMPCURVE: WorksheetFunction = {
  name: "IMPCURVE",
  description: "The rate and yield curves that give the quotes' forwards. It serves as both rate and yield",
  parameters: [
    { name: "quotes", description: "The result of OPTIONCHAIN, or a list of quotes with a forward column" },
    ...MARKET_PARAMETERS.filter(({ name }) => name !== "yield"),
  ],
  async calculate([quotes, spot, rate, named, dividends]) {
    const { carry, forwards, settings } = readQuotedMarket(quotes ?? [[null]], [
      spot,
      rate,
      null,
      named,
      dividends,
    ]);
    if (forwards.length === 0) {
      throw new InputError(
        'quotes has no forwards to imply a curve from. Pass the result of OPTIONCHAIN, or add a column "forward".',
      );
    }
    const {
      rateBasis = "continuous",
      yieldBasis = "continuous",
      settlement = 0,
    } = readConventions(settings) ?? {};
    const rows = forwards.map(({ expiry }) => [
      expiry + settlement,
      quotedRate(carry.rate, rateBasis, settlement, expiry),
      quotedRate(carry.yield, yieldBasis, settlement, expiry),
    ]);
    return [["expiry", "rate", "yield"], ...rows];
  },
};
