/** Estimates the work of a book in node-steps, so that a call that would run for many minutes is refused at once. */
import { toFailure } from "../../src/failure";
import type { Curve } from "../../src/market/curve";
import type { Volatility } from "../../src/market/volatility";
import { countBelow } from "../../src/math/search";
import { SCHEME_DEFAULTS } from "../../src/requests/scheme-options";
import { DEFAULT_TOLERANCE, type Method } from "../../src/requests/method";
import type { Block } from "../cells/values";
import { checkWork, LIMITS } from "../limits";
import { gridSize } from "../settings/method";
import { SCHEDULES } from "../settings/declared/named-option";
import type { Book } from "./book";
import type { ContractOptions } from "./contract";
import type { Setup } from "./setup";
import type { OptionType } from "./type";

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

function datesBefore(dates: ContractOptions["monitoring" | "exercise"], expiry: number): number {
  if (dates === undefined || dates === "continuous") return 0;
  return typeof dates === "string" ? SCHEDULES[dates] * expiry : countBelow(dates, expiry);
}

function breaksBefore(input: Curve | Volatility, expiry: number): number {
  return typeof input === "object" && "times" in input ? countBelow(input.times, expiry) : 0;
}

function contractDates(type: OptionType, { contract }: Setup, expiry: number): number {
  const monitoring = type.barrier ? datesBefore(contract.monitoring, expiry) : 0;
  return monitoring + (type.exercise === "bermudan" ? datesBefore(contract.exercise, expiry) : 0);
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
  return solves(type, setup) * weight * solveWork(setup.method, restarts);
}

/** An upper bound that reads no option's own cells. It clears nearly every book. */
function mostWork({ shared, blocks, count }: Book, solves: Solves): number {
  if (shared === null) return Infinity;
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
