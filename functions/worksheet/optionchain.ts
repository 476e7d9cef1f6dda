import type { WorksheetFunction } from "./common/declaration";
import { LIMITS } from "../limits";

const HEADER = ["expiry", "strike", "vol", "bid vol", "ask vol", "forward", "spot", "rate", "style"];

export const OPTIONCHAIN: WorksheetFunction = {
  name: "OPTIONCHAIN",
  description: "A downloaded option chain as a table of implied vols, with forwards from put–call parity",
  parameters: [
    { name: "chain", description: "The download as it lands in the sheet, title rows and all" },
    {
      name: "spot",
      description: "The underlying's price. Default: the file's, else the nearest forward, discounted",
      optional: true,
    },
    {
      name: "rate",
      description: "The interest rate, or a curve. Default: what put–call parity implies",
      optional: true,
    },
    {
      name: "terms",
      description: 'What the file lacks, such as "today=2027-01-15; expiry=2027-03-19; style=american"',
      optional: true,
    },
    {
      name: "dividends",
      description:
        "Rows of ex-date and cash amount, for the early exercise of American options. Default: a continuous yield",
      optional: true,
    },
  ],
  async calculate([chain, spot, rate, terms, dividends], engine) {
    const mostQuotes = Math.floor(LIMITS.resultCells / HEADER.length) - 1;
    const result = await engine.one("optionChain", {
      chain: chain ?? [[null]],
      spot,
      rate,
      terms,
      dividends,
      mostQuotes,
    });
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
    return [[...HEADER], ...rows];
  },
};
