/** Times the public functions on one thread, parsing included, and checks what they return. */
import type { Table } from "../functions/cells/values";
import { FDPRICE } from "../functions/node";
import { bookOf, nudged, numbersOf, worstError, type Case, type ErrorOf } from "./cases";
import { bestOf } from "./measure";

export interface Measured {
  /** In milliseconds, for one option. */
  readonly time: number;
  readonly error: number;
}

export interface Contract {
  readonly words: string;
  readonly barrier?: number;
  readonly terms?: string;
}

/** One call for each case. */
export async function oneByOne(
  cases: readonly Case[],
  contract: Contract,
  settings: string | null,
  errorOf: ErrorOf,
): Promise<Measured> {
  const types = cases.map(({ type }) => `${contract.words} ${type}`);
  const tables: Table[] = [];
  const time = await bestOf(async (call) => {
    for (let i = 0; i < cases.length; i++) {
      const { spot, strike, expiry, rate, vol } = cases[i];
      tables[i] = await FDPRICE(
        types[i],
        nudged(spot, call),
        strike,
        expiry,
        rate,
        vol,
        cases[i].yield,
        settings,
        contract.barrier,
        null,
        contract.terms,
      );
    }
  });
  return { time: time / cases.length, error: worstError(cases, tables.flatMap(numbersOf), errorOf) };
}

type Book = ReturnType<ReturnType<typeof bookOf>>;

/** One call for all the cases. */
export async function together(
  cases: readonly Case[],
  book: (call: number) => Book,
  calculate: (...columns: Book) => Promise<Table>,
  errorOf: ErrorOf,
): Promise<Measured> {
  let table: Table = [];
  const time = await bestOf(async (call) => (table = await calculate(...book(call))));
  return { time: time / cases.length, error: worstError(cases, numbersOf(table), errorOf) };
}
