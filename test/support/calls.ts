/** Ways to look at a worksheet call: its one value, its refusal, or what it would ask the engine. */
import { expect } from "vitest";
import { callFunction } from "../../functions/worksheet/call";
import { isErrorCell } from "../../functions/cells/values";
import { toFailure } from "../../src/failure";

export const BLANKS = [0, null, ""];
export const DIV0 = { code: "#DIV/0!" };
/** The serial number of 15 January 2027. */
export const TODAY = 46402;

export const column = (...cells) => cells.map((cell) => [cell]);
export const row = (...cells) => [cells];

export async function valueOf(call) {
  const table = await call;
  expect(table).toEqual([[expect.any(Number)]]);
  return table[0][0];
}

/** "#VALUE! message", whether the call failed as a whole or in a cell. */
export async function refusalOf(call) {
  const error = await call.then(
    (table) => table.flat().find(isErrorCell),
    (rejection) => rejection,
  );
  return error ? `${error.code} ${error.message}` : "no refusal";
}

/** An engine that reads every input and solves none. Each element fails with its own number. */
export function recordingEngine() {
  const inputs = [];
  const record = (input) =>
    input === null ? null : { failure: "no-answer", message: `${inputs.push(input)}` };
  const engine = {
    async map(kind, count, inputAt) {
      return Array.from({ length: count }, (_, index) => {
        try {
          return record(inputAt(index));
        } catch (error) {
          return toFailure(error);
        }
      });
    },
  };
  return { engine, inputs };
}

/** The requests that FDPRICE reads from its arguments, in reading order. */
export async function requestsOf(...args) {
  const { engine, inputs } = recordingEngine();
  const table = await callFunction("FDPRICE", args, engine);
  expect(table.flat().filter((cell) => cell.code === "#VALUE!")).toEqual([]);
  return inputs;
}

const PLAIN = { type: "call", spot: 100, strike: 100, expiry: 1, rate: 0.03, vol: 0.2 };

/** The `…option` arguments of a plain call, with some replaced by name. */
export function option(changes = {}) {
  const all = { ...PLAIN, yield: null, settings: null, barrier: null, dividends: null, terms: null };
  return Object.values({ ...all, ...changes });
}

export async function requestOf(changes) {
  return (await requestsOf(...option(changes)))[0];
}
