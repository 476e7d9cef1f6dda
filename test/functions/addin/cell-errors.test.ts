import { afterEach, describe, expect, it, vi } from "vitest";
import { errorAt, forgetErrors, rememberErrors, withInnerCauses } from "../../../functions/addin/cell-errors";

const at = (row, message) => [{ row, column: 0, error: { code: "#VALUE!", message } as const }];

it("finds an error by its place in the spill, however the sheet's name is quoted", () => {
  rememberErrors("'My sheet'!B2", "FDPRICE", at(3, "bad vol"));
  expect(errorAt("My sheet!B2", 3, 0)).toEqual({ name: "FDPRICE", error: at(3, "bad vol")[0].error });
  expect(errorAt("My sheet!B2", 2, 0)).toBeUndefined();
  expect(errorAt("Other!B2", 3, 0)).toBeUndefined();
});

it("prefers the outer of nested calls, and forgets a call that starts again", () => {
  rememberErrors("Sheet1!A1", "LOCALVOL", at(0, "inner"));
  rememberErrors("Sheet1!A1", "FDPRICE", at(0, "outer"));
  expect(errorAt("Sheet1!A1", 0, 0).error.message).toBe("outer");
  expect(errorAt("Sheet1!A1", 0, 0, "LOCALVOL").error.message).toBe("inner");
  forgetErrors("Sheet1!A1", "FDPRICE");
  expect(errorAt("Sheet1!A1", 0, 0).error.message).toBe("inner");
  forgetErrors("Sheet1!A1", "LOCALVOL");
  expect(errorAt("Sheet1!A1", 0, 0)).toBeUndefined();
});

describe("an error that an outer call is given", () => {
  const bare = (code = "#VALUE!") => [[{ code }]];
  afterEach(() => void vi.useRealTimers());

  it("gets back the message of the inner call, alone or in its spill", () => {
    rememberErrors("Nested!A1", "LOCALVOL", at(0, "no quotes"));
    expect(withInnerCauses("Nested!A1", [[[1]], null, bare()])).toEqual([
      [[1]],
      null,
      [[at(0, "no quotes")[0].error]],
    ]);
    rememberErrors("Nested!A2", "IMPVOL", at(1, "too dear"));
    expect(withInnerCauses("Nested!A2", [[[0.2], ...bare()]])).toEqual([
      [[0.2], [at(1, "too dear")[0].error]],
    ]);
  });

  it("stays bare where it may have come from elsewhere", () => {
    vi.useFakeTimers();
    rememberErrors("Nested!A3", "LOCALVOL", at(0, "no quotes"));
    for (const args of [[bare("#N/A")], [bare(), bare()], [[...bare(), ...bare()]]]) {
      expect(withInnerCauses("Nested!A3", args)).toBe(args);
    }
    expect(withInnerCauses("Nested!A4", [bare()])).toEqual([bare()]);
    vi.advanceTimersByTime(60_000);
    expect(withInnerCauses("Nested!A3", [bare()])).toEqual([bare()]);
  });
});

it("keeps only the latest errors", () => {
  for (let row = 1; row <= 60_000; row++) rememberErrors(`Big!A${row}`, "FDPRICE", at(0, "bad"));
  expect(errorAt("Big!A1", 0, 0)).toBeUndefined();
  expect(errorAt("Big!A60000", 0, 0)).toBeDefined();
});
