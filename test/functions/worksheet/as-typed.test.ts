/** Every argument of every function, as people type it. */
import { describe, expect, it } from "vitest";
import { isErrorCell } from "../../../functions/cells/values";
import * as functions from "../../../functions/node";
import { transpose } from "../../../functions/tables/block";
import { showDate } from "../../../functions/cells/date";
import { WORKSHEET_FUNCTIONS } from "../../../functions/worksheet";
import { BLANKS, DIV0 } from "../../support/calls";
import { SAMPLES } from "../../support/samples";

const toBlock = (argument) => (Array.isArray(argument) ? argument : [[argument]]);
const eachCell = (change) => (argument) => toBlock(argument).map((cells) => cells.map(change));
const eachText = (change) => eachCell((cell) => (typeof cell === "string" ? change(cell) : cell));
const eachNumber = (change) => eachCell((cell) => (typeof cell === "number" ? change(cell) : cell));
const isTable = (argument) => Array.isArray(argument) && argument.length > 1 && argument[0].length > 1;

/** None of these changes what an argument means. */
const RETYPINGS = {
  spaces: eachText((text) => `  ${text.replaceAll(" ", "  ")}\t`),
  "non-breaking spaces": eachCell((cell) => `\u00a0${String(cell).replaceAll(" ", "\u00a0")}\u202f`),
  capitals: eachText((text) => text.toUpperCase()),
  "lower case": eachText((text) => text.toLowerCase()),
  "numbers as text": eachNumber(String),
  "decimal commas": eachNumber((value) => String(value).replace(".", ",")),
  "dates as text": eachNumber((value) => (value > 40_000 ? showDate(value) : value)),
  "a Unicode minus": eachCell((cell) =>
    String(cell).includes("-") ? String(cell).replace("-", "\u2212") : cell,
  ),
  ...Object.fromEntries(
    BLANKS.map((blank) => [
      `a last row of ${JSON.stringify(blank)}`,
      (argument) => (isTable(argument) ? [...argument, argument[0].map(() => blank)] : argument),
    ]),
  ),
};

/** The words by which a message may name an argument: a named option goes by its own name. */
const ALSO_KNOWN_AS = {
  settings: "today|tolerance|delta",
  terms: "today|style|rebate|scheme",
  strikes: "strike",
  expiries: "expiry",
  times: "time",
};

function withCell(argument, row, column, cell) {
  const block = toBlock(argument);
  return block.with(row, block[row].with(column, cell));
}

/** A report echoes each column's heading and place as they were typed, and gives a refusal as a row. */
function findingsOf(report) {
  const refusal = report.find(([item]) => item === "refusal");
  return refusal
    ? [[{ code: "#VALUE!", message: refusal[1] }]]
    : report.filter(([item]) => !item.endsWith(" column"));
}

describe.each(WORKSHEET_FUNCTIONS)("$name", ({ name, parameters }) => {
  const args = SAMPLES[name];
  const call = (changed) => functions[name](...changed).then(name === "CHAINREPORT" ? findingsOf : null);
  const run = (changed) => call(changed).catch(({ code, message }) => [[{ code, message }]]);
  const given = parameters
    .map((parameter, index) => ({ ...parameter, index }))
    .filter(({ index }) => args[index] !== null);

  function expectCleanOrNamed(result, clean, parameter) {
    const errors = result.flat().filter(isErrorCell);
    if (errors.length === 0) expect(result, parameter).toEqual(clean);
    const names = new RegExp(
      ALSO_KNOWN_AS[parameter] ? `${parameter}|${ALSO_KNOWN_AS[parameter]}` : parameter,
      "i",
    );
    for (const { message } of errors) expect(message).toMatch(names);
  }

  it("gives the clean answer however an argument is typed", async () => {
    const clean = await call(args);
    expect(clean.flat().filter(isErrorCell)).toEqual([]);
    for (const { name: parameter, index } of given) {
      for (const [retyping, change] of Object.entries(RETYPINGS)) {
        const result = await run(args.with(index, change(args[index])));
        // A strategy's label echoes the type as it was written.
        const values = (table) =>
          table.map((cells) => cells.slice(name === "FDSTRATEGY" && cells.length > 1 ? 1 : 0));
        expect(values(result), `${parameter} with ${retyping}`).toEqual(values(clean));
      }
    }
  });

  it("reads a table laid the other way, or without its header, or names it", async () => {
    const clean = await run(args);
    for (const { name: parameter, index } of given.filter(({ index }) => isTable(args[index]))) {
      const table = args[index];
      const turned = parameter === "vol" ? withCell(transpose(table), 0, 0, "local T\\K") : transpose(table);
      expectCleanOrNamed(await run(args.with(index, turned)), clean, parameter);
      const hasHeader = table[0].every((cell) => typeof cell === "string");
      if (hasHeader) expectCleanOrNamed(await run(args.with(index, table.slice(1))), clean, parameter);
    }
  });

  it("names the argument that holds an error cell", async () => {
    const clean = await run(args);
    for (const { name: parameter, index } of given) {
      const block = toBlock(args[index]);
      for (const [row, column] of [
        [0, 0],
        [block.length - 1, 0],
        [block.length - 1, block[0].length - 1],
      ]) {
        expectCleanOrNamed(await run(args.with(index, withCell(block, row, column, DIV0))), clean, parameter);
      }
    }
  });

  it("takes a blank optional argument as left out, whichever way the blank arrives", async () => {
    for (const [index, { name: parameter, optional }] of parameters.entries()) {
      if (!optional) continue;
      const leftOut = await run(args.with(index, null));
      // 0 is a value for a rate, a yield and a move.
      for (const blank of /rate|yield|Moves/.test(parameter) ? [null, ""] : BLANKS) {
        expect(await run(args.with(index, [[blank]])), `${parameter} as ${JSON.stringify(blank)}`).toEqual(
          leftOut,
        );
      }
    }
  });

  it("gives no number for a blank required argument, except where 0 is a value", async () => {
    for (const { name: parameter, index, optional } of given) {
      for (const blank of optional ? [] : BLANKS) {
        if (/^(rate|yield)$/.test(parameter) || (blank === 0 && /expir|times/.test(parameter))) continue;
        const result = await run(args.with(index, [[blank]]));
        expect(
          result.flat().filter((cell) => typeof cell === "number"),
          `${parameter} as ${JSON.stringify(blank)}`,
        ).toEqual([]);
        expectCleanOrNamed(result, result, parameter);
      }
    }
  });
});
