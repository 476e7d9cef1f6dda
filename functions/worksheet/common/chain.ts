/** The arguments that OPTIONCHAIN and CHAINREPORT share. */
import type { Block } from "../../cells/values";
import type { ChainRequest } from "../../engine/tasks/chains";
import { LIMITS } from "../../limits";
import type { Parameter } from "./declaration";

export const QUOTE_HEADER = [
  "expiry",
  "strike",
  "vol",
  "bid vol",
  "ask vol",
  "forward",
  "spot",
  "rate",
  "style",
];

export const CHAIN_PARAMETERS: readonly Parameter[] = [
  { name: "chain", description: "The download as it lands in the sheet, title rows and all" },
  {
    name: "spot",
    description: "The underlying's price. Default: the file's, else the nearest forward, discounted",
    optional: true,
  },
  {
    name: "rate",
    description: "The interest rate, or a curve. Default: what put–call parity implies, or the file states",
    optional: true,
  },
  {
    name: "terms",
    description: 'What the file lacks, such as "today=2027-01-15; style=american; strike column=3"',
    optional: true,
  },
  {
    name: "dividends",
    description:
      "Rows of ex-date and cash amount, for the early exercise of American options. Default: a continuous yield",
    optional: true,
  },
];

export function chainRequest([chain, spot, rate, terms, dividends]: readonly (Block | null)[]): ChainRequest {
  const mostQuotes = Math.floor(LIMITS.resultCells / QUOTE_HEADER.length) - 1;
  return { chain: chain ?? [[null]], spot, rate, terms, dividends, mostQuotes };
}
