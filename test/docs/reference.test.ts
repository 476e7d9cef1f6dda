import { describe, expect, it } from "vitest";
import { NAMED_OPTIONS } from "../../functions/settings/table";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { examplesIn, readPage, tableRows } from "./markdown";

const KINDS = {
  word: [],
  number: ["a number"],
  level: ["a number"],
  count: ["a whole number"],
  date: ["a date"],
  time: ["a time"],
  times: ["a list of times"],
  text: ["text"],
  span: ["a start and an end"],
  levels: ["one level, or a list"],
};

describe("the reference", () => {
  it.each(WORKSHEET_FUNCTIONS)("has a page for $name, with a formula to paste", ({ name }) => {
    const page = `${name.toLowerCase()}.md`;
    expect(readPage("docs/functions/README.md")).toContain(`[${name}](${page})`);
    const formulas = examplesIn(readPage(`docs/functions/${page}`)).map(({ formula }) => formula);
    expect(formulas).toContainEqual(expect.stringContaining(`${name}(`));
  });

  it("lists each named option as it is declared", () => {
    const declared = NAMED_OPTIONS.map(
      ({ name, kind, values = [], functions, description, default: byDefault }) => [
        name,
        [...values, ...KINDS[kind]].join(", "),
        byDefault,
        functions ? `${description} For ${functions.join(" and ")}.` : description,
      ],
    );
    const listed = tableRows(readPage("docs/settings.md")).filter(([name]) => name !== "Name");
    expect(listed.sort()).toEqual(declared.sort());
  });
});
