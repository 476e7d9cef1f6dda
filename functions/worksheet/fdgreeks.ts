import { optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { checkResultSize } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { greeksTable, solveGreeks } from "./common/greeks";
import { GREEK_COLUMNS } from "./common/measures";
import { OPTION_PARAMETERS } from "./common/parameters";

export const FDGREEKS: WorksheetFunction = {
  name: "FDGREEKS",
  description: "The price, the Greeks and the estimated error of each option, by finite differences",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args));
    checkResultSize(book.count + 1, GREEK_COLUMNS.length);
    return greeksTable(GREEK_COLUMNS, await solveGreeks(book, engine));
  },
};
