import { LexerTreeBuilder } from "@univerjs/engine-formula";
import { describe, expect, it } from "vitest";
import { parseRange } from "../../playground/spreadsheet/addresses";
import { openSheet } from "./sheet";

const ROWS = [
  [1, 10],
  [2, 20],
  [3, 30],
];

describe("a formula gives what Excel gives", () => {
  // Each stands in row 2, where cutting a range down to the formula's own row would give a plausible number.
  it.each([
    ["=SUM(A1:A3+B1:B3)", [[66]]],
    ["=MAX(A1:A3+B1:B3)", [[33]]],
    ["=IF(TRUE,A1:A3,0)", [[1], [2], [3]]],
    ["=IF(A1>5,A1:A3,0)", [[0]]],
    ["=SUM(IF(A1:A3>1,B1:B3,0))", [[50]]],
    ["=SUMIFS(B1:B3,A1:A3,A1:A3+0)", [[10], [20], [30]]],
    [
      "=2*{1;2}*{1,3}",
      [
        [2, 6],
        [4, 12],
      ],
    ],
    ["=49/{49,7}", [[1, 7]]],
    ["={1,2,3}+{1,2}", [[2, 4, { code: "#N/A" }]]],
    ['={"exercise=0.25, 0.5";"a;b"}', [["exercise=0.25, 0.5"], ["a;b"]]],
    [
      "={-1.5,2E-3;5%,TRUE}",
      [
        [-1.5, 0.002],
        [0.05, true],
      ],
    ],
    ["={1,2;3}", [[{ code: "#VALUE!" }]]],
    ["=1+1E-13=1", [[false]]],
    ["=0.1+0.2=0.3", [[true]]],
    ["=2*Three", [[6]]],
    ['="""a"", "&Three&""&""""', [['"a", 3"']]],
    ['=IF(C1="",Three,"")', [[3]]],
    ['={"a""b",""}', [['a"b', ""]]],
    ["=ROUND(LINEST(B1:B3,A1:A3),9)", [[10, 0]]],
    ["=-2^2", [[4]]],
  ])("%s", async (formula, expected) => {
    const { spreadsheet, sheet, set, read } = openSheet([{ name: "Sheet1", rows: ROWS }]);
    spreadsheet.defineName("Three", "=1+2");
    set({ D2: formula });
    await read("D2");
    expect(spreadsheet.values(sheet, spreadsheet.spillAround(sheet, 1, 3) ?? parseRange("D2"))).toMatchObject(
      expected,
    );
  });
});

it.each([
  "=F(A1*{1,2}, 0, 3%, A1)",
  "=-{1,2}+A1#-{3;4}",
  '=F({"a, b";"c""d"}, A1, "x ""y"" {1}", "", -A1)',
  "='a {1} \"\"b'!A1&{1}",
])("fills %s down with nothing changed but its rows", (formula) => {
  const builder = openSheet().spreadsheet.injector.get(LexerTreeBuilder);
  expect(builder.moveFormulaRefOffset(formula, 0, 1)).toBe(formula.replaceAll("A1", "A2"));
});
