/** FDPRICE, BSPRICE and IMPVOL: one number for each option, in the shape of the book. */
import type { WorksheetFunction } from "./declaration";
import { checkResultSize } from "../../limits";
import { Book, optionBlocks } from "../../book/book";
import { checkBookWork, type Solves } from "../../book/work";
import { OPTION_PARAMETERS } from "./parameters";
import { toTable } from "./results";

/** A closed form costs next to nothing, but its dates are still laid out before it can be refused. */
export const CLOSED_FORM_SOLVES = 0.1;
/** A vanilla's price rises with vol. Any other's must be scanned for its lowest root. */
const IMPLIED_VOL_SOLVES = { vanilla: 4, other: 35 };

function priceFunction(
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

export const FDPRICE = priceFunction("FDPRICE", "The price of an option, by finite differences", "price");
export const BSPRICE = priceFunction(
  "BSPRICE",
  "The price of an option, from its Black–Scholes closed form",
  "closedFormPrice",
);

const impliedVolSolves: Solves = ({ payoff, exercise, barrier }, { method, dated }) => {
  const hasClosedForm = exercise === "european" && method.scheme === "auto" && dated.dividends.length === 0;
  if (payoff === "vanilla" && barrier === null) return hasClosedForm ? 0 : IMPLIED_VOL_SOLVES.vanilla;
  return IMPLIED_VOL_SOLVES.other * (hasClosedForm ? CLOSED_FORM_SOLVES : 1);
};

export const IMPVOL: WorksheetFunction = {
  name: "IMPVOL",
  description: "The constant volatility at which an option has a given price",
  parameters: OPTION_PARAMETERS.map((parameter) =>
    parameter.name === "vol" ? { name: "price", description: "The option's price" } : parameter,
  ),
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args, "price"));
    checkResultSize(book.rows, book.columns);
    checkBookWork(book, impliedVolSolves);
    return toTable(
      book,
      await engine.map("impliedVol", book.count, (index) => book.impliedVolRequest(index)),
    );
  },
};
