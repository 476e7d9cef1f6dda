import type { Block } from "../cells/values";
import type { WorksheetFunction } from "./common/declaration";
import { checkResultSize, checkWork } from "../limits";
import { gridSize, readMethod } from "../settings/method";
import { readQuotedMarket } from "../market/quotes";
import { MARKET_PARAMETERS, QUOTES_PARAMETER } from "./common/parameters";
import { readMarketVol } from "../fitting/fitted-vol";
import { toCell } from "./common/results";

const HEADER = ["expiry", "strike", "market vol", "model vol", "error"];

export const VOLFIT: WorksheetFunction = {
  name: "VOLFIT",
  description: "Each quote's implied vol beside the one that a volatility gives, and their difference",
  parameters: [
    QUOTES_PARAMETER,
    { name: "vol", description: "The model: the result of LOCALVOL, another table, a formula or a number" },
    ...MARKET_PARAMETERS,
  ],
  async calculate([quoteCells, volCells, ...market], engine) {
    const { quotes, carry, settings } = readQuotedMarket(quoteCells as Block, market);
    const method = readMethod(settings, "forward");
    checkResultSize(quotes.length + 1, HEADER.length);
    if (method.scheme !== "auto")
      checkWork(gridSize(method) * new Set(quotes.map(({ expiry }) => expiry)).size);

    const modelVols = await engine.one("modelVols", {
      market: { ...carry, vol: await readMarketVol(volCells as Block, carry, settings, engine) },
      method,
      points: quotes.map(({ expiry, strike }) => ({ expiry, strike })),
    });
    const rows = quotes.map(({ expiry, strike, vol }, i) => {
      const model = toCell(modelVols[i]);
      return [expiry, strike, vol, model, typeof model === "number" ? model - vol : model];
    });
    return [[...HEADER], ...rows];
  },
};
