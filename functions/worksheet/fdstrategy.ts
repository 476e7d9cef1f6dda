/** FDSTRATEGY: the price and the Greeks of a position, leg by leg at one spot, or in total at several. */
import { show, toFailure } from "../../src/failure";
import type { Legs } from "../book/legs";
import { readPosition } from "../book/position";
import { cleanText, isBlankOrZero } from "../cells/cell";
import { readLevel } from "../cells/number";
import { type InputCell, type ResultCell, toCellError } from "../cells/values";
import { checkResultSize } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { solveGreeks } from "./common/greeks";
import { GREEK_COLUMNS, positionValue } from "./common/measures";
import { positionParameters } from "./common/parameters";
import { toCell } from "./common/results";

/** Such as "short 2 call 105". It starts with a word, so that it is never taken for a formula. */
function legLabel({ columns, quantities }: Legs, leg: number): string {
  const words = [columns.type, columns.strike].map((column) => {
    const cell = column[leg][0];
    if (isBlankOrZero(cell)) return "";
    return typeof cell === "number"
      ? show(cell, 10)
      : typeof cell === "string"
        ? cleanText(cell).slice(0, 60)
        : "";
  });
  return [quantities[leg] < 0 ? "short" : "long", show(Math.abs(quantities[leg]), 10), ...words]
    .join(" ")
    .trim();
}

function spotRow(cell: InputCell, figures: readonly ResultCell[]): ResultCell[] {
  if (isBlankOrZero(cell)) return ["", ...figures.map(() => "")];
  try {
    return [readLevel(cell, "spot") ?? "", ...figures];
  } catch (error) {
    return new Array<ResultCell>(1 + figures.length).fill(toCellError(toFailure(error)));
  }
}

export const FDSTRATEGY: WorksheetFunction = {
  name: "FDSTRATEGY",
  description: "The price and the Greeks of a position: each leg at one spot, or the total at several",
  parameters: positionParameters({ name: "spot", description: "One spot, or a row or column of them" }),
  async calculate(args, engine) {
    const { legs, spots, book } = readPosition(args);
    checkResultSize(
      spots.length === 1 ? legs.quantities.length + 2 : spots.length + 1,
      GREEK_COLUMNS.length + 1,
    );
    const outcomes = await solveGreeks(book, engine);
    const { quantities } = legs;
    const bySpot = spots.map((_, column) =>
      quantities.map((_, leg) => outcomes[leg * spots.length + column]),
    );
    const figures = (column: number, counted?: readonly number[]): ResultCell[] =>
      GREEK_COLUMNS.map((name) => toCell(positionValue(bySpot[column], quantities, name, counted)));

    if (spots.length > 1)
      return [["spot", ...GREEK_COLUMNS], ...spots.map((cell, i) => spotRow(cell, figures(i)))];
    const rows = quantities.map((_, leg) => [legLabel(legs, leg), ...figures(0, [leg])]);
    return [["leg", ...GREEK_COLUMNS], ...rows, ["total", ...figures(0)]];
  },
};
