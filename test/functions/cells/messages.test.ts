import { describe, expect, it } from "vitest";
import { readNumber } from "../../../functions/cells/number";
import { suggestion } from "../../../functions/cells/word";
import { readOptions } from "../../../functions/settings/read";

describe("a suggestion", () => {
  it.each([
    ["clal", "call"],
    ["amercan", "american"],
    ["tol", "tolerance"],
  ])("for %s is %s", (text, word) => {
    expect(suggestion(text, ["c", "call", "american", "tolerance"])).toBe(` Did you mean "${word}"?`);
  });

  it.each(["daycount", "currency", "x", "notional"])("is not made for the option %s", (name) => {
    expect(() => readOptions([[`${name}=1`]])).toThrow(/unknown option "\w+"\. The help/);
  });
});

describe("an error in an argument", () => {
  const failure = (cell, name) => {
    try {
      return readNumber(cell, name);
    } catch ({ message }) {
      return { code: "#VALUE!", message };
    }
  };

  it("keeps its first cause through any number of calls", () => {
    const inner = failure({ code: "#VALUE!", message: "chain has no header row." }, "quotes");
    expect(failure(inner, "vol").message).toBe("vol comes from a call that failed: chain has no header row.");
  });

  it("is named by its code where that is all there is", () => {
    expect(failure({ code: "#REF!" }, "vol").message).toContain("vol is the error #REF!");
  });
});
