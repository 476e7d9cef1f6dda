/** The parameters that functions share, with the line that Excel shows for each. */
import type { Parameter } from "./declaration";

export const PARAMETERS = {
  type: { name: "type", description: `Words such as "call", "american put" or "down-and-out digital call"` },
  spot: { name: "spot", description: "The price of the underlying today" },
  strike: { name: "strike", description: "The strike; a touch ignores it" },
  expiry: { name: "expiry", description: `Years, a tenor such as "6M", or a date with the setting today` },
  rate: { name: "rate", description: "The continuously compounded rate, or a curve of times and zero rates" },
  vol: {
    name: "vol",
    description: `A number, a formula in S and t, a quote list, or a table with "local" or "implied" in its corner`,
  },
  yield: {
    name: "yield",
    description: "The dividend yield or foreign rate, or a curve of them",
    optional: true,
  },
  settings: {
    name: "settings",
    description: `Named options: text such as "tolerance=1e-8", or a range of names and values`,
    optional: true,
  },
  barrier: {
    name: "barrier",
    description: "The barrier's level; for a double barrier, the lower one",
    optional: true,
  },
  dividends: {
    name: "dividends",
    description: "Rows of ex-date and cash amount, and optionally a fraction of spot",
    optional: true,
  },
  terms: {
    name: "terms",
    description: `Named options such as "rebate=2; monitoring=daily", which win over settings`,
    optional: true,
  },
} as const satisfies Record<string, Parameter>;

const { type, spot, strike, expiry, rate, vol, settings, barrier, dividends, terms } = PARAMETERS;

export const OPTION_PARAMETERS: readonly Parameter[] = [
  type,
  spot,
  strike,
  expiry,
  rate,
  vol,
  PARAMETERS.yield,
  settings,
  barrier,
  dividends,
  terms,
];

export function positionParameters(spotParameter: Parameter = spot): Parameter[] {
  const legs = {
    name: "legs",
    description: "The columns quantity, type, strike, expiry and optionally barrier",
  };
  return [legs, spotParameter, rate, vol, PARAMETERS.yield, settings, dividends];
}

export const QUOTES_PARAMETER: Parameter = {
  name: "quotes",
  description: "Implied vols: a list of expiry, strike and vol, a matrix, or the result of OPTIONCHAIN",
};

export const MARKET_PARAMETERS: readonly Parameter[] = [
  {
    name: "spot",
    description: "The underlying's price today. Default: from the quotes' columns",
    optional: true,
  },
  {
    name: "rate",
    description: "The interest rate, or a curve. Default: from the quotes' columns",
    optional: true,
  },
  {
    name: "yield",
    description: "The yield, or a curve. Default: what the quotes' forwards imply, else 0",
    optional: true,
  },
  { name: "settings", description: 'Named options, such as "today=2027-01-15"', optional: true },
  {
    name: "dividends",
    description: "Rows of ex-date and cash amount, and optionally a fraction of spot",
    optional: true,
  },
];
