import { ICommandService, Direction } from "@univerjs/core";
import { InsertRowByRangeCommand, SetWorksheetNameCommand } from "@univerjs/sheets";
import { ConditionalFormattingViewModel } from "@univerjs/sheets-conditional-formatting";
import { describe, expect, it, vi } from "vitest";
import { parseRange } from "../../playground/spreadsheet/addresses";
import { addColorScale, paintSpills } from "../../playground/spreadsheet/color-scales";
import { openSheet } from "./sheet";

describe("A1#", () => {
  it("is the whole spill, in arithmetic too, and follows it as it grows and shrinks", async () => {
    const { set, read } = openSheet();
    set({ A1: 2, B1: "=SEQUENCE(A1)", C1: "=2*B1#", D1: "=SUM(-$B$1#)" });
    expect(await read("C1:D3")).toEqual([
      [2, -3],
      [4, null],
      [null, null],
    ]);
    set({ A1: 3 });
    expect(await read("C1:D3")).toEqual([
      [2, -6],
      [4, null],
      [6, null],
    ]);
    set({ A1: 1 });
    expect(await read("C1:D3")).toEqual([
      [2, -1],
      [null, null],
      [null, null],
    ]);
  });

  it("is left alone in text and in a sheet's name", async () => {
    const { set, read } = openSheet([
      { name: "A", rows: [] },
      { name: "B1# it's", rows: [[{ formula: "={1,2}" }]] },
    ]);
    set({ A1: '="see A1# {1}"', A2: "=SUM('B1# it''s'!A1#)" });
    expect(await read("A1:A2")).toEqual([["see A1# {1}"], [3]]);
  });

  it("is #REF! for a cell with no formula or a blocked spill, until the spill is freed", async () => {
    const { set, read } = openSheet();
    set({ A1: 5, B1: "={1;2}", B2: "in the way", C1: "=SUM(A1#)", D1: "=SUM(B1#)" });
    expect(await read("B1:D1")).toMatchObject([[{ code: "#SPILL!" }, { code: "#REF!" }, { code: "#REF!" }]]);
    set({ B2: null });
    expect(await read("D1")).toEqual([[3]]);
  });

  it("works through a name, even one that is defined or changed after its use", async () => {
    const { spreadsheet, set, read } = openSheet();
    set({ A1: "={1;2}", B1: "={10;20;30}", C1: "=SUM(Numbers)" });
    expect(await read("C1")).toMatchObject([[{ code: "#NAME?" }]]);
    spreadsheet.defineName("Numbers", "=Sheet1!$A$1#");
    expect(await read("C1")).toEqual([[3]]);
    spreadsheet.defineName("Numbers", "=Sheet1!$B$1#");
    expect(await read("C1")).toEqual([[60]]);
    set({ B1: "={5;6}" });
    expect(await read("C1")).toEqual([[11]]);
  });

  it("moves with its cell, in formulas and in names", async () => {
    const { spreadsheet, sheet, set, read } = openSheet();
    set({ A2: "={1;2}", C1: "=2*SUM(A2#)", D1: "=SUM(Numbers)", E1: "=3*Sheet1!$A$2#" });
    spreadsheet.defineName("Numbers", "=Sheet1!$A$2#");
    await read("A1");
    const target = { unitId: spreadsheet.unitId, subUnitId: sheet.getSheetId() };
    const commands = spreadsheet.injector.get(ICommandService);
    await commands.executeCommand(InsertRowByRangeCommand.id, {
      ...target,
      range: parseRange("A2:Z2"),
      direction: Direction.UP,
    });
    await commands.executeCommand(SetWorksheetNameCommand.id, { ...target, name: "New name" });
    expect(await read("A2:A5")).toEqual([[null], [1], [2], [null]]);
    expect(await read("C1:E2")).toEqual([
      [6, 3, 3],
      [null, null, 6],
    ]);
    expect(spreadsheet.names()).toEqual({ Numbers: "='New name'!$A$3#" });
  });
});

describe("a chain of spills", () => {
  it("is fresh to its end, though each link reads only a spilled cell of the last", async () => {
    const { set, read } = openSheet();
    const columns = [..."BCDEFGH"];
    set({ A2: 0, ...Object.fromEntries(columns.map((at, i) => [`${at}1`, `={0;1}*(${"ABCDEFG"[i]}2+1)`])) });
    expect(await read("H2")).toEqual([[7]]);
    set({ A2: 100 });
    expect(await read("H2")).toEqual([[107]]);
    set({ B1: null });
    expect(await read("H2")).toEqual([[6]]);
  });

  it("leaves nothing behind where a spill shrinks", async () => {
    const { set, read } = openSheet();
    set({ A1: 4, B1: "={0;1}*A1", C1: "=SEQUENCE(B2+1)", D1: "=SEQUENCE(SUM(C2:C9))", E1: "=COUNT(D1:D99)" });
    expect(await read("E1")).toEqual([[2 + 3 + 4 + 5]]);
    set({ A1: 1 });
    expect(await read("C1:E3")).toEqual([
      [1, 1, 2],
      [2, 2, null],
      [null, null, null],
    ]);
  });

  it.each(["=A1+1", "=SEQUENCE(2,1,A2+1)"])(
    "is an error where %s in A1 reads itself",
    async (formula) => {
      const { set, read } = openSheet();
      set({ A1: formula });
      expect(await read("A1")).toEqual([
        [{ code: "#REF!", message: "The formula depends on its own result." }],
      ]);
    },
    60_000,
  );
});

describe("a spill", () => {
  it("makes the sheet grow to hold it", async () => {
    const { set, read } = openSheet();
    set({ A1: "=SEQUENCE(1500)", B1: "=SEQUENCE(1,60)", B2: "=SUM(A1:A9000)" });
    expect([await read("A1500"), await read("BI1"), await read("B2")]).toEqual([
      [[1500]],
      [[60]],
      [[750 * 1501]],
    ]);
  });

  it("is painted by a colour scale from its first cell to its last", async () => {
    const { spreadsheet, sheet, set, read } = openSheet();
    paintSpills(spreadsheet);
    addColorScale(spreadsheet, sheet, { range: parseRange("A1:A3"), low: "#000000", high: "#c8c8c8" });
    const viewModel = spreadsheet.injector.get(ConditionalFormattingViewModel);
    const colors = () =>
      [0, 1, 2].map(
        (row) => viewModel.getCellCfs(spreadsheet.unitId, sheet.getSheetId(), row, 0)?.[0].result,
      );
    for (const [formula, greys] of [
      ["={0;1;2}", [0, 100, 200]],
      ["={0;2;1}", [0, 200, 100]],
    ] as const) {
      set({ A1: formula });
      await read("A1");
      await vi.waitFor(
        () => expect(colors()).toEqual(greys.map((grey) => `rgb(${grey},${grey},${grey})`)),
        3000,
      );
    }
  });
});
