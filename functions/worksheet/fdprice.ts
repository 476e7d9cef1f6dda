import { optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { checkBookWork } from "../book/work";
import { checkResultSize } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { OPTION_PARAMETERS } from "./common/parameters";
import { toTable } from "./common/results";

export const FDPRICE: WorksheetFunction = {
  name: "FDPRICE",
  description: "The price of an option, by finite differences",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args));
    checkResultSize(book.rows, book.columns);
    checkBookWork(book, () => 1);
    if (book.needsCalibration) await book.calibrate(engine);
    return toTable(book, await engine.map("price", book.count, (index) => book.priceRequest(index)));
  },
};
