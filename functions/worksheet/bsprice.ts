import { optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { closedFormVols } from "../book/closed-form";
import { checkResultSize } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { OPTION_PARAMETERS } from "./common/parameters";
import { toTable } from "./common/results";

export const BSPRICE: WorksheetFunction = {
  name: "BSPRICE",
  description: "The price of an option, from its Black–Scholes closed form",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args), false);
    checkResultSize(book.rows, book.columns);
    const withVol = await closedFormVols(book, engine);
    const prices = await engine.map("closedFormPrice", book.count, (index) =>
      withVol(book.priceRequest(index), index),
    );
    return toTable(book, prices);
  },
};
