import { describe, expect, it } from "vitest";
import { evaluate } from "../../cli/calc-spreadsheet";
import { isErrorCell } from "../../functions/cells/values";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { editCalls } from "../../taskpane/formulas/calls";
import { examplesIn, PAGES, printedNumber, readPage } from "./markdown";

/** The cell as it is printed if the two agree, and otherwise as it is. "…" agrees with anything. */
function asPrinted(cell, printed) {
  if (printed === "…" && cell !== undefined) return printed;
  if (isErrorCell(cell)) {
    const text = `${cell.code} ${cell.message}`;
    return printed.startsWith("#") && text.startsWith(printed.replace(/\s*…$/, "")) ? printed : text;
  }
  const number = printedNumber(printed);
  if (typeof cell === "number" && number && Math.abs(cell - number.value) <= number.unit) return printed;
  return cell === null ? "" : cell;
}

const pages = PAGES.map((path) => ({ path, examples: examplesIn(readPage(path)) }));

describe.each(pages.filter(({ examples }) => examples.length > 0))("$path", ({ examples }) => {
  it.each(examples)("prints the value of $formula", async ({ formula, printed }) => {
    const cells = await evaluate(formula);
    // A last row of dots stands for the rest of a long spill.
    const rows = printed.filter(
      (line) => !line.every((text) => text === "…" || text === "") || line[0] === "",
    );
    expect(
      rows.map((line, row) => line.map((text, column) => asPrinted(cells[row]?.[column], text))),
    ).toEqual(rows);
  });
});

it.each(PAGES)("%s leaves no required argument empty, which Excel does not promise to allow", (path) => {
  const empty = [];
  for (const [formula] of readPage(path).matchAll(/=[A-Z]+\((?:[^`\n]|\n {2,}(?![ =]))*/g)) {
    editCalls(formula, (called, args) => {
      const { parameters = [] } = WORKSHEET_FUNCTIONS.find(({ name }) => name === called) ?? {};
      if (parameters.some(({ optional }, i) => !optional && args[i]?.trim() === "")) empty.push(formula);
      return called;
    });
  }
  expect(empty).toEqual([]);
});

it("finds a value after an arrow, in a table under a fence, and beside a formula", () => {
  const page =
    "```excel\n=A(1,\n  2) → 3\n=B()\n```\n\n```excel\n=C()\n```\n\n| x |\n| - |\n| 4 |\n\nThen:\n\n| `=D()` | 5.0 |\n";
  expect(examplesIn(page)).toEqual([
    { formula: "=A(1, 2)", printed: [["3"]] },
    { formula: "=C()", printed: [["x"], ["4"]] },
    { formula: "=D()", printed: [["5.0"]] },
  ]);
});

it("allows a printed number one unit of its last digit, and no more", () => {
  expect([7.48519, 7.48521].map((cell) => asPrinted(cell, "7.4851"))).toEqual(["7.4851", 7.48521]);
  expect([0.15009, 0.15011].map((cell) => asPrinted(cell, "15.00%"))).toEqual(["15.00%", 0.15011]);
});
