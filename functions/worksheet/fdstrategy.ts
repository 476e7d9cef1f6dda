/** FDSTRATEGY: the price and the Greeks of a position, leg by leg at one spot, or in total at several. */
import { type Failure, InputError, isFailure, type Outcome, show, toFailure } from "../../src/failure";
import type { Measures } from "../../src/requests/requests";
import { type Block, type InputCell, type ResultCell, toCellError } from "../cells/values";
import type { WorksheetFunction } from "./common/declaration";
import { checkResultSize, LIMITS, showCount } from "../limits";
import { Book } from "../book/book";
import { cleanText, isBlankOrZero } from "../cells/cell";
import { isLeftOut, isSingle, lineOf } from "../tables/block";
import { type Legs, readLegs } from "../book/legs";
import { readLevel } from "../cells/number";
import { rateCells, volCells } from "../book/setup";
import { solveGreeks } from "./common/greeks";
import { GREEK_COLUMNS, measureValue } from "./common/measures";
import { PARAMETERS } from "./common/parameters";

/** The columns of FDGREEKS, for a quantity of a leg or for the whole position. */
type Holding = Outcome<readonly number[]>;

/** A line of rates, vols or yields gives one to each leg. `cells` is null for a curve or a table. */
function perLeg(
  block: Block | null,
  cells: Block | null,
  name: string,
  legs: Legs,
  spots: number,
): Block | null {
  if (cells === null || isSingle(cells)) return block;
  const line = lineOf(cells, name);
  if (line.length === spots) {
    throw new InputError(
      `${name} is as long as spot, but can vary by leg only. Give one ${name}; or, for one to each leg, change the number of spots.`,
    );
  }
  const skipped = legs.lineCount - line.length;
  if (skipped === 0 || (skipped === 1 && legs.hasHeader)) return legs.lines.map((i) => [line[i - skipped]]);
  throw new InputError(
    `${name} has ${line.length} cells, which do not line up with legs. Give one ${name}, or one for each leg.`,
  );
}

function holding(outcome: Outcome<Measures> | null, quantity: number, leg: number): Holding {
  if (outcome === null)
    return {
      failure: "input",
      message: `legs: leg ${leg} has a blank type or strike. Fill it in, or clear its row.`,
    };
  if (isFailure(outcome))
    return { failure: outcome.failure, message: `Leg ${leg} of legs: ${outcome.message}` };
  // Errors do not cancel between long and short legs.
  return GREEK_COLUMNS.map(
    (name) => measureValue(outcome, name) * (name === "error" ? Math.abs(quantity) : quantity),
  );
}

function total(holdings: readonly Holding[]): Holding {
  const failure: Failure | undefined = holdings.find(isFailure);
  return (
    failure ??
    GREEK_COLUMNS.map((_, i) => (holdings as number[][]).reduce((sum, values) => sum + values[i], 0))
  );
}

function toRow(label: ResultCell, values: Holding): ResultCell[] {
  return [label, ...(isFailure(values) ? GREEK_COLUMNS.map(() => toCellError(values)) : values)];
}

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

function spotRow(cell: InputCell, values: Holding): ResultCell[] {
  if (isBlankOrZero(cell)) return ["", ...GREEK_COLUMNS.map(() => "")];
  try {
    return toRow(readLevel(cell, "spot") ?? "", values);
  } catch (error) {
    const failure = toFailure(error);
    return toRow(toCellError(failure), failure);
  }
}

export const FDSTRATEGY: WorksheetFunction = {
  name: "FDSTRATEGY",
  description: "The price and the Greeks of a position: each leg at one spot, or the total at several",
  parameters: [
    { name: "legs", description: "The columns quantity, type, strike, expiry and optionally barrier" },
    { name: "spot", description: "One spot, or a row or column of them" },
    PARAMETERS.rate,
    PARAMETERS.vol,
    PARAMETERS.yield,
    PARAMETERS.settings,
    PARAMETERS.dividends,
  ],
  async calculate([legBlock, spot, rate, vol, carried, settings, dividends], engine) {
    const legs = readLegs(legBlock as Block);
    const spots = lineOf(spot as Block, "spot");
    const count = legs.quantities.length;
    checkResultSize(spots.length === 1 ? count + 2 : spots.length + 1, GREEK_COLUMNS.length + 1);
    if (count * spots.length > LIMITS.resultCells) {
      throw new InputError(
        `legs at each spot come to ${showCount(count * spots.length)} options, and the limit is ${showCount(LIMITS.resultCells)}.`,
      );
    }
    const { type, strike, expiry, barrier, terms } = legs.columns;
    const book = new Book({
      type,
      strike,
      expiry,
      barrier,
      settings,
      dividends,
      terms: isLeftOut(terms) ? null : terms,
      spot: [spots],
      rate: perLeg(rate, rateCells(rate, "rate"), "rate", legs, spots.length) as Block,
      vol: perLeg(vol, volCells(vol), "vol", legs, spots.length),
      yield: perLeg(carried, rateCells(carried, "yield"), "yield", legs, spots.length),
      price: null,
    });
    const outcomes = await solveGreeks(book, engine);
    const holdingsAt = (column: number): Holding[] =>
      legs.quantities.map((quantity, leg) =>
        holding(outcomes[leg * spots.length + column], quantity, leg + 1),
      );

    if (spots.length > 1)
      return [["spot", ...GREEK_COLUMNS], ...spots.map((cell, i) => spotRow(cell, total(holdingsAt(i))))];
    const holdings = holdingsAt(0);
    const rows = holdings.map((values, leg) => toRow(legLabel(legs, leg), values));
    return [["leg", ...GREEK_COLUMNS], ...rows, toRow("total", total(holdings))];
  },
};
