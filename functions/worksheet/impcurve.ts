import { InputError } from "../../src/failure";
import { zeroRate } from "../../src/calibration/implied-yield";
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
  async calculate([quotes, spot, rate, settings, dividends]) {
    const { carry, forwards } = readQuotedMarket(quotes ?? [[null]], [spot, rate, null, settings, dividends]);
    if (forwards.length === 0) {
      throw new InputError(
        'quotes has no forwards to imply a curve from. Pass the result of OPTIONCHAIN, or add a column "forward".',
      );
    }
    const rows = forwards.map(({ expiry }) => [
      expiry,
      zeroRate(carry.rate, expiry),
      zeroRate(carry.yield, expiry),
    ]);
    return [["expiry", "rate", "yield"], ...rows];
  },
};
