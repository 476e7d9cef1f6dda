/** The inputs that the benchmark prices, with their true values. */
import type { Argument, Table } from "../functions/cells/values";
import { referenceCases, type ReferenceCase } from "../test/support/reference";

export type Case = Pick<
  ReferenceCase,
  "type" | "spot" | "strike" | "expiry" | "rate" | "yield" | "vol" | "price"
>;

/** The three spots of one of BENCHOP's problems. */
export function benchop(problem: string): Case[] {
  return referenceCases("benchop").filter(({ id }) => id.startsWith(`benchop-${problem}-`));
}

/** A spot that no cache has seen, and that moves no price by as much as its tolerance. */
export function nudged(spot: number, call: number): number {
  return spot * (1 + (call % 1e5) * 2 ** -52);
}

type Columns = [
  type: Argument,
  spot: Argument,
  strike: Argument,
  expiry: Argument,
  rate: Argument,
  sixth: Argument,
  carried: Argument,
];

/** The arguments of one call for a whole book, as a function of a count that makes them new. */
export function bookOf(
  cases: readonly Case[],
  words: string,
  sixth: "vol" | "price" = "vol",
): (call: number) => Columns {
  const column = (key: keyof Case): (number | string)[][] => cases.map((one) => [one[key]]);
  const types = cases.map(({ type }) => [`${words} ${type}`]);
  const spots = cases.map(({ spot }) => [spot]);
  const columns: Columns = [
    types,
    spots,
    column("strike"),
    column("expiry"),
    column("rate"),
    column(sixth),
    column("yield"),
  ];
  return (call) => {
    for (let i = 0; i < cases.length; i++) spots[i][0] = nudged(cases[i].spot, call);
    return columns;
  };
}

/** Every cell of a result. An error cell ends the benchmark: a refusal must not be timed as an answer. */
export function numbersOf(table: Table): number[] {
  return table.flat().map((cell) => {
    if (typeof cell !== "number") throw new Error(`The benchmark got ${JSON.stringify(cell)} for a number.`);
    return cell;
  });
}

export type ErrorOf = (one: Case, result: number) => number;

export const relativeError: ErrorOf = ({ price }, result) => Math.abs(result / price - 1);
export const scaledError: ErrorOf = ({ price, spot, strike }, result) =>
  Math.abs(result - price) / Math.max(spot, strike);
export const volError: ErrorOf = ({ vol }, result) => Math.abs(result - Number(vol));

export function worstError(cases: readonly Case[], results: readonly number[], errorOf: ErrorOf): number {
  return cases.reduce((worst, one, i) => Math.max(worst, errorOf(one, results[i])), 0);
}
