import { describe, expect, it, vi } from "vitest";
import { CustomFunctionsHost } from "../../playground/office/custom-functions";
import { createExcel } from "../../playground/office/excel";
import { readQuirks } from "../../playground/office/quirks";
import { openSheet } from "./sheet";

function openExcel() {
  const opened = openSheet();
  const isEditing = vi.spyOn(opened.spreadsheet, "isEditing");
  const { run } = createExcel({
    spreadsheet: opened.spreadsheet,
    quirks: new Set(),
    protectedSheets: new WeakSet(),
    Error,
  });
  const onRange = <T>(address: string, work: (range: Excel.Range, context: Excel.RequestContext) => T) =>
    run(async (context) => work(context.workbook.worksheets.getItem("Sheet1").getRange(address), context));
  return { ...opened, run, onRange, isEditing };
}

const failing = (code: string) => expect.objectContaining({ code });

describe("the playground's Excel.run", () => {
  it("gives a property only once it is both loaded and synced", async () => {
    const { set, onRange } = openExcel();
    set({ A1: 5 });
    await onRange("A1", async (range, context) => {
      await context.sync();
      expect(() => range.values).toThrow(failing("PropertyNotLoaded"));
      range.load("values");
      const used = range.getUsedRangeOrNullObject(true);
      expect(() => range.values).toThrow(failing("PropertyNotLoaded"));
      expect(() => used.isNullObject).toThrow(failing("PropertyNotLoaded"));
      await context.sync();
      expect([range.values, used.isNullObject]).toEqual([[[5]], false]);
      expect(() => range.address).toThrow(failing("PropertyNotLoaded"));
    });
  });

  it("writes nothing before the sync, which also ends every run", async () => {
    const { peek, onRange } = openExcel();
    await onRange("A1", (range) => {
      range.formulas = [[1]];
      expect(peek("A1")).toEqual([[null]]);
    });
    expect(peek("A1")).toEqual([[1]]);
  });

  it.each([[[[1]]], [[[1, 2], [3]]], [[1, 2]]])("refuses %j for two rows of two", async (rows) => {
    const { onRange } = openExcel();
    await expect(onRange("A1:B2", (range) => (range.formulas = rows as never))).rejects.toEqual(
      failing("InvalidArgument"),
    );
    await expect(onRange("A1:B2", (range) => (range.numberFormat = rows as never))).rejects.toEqual(
      failing("InvalidArgument"),
    );
  });

  it("refuses a member that it does not have", async () => {
    const { onRange } = openExcel();
    await expect(onRange("A1", (range) => (range.format.font.name = "Arial"))).rejects.toThrow(TypeError);
    await expect(onRange("A1", (range) => (range.rowHidden = true))).rejects.toThrow(TypeError);
    await expect(onRange("A1", (range) => range.load("text"))).rejects.toEqual(failing("InvalidArgument"));
  });

  it("reads written text as if it were typed, unless an apostrophe leads it", async () => {
    const { read, onRange } = openExcel();
    await onRange(
      "A1:G1",
      (range) => (range.values = [["=1+1", "-1-1", "20%", "'=1+1", "'007", "'#N/A", "6M"]]),
    );
    expect(await read("A1:G1")).toEqual([[2, -2, 0.2, "=1+1", "007", "#N/A", "6M"]]);
  });

  it("shows a spill's values, types and extent, and a formula in its first cell only", async () => {
    const { set, read, onRange } = openExcel();
    set({ B2: "=1/{2,0}" });
    await read("B2");
    await onRange("B2:D2", async (range, context) => {
      const sheet = context.workbook.worksheets.getItem("sheet1");
      const found = [
        sheet.getRange("C:Z").getUsedRangeOrNullObject(true),
        sheet.getRange("C2").getSpillParentOrNullObject(),
        sheet.getRange("B2").getSpillingToRangeOrNullObject(),
      ].map((each) => each.load("address"));
      range.load("values,valueTypes,formulas");
      await context.sync();
      expect(found.map(({ address }) => address)).toEqual(["Sheet1!C2", "Sheet1!B2", "Sheet1!B2:C2"]);
      expect(range.values).toEqual([[0.5, "#DIV/0!", ""]]);
      expect(range.valueTypes).toEqual([["Double", "Error", "Empty"]]);
      expect(range.formulas).toEqual([["=1/{2,0}", "", ""]]);
    });
  });

  it("adds a sheet without showing it", async () => {
    const { spreadsheet, run } = openExcel();
    await run(async ({ workbook }) => workbook.worksheets.add("New"));
    expect([spreadsheet.sheetNamed("New") !== null, spreadsheet.workbook.getActiveSheet().getName()]).toEqual(
      [true, "Sheet1"],
    );
  });

  it("fails with Excel's codes", async () => {
    const { run, onRange, isEditing } = openExcel();
    const inWorkbook = (work: (workbook: Excel.Workbook) => unknown) =>
      run(async ({ workbook }) => work(workbook));
    await expect(inWorkbook(({ worksheets }) => worksheets.getItem("None"))).rejects.toEqual(
      failing("ItemNotFound"),
    );
    await expect(inWorkbook(({ worksheets }) => worksheets.add("SHEET1"))).rejects.toEqual(
      failing("ItemAlreadyExists"),
    );
    await expect(inWorkbook(({ worksheets }) => worksheets.add("a/b"))).rejects.toEqual(
      failing("InvalidArgument"),
    );
    await expect(onRange("A0", () => {})).rejects.toEqual(failing("InvalidArgument"));
    await inWorkbook(({ worksheets }) => worksheets.getItem("Sheet1").protection.protect());
    await expect(onRange("A1", (range) => range.clear())).rejects.toEqual(failing("AccessDenied"));
    isEditing.mockReturnValue(true);
    await expect(onRange("A1", () => {})).rejects.toEqual(failing("InvalidOperationInCellEditMode"));
  });

  it("refuses a request or a response of over 5 MB", async () => {
    const { onRange } = openExcel();
    const rows = Array(100).fill(["x".repeat(30_000)]);
    await expect(onRange("A1:A200", (range) => (range.values = [...rows, ...rows]))).rejects.toEqual(
      failing("RequestPayloadSizeLimitExceeded"),
    );
    await onRange("A1:A100", (range) => (range.values = rows));
    await expect(onRange("A1:A100", (range) => range.load("values,formulas"))).rejects.toEqual(
      failing("ResponsePayloadSizeLimitExceeded"),
    );
  });

  it("refuses a formula that leaves the quotes off a sheet named like a reference", async () => {
    const { onRange } = openExcel();
    await expect(onRange("A1", (range) => (range.formulas = [["=R2K!A1"]]))).rejects.toEqual(
      failing("InvalidArgument"),
    );
  });

  it("tells of a new selection, an edit and a calculation", async () => {
    const { run, set, onRange } = openExcel();
    const [selected, changed, calculated] = [0, 1, 2].map(() => vi.fn(async () => {}));
    await run(async ({ workbook }) => {
      workbook.onSelectionChanged.add(selected);
      workbook.worksheets.onChanged.add(changed);
      workbook.worksheets.onCalculated.add(calculated);
    });
    set({ A1: "=1+1" });
    await onRange("B:C", (range) => range.select());
    await vi.waitFor(
      () => [selected, changed, calculated].forEach((handler) => expect(handler).toHaveBeenCalled()),
      20_000,
    );
    await run(async (context) => {
      const range = context.workbook.getSelectedRange().load("address");
      await context.sync();
      expect(range.address).toBe("Sheet1!B:C");
    });
  });
});

describe("the playground's CustomFunctions", () => {
  async function resultOf(
    implementation: (api: CustomFunctionsHost["api"], ...args: unknown[]) => unknown,
    range = "A1",
    { formula = "=F(1/0)", quirks = "" } = {},
  ) {
    const { spreadsheet, set, read } = openSheet();
    const entry = {
      id: "F",
      name: "F",
      description: "",
      parameters: [
        { name: "a", description: "" },
        { name: "b", description: "", optional: true },
      ],
      options: { requiresAddress: true },
    };
    const host = new CustomFunctionsHost(
      spreadsheet,
      { allowErrorForDataTypeAny: true, functions: [entry] },
      Promise.resolve(),
      readQuirks(quirks),
    );
    host.api.associate("F", (...args) => implementation(host.api, ...args));
    spreadsheet.functions.register(host.functions());
    set({ A1: formula });
    return read(range);
  }

  it("shows null, NaN and Infinity as 0, as Excel does", async () => {
    expect(await resultOf(() => [[null, NaN, Infinity]], "A1:C1")).toEqual([[0, 0, 0]]);
  });

  it("keeps the message of a CustomFunctions.Error, and loses that of a plain Error", async () => {
    const own = await resultOf((api) => Promise.reject(new api.Error("#N/A", "Kept.")));
    expect(own).toEqual([[{ code: "#N/A", message: "Kept." }]]);
    const plain = await resultOf(() => Promise.reject(new Error("Lost.")));
    expect(plain).toEqual([[{ code: "#VALUE!", message: expect.not.stringContaining("Lost") }]]);
  });

  it.each([[5], [[]], [[[1], [2, 3]]], [[new Float64Array(1)]]])("refuses the result %j", async (result) => {
    expect(await resultOf(() => result)).toMatchObject([[{ code: "#VALUE!" }]]);
  });

  it.each([
    ["", "[[null],[null]]"],
    ["blanks-as-0", "[[0],[0]]"],
  ])("with the quirks %j passes blanks as %s", async (quirks, sent) => {
    expect(
      await resultOf((_, rows) => [[JSON.stringify(rows)]], "A1", { formula: "=F(B1:B2)", quirks }),
    ).toEqual([[sent]]);
  });

  it("refuses an empty required argument only when it is asked to", async () => {
    const under = (quirks: string) => resultOf(() => [[1]], "A1", { formula: "=F(,1)", quirks });
    expect(await under("")).toEqual([[1]]);
    expect(await under("all")).toMatchObject([
      [{ message: expect.stringContaining("a is a required argument") }],
    ]);
  });

  it("passes error cells and the caller's address", async () => {
    const described = await resultOf((_, rows, _b, invocation) => [[JSON.stringify([rows, invocation])]]);
    expect(JSON.parse(String(described))).toMatchObject([[[{ code: "#DIV/0!" }]], { address: "Sheet1!A1" }]);
  });
});
