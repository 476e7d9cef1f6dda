import { expect, it } from "vitest";
import { errorAt, forgetErrors, rememberErrors } from "../../../functions/addin/cell-errors";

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
  forgetErrors("Sheet1!A1", "FDPRICE");
  expect(errorAt("Sheet1!A1", 0, 0).error.message).toBe("inner");
  forgetErrors("Sheet1!A1", "LOCALVOL");
  expect(errorAt("Sheet1!A1", 0, 0)).toBeUndefined();
});

it("keeps only the latest errors", () => {
  for (let row = 1; row <= 60_000; row++) rememberErrors(`Big!A${row}`, "FDPRICE", at(0, "bad"));
  expect(errorAt("Big!A1", 0, 0)).toBeUndefined();
  expect(errorAt("Big!A60000", 0, 0)).toBeDefined();
});
