/** What FDPRICE and BSPRICE share: one number for each option, in the shape of the book. */
import type { WorksheetFunction } from "./declaration";
import { checkResultSize } from "../../limits";
import { optionBlocks } from "../../book/blocks";
import { Book } from "../../book/book";
import { checkBookWork, type Solves } from "../../book/work";
import { OPTION_PARAMETERS } from "./parameters";
import { toTable } from "./results";

/** A closed form costs next to nothing, but its dates are still laid out before it can be refused. */
export const CLOSED_FORM_SOLVES = 0.1;
export function priceFunction(
  name: string,
  description: string,
  task: "price" | "closedFormPrice",
): WorksheetFunction {
  const solves: Solves = () => (task === "price" ? 1 : CLOSED_FORM_SOLVES);
  return {
    name,
    description,
    parameters: OPTION_PARAMETERS,
    async calculate(args, engine) {
      const book = new Book(optionBlocks(args), task === "price");
      checkResultSize(book.rows, book.columns);
      checkBookWork(book, solves);
      if (book.needsCalibration) await book.calibrate(engine);
      return toTable(book, await engine.map(task, book.count, (index) => book.priceRequest(index)));
    },
  };
}
