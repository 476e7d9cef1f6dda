import { optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { checkBookWork, hasLayers, type Solves } from "../book/work";
import { checkResultSize } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { OPTION_PARAMETERS } from "./common/parameters";
import { CLOSED_FORM_SOLVES } from "../book/closed-form";
import { toTable } from "./common/results";

/** A vanilla's price rises with vol. Any other's must be scanned for its lowest root. */
const IMPLIED_VOL_SOLVES = { vanilla: 4, other: 35 };

const impliedVolSolves: Solves = (type, setup) => {
  const [{ payoff, exercise, barrier }, { method, dated }] = [type, setup];
  const hasClosedForm =
    exercise === "european" &&
    method.scheme === "auto" &&
    dated.dividends.length === 0 &&
    !hasLayers(type, setup);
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
