/** A position: the `legs` argument with its market, as a book with a row for each leg and a column for each spot. */
import { type Failure, forEachInput, InputError, isFailure, type Outcome, unwrap } from "../../src/failure";
import type { Block, InputCell } from "../cells/values";
import { checkOptionCount } from "../limits";
import { isLeftOut, isSingle, lineOf } from "../tables/block";
import { Book, type Holding } from "./book";
import { type Legs, readLegs } from "./legs";
import { rateCells, volCells } from "./blocks";

export interface Position {
  readonly legs: Legs;
  readonly spots: readonly InputCell[];
  readonly book: Book;
}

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

/** `args` begin with legs, spot, rate, vol, yield, settings and dividends. */
export function readPosition(args: readonly (Block | null)[]): Position {
  const [legBlock, spot, rate, vol, carried, settings, dividends] = args;
  const legs = readLegs(legBlock as Block);
  const spots = lineOf(spot as Block, "spot");
  checkOptionCount(legs.quantities.length * spots.length, "legs at each spot");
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
  return { legs, spots, book };
}

/** What one leg gave, with a failure that names it. `leg` counts from 0. */
export function ofLeg<T>(outcome: Outcome<T> | null, leg: number): T | Failure {
  if (outcome === null) {
    return {
      failure: "input",
      message: `legs: leg ${leg + 1} has a blank type or strike. Fill it in, or clear its row.`,
    };
  }
  return isFailure(outcome)
    ? { failure: outcome.failure, message: `Leg ${leg + 1} of legs: ${outcome.message}` }
    : outcome;
}

/** Each leg in today's market, for a function that takes one spot. A leg that can't be read is thrown. */
export function holdingsOf({ legs, book }: Position): Holding[] {
  const read = forEachInput((leg: number) => book.holding(leg));
  return read([...legs.quantities.keys()]).map((outcome, leg) => unwrap(ofLeg(outcome, leg)));
}
