import { IUndoRedoService, IUniverInstanceService, RedoCommand, UndoCommand } from "@univerjs/core";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { inPlaceEngine } from "../../functions/engine/in-place";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { callFunction } from "../../functions/worksheet/call";
import { createExcel } from "../../playground/office/excel";
import { readQuirks } from "../../playground/office/quirks";
import { heldSettings } from "../../taskpane/settings/choices";
import { Form } from "../../taskpane/inputs/form";
import { readMarket } from "../../taskpane/stored/market";
import { ensureSettings, readSettings } from "../../taskpane/stored/settings";
import { readSavedVol } from "../../taskpane/stored/vol";
import { calculateSurface } from "../../taskpane/surface/preview";
import { calculateReading } from "../../taskpane/surface/reading";
import { readRecipe } from "../../taskpane/surface/recipe";
import { saveMarket } from "../../taskpane/surface/save";
import { parsePlace, reference } from "../../taskpane/workbook/address";
import { grownTable } from "../../taskpane/workbook/grown";
import { formula } from "../../taskpane/workbook/layout";
import { findName, readCells, readReference } from "../../taskpane/workbook/read";
import { asOneStep, betweenSteps } from "../../taskpane/workbook/session";
import { addSheet, defineName, replaceCells, writeLayout } from "../../taskpane/workbook/write";
import { openSheet } from "../playground/sheet";
import { chainRows, LARGE, SMALL } from "./chains";

vi.mock("../../functions/addin/namespace", () => ({ functionNamespace: () => "" }));

/** The pane's own reading and writing, over the playground's Office.js. */
function openExcel(list = "") {
  const opened = openSheet();
  const { spreadsheet } = opened;
  const quirks = readQuirks(list);
  vi.stubGlobal("Excel", createExcel({ spreadsheet, quirks, protectedSheets: new WeakSet(), Error }));
  vi.stubGlobal("Office", {
    context: { requirements: { isSetSupported: () => !quirks.has("excelapi-1.12") } },
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  spreadsheet.injector.get(IUniverInstanceService).focusUnit(spreadsheet.unitId);
  return opened;
}

describe("in a German Excel with R1C1 references", () => {
  it("finds a name's cells, its spill, or that it has none", async () => {
    const { spreadsheet, set, read } = openExcel("german");
    set({ B2: "={1,2;3,4}" });
    await read("B2");
    spreadsheet.defineName("FD_Vol", "=Sheet1!$B$2#");
    spreadsheet.defineName("Number", "=0.2");
    expect(await readSavedVol()).toEqual({ link: "Sheet1!$B$2#" });
    expect((await readReference("FD_Vol")).flat()).toEqual([1, 2, 3, 4]);
    expect([await findName("Number"), await findName("None")]).toEqual(["other", "missing"]);
  });

  it("makes FD_Settings again when its sheet was deleted", async () => {
    const { spreadsheet } = openExcel("german");
    spreadsheet.defineName("FD_Settings", "=#REF!$A$5:$B$26");
    expect(await ensureSettings()).toMatchObject({ sheet: "Settings", row: 4 });
  });

  it("reads errors by their English codes, and text that looks like one as text", async () => {
    const { set, read } = openExcel("german");
    set({ A1: "=NA()", B1: '=1+"a"', C1: "#NV" });
    await read("A1");
    expect(await readReference("Sheet1!A1:C1")).toEqual([[{ code: "#N/A" }, { code: "#VALUE!" }, "#NV"]]);
  });
});

it("writes and reads more than 5 MB, in pieces", async () => {
  openExcel();
  const rows = Array.from({ length: 150 }, (_, i) => [i, "é".repeat(20_000)]);
  await writeLayout("Sheet1", { patches: [{ at: "A1", rows }], styles: [] });
  expect((await readCells(parsePlace("Sheet1!A1:B150"))).values).toEqual(rows);
});

it("refers to a sheet that is named like a reference", async () => {
  const { read } = openExcel();
  await addSheet({
    name: "R2K",
    columnWidths: [],
    styles: [],
    patches: [{ at: "A1", rows: [[7]] }],
    names: { Seven: "A1" },
  });
  const rows = [[formula(reference(parsePlace("R2K!A1"))), formula("Seven")]];
  await writeLayout("Sheet1", { patches: [{ at: "A1", rows }], styles: [] });
  expect(await read("A1:B1")).toEqual([[7, 7]]);
});

describe("a command of the pane", () => {
  async function command() {
    await ensureSettings();
    await replaceCells(parsePlace("Sheet1!A1:B1"), {
      patches: [{ at: "A1", rows: [["new"]] }],
      styles: [{ range: "A1", bold: true }],
      colorScales: [{ range: "A1:B1", low: "#ffffff", high: "#000000" }],
    });
    await defineName("Kept", "Sheet1!$B$1");
  }

  it("is one step of Undo, with its sheets, cells and names", async () => {
    const { spreadsheet, set, read } = openExcel();
    set({ A1: "old", B1: "=1+1" });
    spreadsheet.defineName("Kept", "=Sheet1!$A$1");
    const state = async () => [
      await read("A1:B1"),
      spreadsheet.names(),
      spreadsheet.workbook.getSheets().length,
    ];
    const before = await state();
    await asOneStep(command);
    const after = await state();
    expect(after).toMatchObject([[["new", null]], { Kept: "=Sheet1!$B$1" }, 2]);
    spreadsheet.run(UndoCommand, {});
    expect(await state()).toEqual(before);
    spreadsheet.run(RedoCommand, {});
    expect(await state()).toEqual(after);
  });

  it("is never seen half done by a reading that it did not ask for", async () => {
    openExcel();
    let seen: Promise<unknown>;
    await asOneStep(async () => {
      await ensureSettings();
      seen = betweenSteps(() => readReference("Sheet1!A1"));
      await command();
    });
    expect(await seen!).toEqual([["new"]]);
  });

  it("still writes where Excel has no Undo for add-ins", async () => {
    const { spreadsheet, read } = openExcel("excelapi-1.12");
    await asOneStep(command);
    expect(await read("A1")).toEqual([["new"]]);
    expect(spreadsheet.injector.get(IUndoRedoService).pitchTopUndoElement()).toBeFalsy();
  });
});

describe("saving a market", () => {
  const call = (name, ...args) => callFunction(name, args, inPlaceEngine);

  function openWithFunctions() {
    const { spreadsheet } = openExcel();
    spreadsheet.functions.register(
      WORKSHEET_FUNCTIONS.map((declared) => ({ ...declared, call: (args) => call(declared.name, ...args) })),
    );
    const questions: string[] = [];
    async function save(made, texts = {}, agrees = true, rows?) {
      const typed = Object.entries({ source: "fit", quotesKind: "chain", ...texts }).map(([key, text]) => [
        key,
        { text },
      ]);
      const quotes = { text: "", file: { name: "chain.csv", rows: rows ?? (await chainRows(made)) } };
      const form = new Form({ ...Object.fromEntries(typed), quotes }, {}, await readSettings());
      const [{ results, fit }, reading] = [
        await calculateSurface(form, call),
        await calculateReading(form, call),
      ];
      await asOneStep(() =>
        saveMarket(
          { name: made.name, form, results, loose: fit.loose, reading },
          async ({ text }) => (questions.push(text), agrees),
        ),
      );
      await spreadsheet.calculation.settled();
      return readMarket();
    }
    return { spreadsheet, save, questions };
  }

  it("keeps the inputs that made it, and does not leave its dividends to the next", async () => {
    const { save } = openWithFunctions();
    const first = await save(LARGE, {
      quotesRate: "4.5%",
      quotesDividends: "3M 10; 9M 12",
      quotesTerms: "strike column=4",
    });
    expect(first).toMatchObject({ name: "large", date: "2026-01-30", spot: 6934, hasDividends: true });
    expect(await readReference("FD_Dividends")).toEqual([
      ["3M", 10],
      ["9M", 12],
    ]);
    expect(await readRecipe(first.anchor)).toMatchObject({
      quotesKind: { text: "chain" },
      quotesRate: { text: "4.5%" },
      quotesTerms: { text: "strike column=4" },
      quotesDividends: { link: "Market!$B$13:$C$14" },
    });
    expect(await save(SMALL)).toMatchObject({ name: "small", spot: 1290, hasDividends: false });
  });

  const held = async (name: string) => heldSettings(await readSettings())[name].text;

  it("sets the underlying for a future, and sets it back for the next market", async () => {
    const { save, questions } = openWithFunctions();
    const future = await save({ ...LARGE, yield: LARGE.rate }, { quotesTerms: "underlying=futures" });
    expect(future).toMatchObject({ underlying: "future", spot: expect.closeTo(6934, 1), lastExpiry: 1 });
    expect(await held("underlying")).toBe("future");
    const stock = await save(SMALL);
    expect(questions).toEqual([expect.stringContaining("underlying will change from future to spot,")]);
    expect([stock.underlying, stock.fault, await held("underlying")]).toEqual(["spot", undefined, ""]);
  });

  it("does not date undated quotes by the last market, and marks that one's sheet", async () => {
    const { save, questions } = openWithFunctions();
    await save(LARGE);
    const vols = [["expiry", "strike", "vol"], ...[90, 100, 110].map((strike) => [1, strike, 0.2])];
    await save(SMALL, { quotesKind: "vols", quotesSpot: "100", quotesRate: "3%" }, true, vols);
    expect(questions).toEqual([expect.stringContaining("the valuation date, 2026-01-30, will be cleared.")]);
    expect(await held("today")).toBe("");
    expect([await readReference("Market!A1"), await readReference("'Market 2'!A1")].flat(2)).toEqual([
      "A replaced market",
      "Market",
    ]);
  });

  it("asks before it saves a fit that can't meet its quotes", async () => {
    const { save, questions } = openWithFunctions();
    // The second expiry has less total variance than the first, which no model can give.
    const vols = [90, 100, 110].flatMap((strike) => [
      [0.5, strike, 0.4],
      [1, strike, 0.2],
    ]);
    const texts = { quotesKind: "vols", quotesSpot: "100", quotesRate: "3%" };
    expect(await save(SMALL, texts, false, [["expiry", "strike", "vol"], ...vols])).toBeNull();
    expect(questions).toEqual([expect.stringMatching(/^The fit is poor at .*1Y/)]);
  });

  it("takes no rate of an FX table for 0", async () => {
    const table = [
      ["", "ATM", "25D RR", "25D BF"],
      ["1Y", 8, -0.5, 0.2],
    ];
    const texts = {
      quotesKind: "fx",
      quotesSpot: "1.2",
      quotesRate: "3%",
      fxDelta: "spot",
      fxButterfly: "smile",
    };
    const { save } = openWithFunctions();
    await expect(save(SMALL, texts, true, table)).rejects.toThrow("Fill in “Foreign rate”.");
    expect(await save(SMALL, { ...texts, quotesYield: "0" }, true, table)).toMatchObject({ spot: 1.2 });
  });

  it("changes nothing if the user declines, and is taken back whole by one Undo", async () => {
    const { spreadsheet, save } = openWithFunctions();
    await save(LARGE);
    const state = async () => [
      await readMarket(),
      await readReference("FD_Settings"),
      spreadsheet.workbook.getSheets().length,
    ];
    const before = await state();
    await save(SMALL, {}, false);
    expect(await state()).toEqual(before);
    expect((await save(SMALL)).name).toBe("small");
    spreadsheet.run(UndoCommand, {});
    await spreadsheet.calculation.settled();
    expect(await state()).toEqual(before);
  });
});

describe("a table that the pane refers to by its address", () => {
  const LEGS = [
    ["quantity", "type", "strike", "expiry"],
    [1, "call", 100, "1Y"],
    [-1, "call", 110, "1Y"],
    [2, "put", 90, "6M"],
  ];
  async function grown(rows, link: string) {
    openExcel();
    await writeLayout("Sheet1", { patches: [{ at: "B2", rows }], styles: [] });
    const place = await grownTable(link);
    return place && reference(place);
  }

  it("is found to go on, as far as the next gap", async () => {
    expect(await grown([...LEGS, [], LEGS[1]], "Sheet1!$B$2:$E$3")).toBe("Sheet1!$B$2:$E$5");
  });

  it.each([[[]], [["total", null, 5]], [["as", "of", "last", "night"]]])("ends at %j", async (row) => {
    expect(await grown([...LEGS, row], "Sheet1!$B$2:$E$5")).toBeNull();
  });
});
