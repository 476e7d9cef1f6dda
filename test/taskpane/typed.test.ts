import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { typedCell, typedDividends, typedList } from "../../taskpane/inputs/typed";
import { a1, parseArea, parsePlace, reference } from "../../taskpane/workbook/address";
import { entry } from "../../taskpane/workbook/write";

describe("what is typed in the pane", () => {
  it.each([
    [" 100 ", 100],
    ["1.1%", 0.011],
    ["−0.5 %", -0.005],
    ["650%", "650%"],
    ["6M", "6M"],
    ["1,250", "1,250"],
    ["1e999", "1e999"],
    ["=A1", "=A1"],
  ])("makes %j the cell %j", (text, cell) => expect(typedCell(text)).toBe(cell));

  it.each([
    ["0.9 to 1.2 by 0.1", [0.9, 1, 1.1, 1.2]],
    ["80,90,100", [80, 90, 100]],
    ["100 110 120", [100, 110, 120]],
    ["1M 3M", ["1M", "3M"]],
    ["1M, 0.5,", ["1M", 0.5]],
    ["20 Jun 2027; 1Y", ["20 Jun 2027", "1Y"]],
  ])("makes %j the list %j", (text, list) => expect(typedList(text, "strikes")).toEqual([list]));

  it("refuses a range that is unfinished, goes down or is too long, by name", () => {
    expect(() => typedList("80 to 120", "strikes")).toThrow(/^strikes .*three numbers/);
    expect(() => typedList("120 to 80 by 5", "strikes")).toThrow(/^strikes must go upwards/);
    expect(() => typedList("1 to 1e12 by 1", "strikes")).toThrow(/^strikes has more than 200/);
  });

  it("does not guess whether 80,90 is one strike or two", () => {
    expect(() => typedList("80,90", "strikes")).toThrow(/one number or two/);
  });

  it("reads dividends as cash, or with a percent sign as a share of the spot", () => {
    expect(typedDividends("3M 1.5; 9M 2")).toEqual([
      ["3M", 1.5],
      ["9M", 2],
    ]);
    expect(typedDividends("3M 1.5; 9M 2%")).toEqual([
      ["3M", 1.5, 0],
      ["9M", 0, 0.02],
    ]);
    expect(() => typedDividends("3M")).toThrow(/a time and an amount/);
  });
});

describe("what is written to a cell", () => {
  it.each(["=1+1", "+1", "-S", "@x", "3%", "1-2", "Mar 5", "TRUE", "#N/A", "'quoted", " =1"])(
    "keeps %j as text",
    (text) => expect(entry(text)).toBe(`'${text}`),
  );

  it("leaves plain words as they are", () => expect(entry("down-and-out call")).toBe("down-and-out call"));
});

describe("addresses", () => {
  it("reads whole columns and whole rows", () => {
    expect(parseArea("B:C")).toEqual({ row: 0, column: 1, height: 1_048_576, width: 2 });
    expect(parseArea("$2:$3")).toEqual({ row: 1, column: 0, height: 2, width: 16_384 });
  });

  it("quotes a sheet's name where Excel would misread it", () => {
    const on = (sheet) => reference({ sheet, ...parseArea("AA10") });
    expect(["Book", "Q1", "Bob's 1!"].map(on)).toEqual(["Book!$AA$10", "'Q1'!$AA$10", "'Bob''s 1!'!$AA$10"]);
  });

  it.each(["R2K", "C3PO", "RC1x", "r", "Z1S1", "XFD1", "true", "2026"])("quotes the sheet %s", (sheet) =>
    expect(reference({ sheet, ...parseArea("A1") })).toBe(`'${sheet}'!$A$1`),
  );

  it("reads back any place that it writes", () => {
    const size = fc.integer({ min: 1, max: 8000 });
    const places = fc.record({
      sheet: fc.string({ minLength: 1 }),
      row: size,
      column: size,
      height: size,
      width: size,
    });
    fc.assert(
      fc.property(places, (place) => void expect(parsePlace(reference(place))).toEqual(place)),
      { seed: 6 },
    );
    expect(a1({ row: 0, column: 16_383, height: 1, width: 1 })).toBe("XFD1");
  });
});
