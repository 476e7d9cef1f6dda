/** Estimates the work of a book in node-steps, so that a call that would run for many minutes is refused at once. */
import { isPath } from "../../src/contracts/terms";
import { toFailure } from "../../src/failure";
import type { Curve } from "../../src/market/curve";
import type { Volatility } from "../../src/market/volatility";
import { countBelow } from "../../src/math/search";
import { SCHEME_DEFAULTS } from "../../src/requests/scheme-options";
import { DEFAULT_TOLERANCE, type Method } from "../../src/requests/method";
import type { PriceRequest } from "../../src/requests/requests";
import type { Block, InputCell } from "../cells/values";
import { checkWork, LIMITS } from "../limits";
import { gridSize } from "../settings/method";
import { SCHEDULES } from "../settings/declared/named-option";
import type { OptionValue } from "../settings/table";
import type { Book } from "./book";
import type { Setup } from "./setup";
import { isLookback, type OptionType, readType } from "./type";

/** The solves that a function needs for one option. */
export type Solves = (type: OptionType, setup: Setup) => number;

/** The time of the default solver, in node-steps: for a plain option, and for each date on which it restarts. */
const AUTO_SOLVE = 5_000;
const AUTO_RESTART = 10_000;
/** Its work grows as the tolerance to the power −1/2, and it refines no further than this. */
const AUTO_FINEST = 100_000_000;
/** A point of a curve or a column of a table costs this part of a restart. */
const BREAK = 0.1;
/** A formula of this many characters doubles the cost of a node-step. */
const FORMULA_LENGTH = 200;

/** What a contract's layers multiply that time by. Their first grids cost as much as so many restarts. */
const LAYERS_COST: Partial<Record<OptionType["payoff"] | "window", number>> = {
  window: 2,
  autocall: 2,
  asian: 5,
  lookback: 40,
  "floating lookback": 40,
};
const LAYERS_START = 4;

const AMOUNT = /\b(payout|rebate|upper) ?= ?[\d.]+(?= ?(;|$))/gi;

const DEAREST: OptionType = {
  payoff: "vanilla",
  side: "put",
  exercise: "bermudan",
  barrier: { knock: "out", direction: "up" },
};
const LONGEST_EXPIRY = 100;
const DEAREST_FORMULA = 11;

/** The node-steps of one solve that restarts on so many dates. */
export function solveWork(method: Method, restarts: number): number {
  if (method.scheme === "auto") {
    const byDefault = AUTO_SOLVE + AUTO_RESTART * restarts;
    return Math.max(
      byDefault,
      Math.min(byDefault * Math.sqrt(DEFAULT_TOLERANCE / method.tolerance), AUTO_FINEST),
    );
  }
  const nodes = method.spacesteps ?? SCHEME_DEFAULTS.spacesteps;
  const picksSteps = method.scheme === "explicit" && method.timesteps === undefined;
  const stable = picksSteps ? Math.min(nodes ** 3 / 100, LIMITS.gridSize) : 0;
  return Math.max(gridSize(method), stable) + nodes * restarts;
}

function datesBefore(dates: OptionValue<"monitoring"> | undefined, expiry: number): number {
  if (dates === undefined || dates === "continuous" || dates === "expiry") return 0;
  return typeof dates === "string" ? SCHEDULES[dates] * expiry : countBelow(dates, expiry);
}

function breaksBefore(input: Curve | Volatility, expiry: number): number {
  return typeof input === "object" && "times" in input ? countBelow(input.times, expiry) : 0;
}

function contractDates(type: OptionType, { options }: Setup, expiry: number): number {
  const { payoff, exercise } = type;
  const count = (name: "monitoring" | "exercise" | "fixings", applies: boolean): number =>
    applies ? datesBefore(options.get(name), expiry) : 0;
  const observations = payoff === "autocall" ? options.get("observations") : undefined;
  return (
    count("monitoring", type.barrier !== null || isLookback(type) || payoff === "autocall") +
    count("exercise", exercise === "bermudan") +
    count("fixings", payoff === "asian") +
    (typeof observations === "object" ? observations.length : datesBefore(observations, expiry))
  );
}

/** The node-steps of one solve of a contract that may have layers. */
function layeredWork(method: Method, restarts: number, kind: OptionType["payoff"] | "window"): number {
  const cost = LAYERS_COST[kind];
  return cost && method.scheme === "auto"
    ? cost * solveWork(method, restarts + LAYERS_START)
    : solveWork(method, restarts);
}

/** The node-steps of one solve, from a request that has been read. */
export function requestWork({ terms, market, method }: PriceRequest): number {
  const lists = [
    market.dividends,
    typeof terms.exercise === "string" ? null : terms.exercise,
    terms.barrier?.monitoring,
    "monitoring" in terms ? terms.monitoring : null,
    "fixings" in terms ? terms.fixings : null,
    "observations" in terms ? terms.observations : null,
  ];
  const restarts = lists.reduce((sum, dates) => sum + (dates?.length ?? 0), 0);
  return layeredWork(method, restarts, !isPath(terms) && terms.barrier?.window ? "window" : terms.payoff);
}

function kindOf({ barrier, payoff }: OptionType, { options }: Setup): OptionType["payoff"] | "window" {
  return barrier && options.get("window") ? "window" : payoff;
}

export function hasLayers(type: OptionType, setup: Setup): boolean {
  return kindOf(type, setup) in LAYERS_COST;
}

function optionWork(book: Book, row: number, column: number, solves: Solves): number {
  const type = book.typeAt(row, column);
  if (type === null) return 0;
  const setup = book.setupAt(row, column);
  const { dated } = setup;
  const expiry = dated.expiry.at(row, column);
  const vol = dated.vol?.at(row, column) ?? 0;
  const unpaid = dated.dividends.findIndex(({ time }) => time > expiry);
  const breaks =
    breaksBefore(dated.rate.at(row, column), expiry) +
    breaksBefore(dated.yield.at(row, column), expiry) +
    breaksBefore(vol, expiry);
  const restarts =
    contractDates(type, setup, expiry) + (unpaid < 0 ? dated.dividends.length : unpaid) + BREAK * breaks;
  const weight = typeof vol === "object" && vol.kind === "formula" ? 1 + vol.text.length / FORMULA_LENGTH : 1;
  return solves(type, setup) * weight * layeredWork(setup.method, restarts, kindOf(type, setup));
}

/** A type that can't be read costs nothing. */
function namesLayers(cell: InputCell): boolean {
  try {
    return (readType(cell)?.payoff ?? "") in LAYERS_COST;
  } catch (error) {
    toFailure(error);
    return false;
  }
}

/** An upper bound that reads no option's own cells but its type. It clears nearly every book that has no layers. */
function mostWork({ shared, blocks, count }: Book, solves: Solves): number {
  if (shared === null || shared.options.sourceOf("window")) return Infinity;
  let previous: InputCell = null;
  for (const cells of blocks.type) {
    for (const cell of cells) if (cell !== previous && namesLayers((previous = cell))) return Infinity;
  }
  let points = 0;
  for (const block of [blocks.rate, blocks.yield, blocks.vol]) {
    if (block && block.length > 1 && block[0].length > 1) points += block.length + block[0].length;
  }
  const restarts =
    contractDates(DEAREST, shared, LONGEST_EXPIRY) + shared.dated.dividends.length + BREAK * points;
  return (
    count * solves(DEAREST, shared) * (blocks.vol ? DEAREST_FORMULA : 1) * solveWork(shared.method, restarts)
  );
}

/** Amounts differ from row to row and change no cost, so reading them here would only block the page. */
function costlyTerms(terms: Block): Block {
  return terms.map((cells) =>
    cells.map((cell) => (typeof cell === "string" ? cell.replace(AMOUNT, "$1=") : cell)),
  );
}

export function checkBookWork(given: Book, solves: Solves): void {
  if (mostWork(given, solves) <= LIMITS.work) return;
  const book = given.shared ? given : given.withTerms(costlyTerms(given.blocks.terms as Block));
  let work = 0;
  for (let row = 0; row < book.rows; row++) {
    for (let column = 0; column < book.columns; column++) {
      try {
        work += optionWork(book, row, column, solves);
      } catch (error) {
        // An option that is refused costs nothing, and gets its message later.
        toFailure(error);
      }
      checkWork(work);
    }
  }
}
