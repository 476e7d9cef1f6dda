import type { Pulls } from "../../src/market/conventions";
import { optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { closedFormVols } from "../book/closed-form";
import { checkResultSize } from "../limits";
import { asQuoted } from "../risk/measure";
import type { WorksheetFunction } from "./common/declaration";
import { greeksTable } from "./common/greeks";
import { CLOSED_FORM_COLUMNS } from "./common/measures";
import { OPTION_PARAMETERS } from "./common/parameters";

export const BSGREEKS: WorksheetFunction = {
  name: "BSGREEKS",
  description: "The price and the Greeks of each option, from its Black–Scholes closed form",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args), false);
    checkResultSize(book.count + 1, CLOSED_FORM_COLUMNS.length);
    const withVol = await closedFormVols(book, engine);
    const pulled = new Map<number, Pulls>();
    const solved = await engine.map("closedFormGreeks", book.count, (index) => {
      const holding = book.holding(index);
      if (holding?.pulls) pulled.set(index, holding.pulls);
      return withVol(holding && holding.request, index);
    });
    const outcomes = solved.map((outcome, index) => asQuoted(outcome, pulled.get(index)));
    return greeksTable(CLOSED_FORM_COLUMNS, outcomes);
  },
};
