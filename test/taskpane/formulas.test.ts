import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { call, callText, editCalls } from "../../taskpane/formulas/calls";
import { withSettings } from "../../taskpane/formulas/with-settings";

describe("linking a formula to FD_Settings", () => {
  it.each([
    ['=FDPRICE("put",100,105,"6M",3%,20%)', '=FDPRICE("put",100,105,"6M",3%,20%,,FD_Settings)'],
    ["=fdprice(A1,A2,A3,A4,A5,A6,A7, ,A9)", "=fdprice(A1,A2,A3,A4,A5,A6,A7,FD_Settings,A9)"],
    ['=FDGREEK("delta",A1,A2,A3,A4,A5,A6)', '=FDGREEK("delta",A1,A2,A3,A4,A5,A6,,FD_Settings)'],
    [
      `=2*FDPRICE("a,b)""",'x,(y'!A1,{1,2;3,4},T[[#All],[a,b]],(1+2),MAX(1,2))`,
      `=2*FDPRICE("a,b)""",'x,(y'!A1,{1,2;3,4},T[[#All],[a,b]],(1+2),MAX(1,2),,FD_Settings)`,
    ],
    [
      "=FDPRICE(A1,A2,A3,A4,A5,LOCALVOL(B1:D9,A2,A5))",
      "=FDPRICE(A1,A2,A3,A4,A5,LOCALVOL(B1:D9,A2,A5,,FD_Settings),,FD_Settings)",
    ],
  ])("puts the name in the settings of %s", (before, after) => {
    expect(withSettings(before).formula).toBe(after);
    expect(withSettings(after).formula).toBe(after);
  });

  it("moves settings typed as text to terms, where they still win", () => {
    expect(withSettings('=FDPRICE(A1,A2,A3,A4,A5,A6,0,"rebate=1",90)').formula).toBe(
      '=FDPRICE(A1,A2,A3,A4,A5,A6,0,FD_Settings,90,,"rebate=1")',
    );
  });

  it.each([
    "=FDPRICE(A1,A2,A3,A4,A5,A6,0,C1:D4)",
    '=FDPRICE(A1,A2,A3,A4,A5,A6,0,"scheme=cn",90,,"rebate=1")',
  ])("never drops the settings of %s", (formula) =>
    expect(withSettings(formula)).toEqual({ formula, calls: 1, kept: 1 }),
  );

  it("sees no call in text, or in another function's name", () => {
    expect(withSettings('="FDPRICE(1)"&MYFDPRICE(1)&OTHER.FDPRICE(1)').calls).toBe(0);
  });
});

it("writes 0 for a required argument that is empty, and leaves an optional one empty", () => {
  expect(call("FDPRICE", ["A1", "A2", "", "A4", "A5", "A6", "", "", "A9", ""])).toBe(
    "FDPRICE(A1,A2,0,A4,A5,A6,,,A9)",
  );
});

it("rebuilds any formula unchanged when no call is edited", () => {
  const formulas = fc.string({ unit: fc.constantFrom(...`AB1(),"'{}[]! \n`), maxLength: 40 });
  fc.assert(
    fc.property(formulas, (text) => editCalls(text, callText) === text),
    { seed: 6, numRuns: 2000 },
  );
});
