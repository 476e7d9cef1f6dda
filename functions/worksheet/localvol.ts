import type { Block } from "../cells/values";
import type { WorksheetFunction } from "./common/declaration";
import { readQuotedMarket } from "../market/quotes";
import { fitOnce } from "../fitting/quoted-surface";
import { MARKET_PARAMETERS, QUOTES_PARAMETER } from "./common/parameters";

export const LOCALVOL: WorksheetFunction = {
  name: "LOCALVOL",
  description: "A local-volatility table that reprices the quotes, ready to be a vol",
  parameters: [QUOTES_PARAMETER, ...MARKET_PARAMETERS],
  async calculate([quoteCells, ...market], engine) {
    const { quotes, carry, settings } = readQuotedMarket(quoteCells as Block, market);
    const fit = await fitOnce({ quotes, carry, smoothness: settings.get("smoothness") ?? null }, engine);
    const { times, columns } = fit.table;
    const rows = columns[0].levels.map((level, i) => [level, ...columns.map(({ vols }) => vols[i])]);
    return [["local K\\T", ...times], ...rows];
  },
};
