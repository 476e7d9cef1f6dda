import { describe, expect, it } from "vitest";
import { book, exact, pane, startOnEmptyWorkbook } from "../taskpane/setup";

startOnEmptyWorkbook();

const toggle = (name: string) => book.page.getByRole("button", { name }).click();

describe("the pane in its host", () => {
  it("reads nothing while it is closed, and catches up when it is opened", async () => {
    await book.set("K1", 90);
    await book.select("K1");
    await pane.fill({ Type: "call", Strike: "100", Expiry: "1Y" });
    await pane.press("Take spot from the selected cell");
    await expect.poll(() => pane.price()).toBeCloseTo(await exact("call", 90, 100, 1, 0.03, 0.2), 3);
    await toggle("Hide pane");
    expect(await book.pane.evaluate(() => innerWidth)).toBeGreaterThan(0);
    const runs = await book.pane.evaluateHandle(() => {
      const [counter, { run }] = [{ count: 0 }, Excel];
      Excel.run = ((...args: [never]) => (counter.count++, run(...args))) as typeof run;
      return counter;
    });
    await book.settled();
    // Readings that were already under way end, and only then are the runs counted.
    await book.page.waitForTimeout(1500);
    await runs.evaluate((counter) => (counter.count = 0));
    await book.set("K1", 95);
    await book.page.waitForTimeout(1000);
    expect(await runs.evaluate(({ count }) => count)).toBe(1);
    await toggle("Show pane");
    await expect.poll(() => pane.price()).toBeCloseTo(await exact("call", 95, 100, 1, 0.03, 0.2), 3);
    await pane.press(/^Stop taking spot/);
  });

  it("inserts a touch with no required argument left empty", async () => {
    await pane.fill({ Type: "up one-touch", Barrier: "120" });
    await book.select("B2");
    await pane.press("Insert");
    await pane.says("Inserted in");
    expect(await book.formulas("B10")).toEqual([["=FDGREEKS(C2,C3,0,C4,C5,C6,C7,FD_Settings,C8)"]]);
    expect(await book.value("B11")).toBeCloseTo(
      await exact("up one-touch", 100, 0, 1, 0.03, 0.2, 0, null, 120),
      3,
    );
  });

  it("lets one Undo take back that insert, with the settings that it made, where Excel can", async () => {
    const canUndo = await book.pane.evaluate(() =>
      Office.context.requirements.isSetSupported("ExcelApi", "1.20"),
    );
    await book.focusCell("A1");
    await book.page.keyboard.press("Control+z");
    await expect.poll(() => book.sheetNames()).toEqual(canUndo ? ["Sheet1"] : ["Sheet1", "Settings"]);
    expect(await book.values("B2:C2")).toEqual(canUndo ? [["", ""]] : [["type", "up one-touch"]]);
    expect(await book.value("K1")).toBe(95);
  });
});
