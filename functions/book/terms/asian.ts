/** An Asian's fixings, past and to come. */
import type { AsianTerms } from "../../../src/contracts/terms";
import { InputError } from "../../../src/failure";
import type { Options } from "../../settings/read";
import { onCalendar } from "./calendar";
import type { OptionCells } from "./cells";
import { countedDates } from "./dates";

export function asianTerms(
  cells: OptionCells,
  options: Options,
): Pick<AsianTerms, "fixings" | "fixed" | "average"> {
  const [dates, fixed = 0, average] = [options.get("fixings"), options.get("fixed"), options.get("average")];
  if (dates === undefined) {
    throw new InputError(
      `An Asian needs its fixings. Add "fixings=monthly" or "fixings=3M, 6M" to the terms.`,
    );
  }
  if (fixed === 0 && average !== undefined) {
    throw new InputError(
      `average is given without fixed. Add "fixed=", the number of fixings that it is the mean of.`,
    );
  }
  if (fixed > 0 && average === undefined) {
    throw new InputError(
      `fixed is ${fixed}, but average is missing. Add "average=", the mean of those fixings.`,
    );
  }
  const { left, past } = countedDates(
    "fixings",
    onCalendar(dates, cells, options.get("today")),
    cells.expiry,
  );
  if (past > fixed) {
    throw new InputError(
      `fixings has ${past === 1 ? "a date" : `${past} dates`} up to and including today, but fixed is ${fixed}. ` +
        `Give the number of past fixings as fixed, and their mean as average.`,
    );
  }
  return { fixings: left, fixed, average: average ?? 0 };
}
