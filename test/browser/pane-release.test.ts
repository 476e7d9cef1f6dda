import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { book, pane, startOnEmptyWorkbook } from "../taskpane/setup";

// The first release's pane wrote this workbook: its settings, a fit saved as FD_Vol, and three inserted blocks.
startOnEmptyWorkbook({ saved: readFileSync("test/fixtures/saved-by-release-1.json", "utf8"), quirks: "" });

/** What that release showed: the price, delta and vega/1% under each block. */
const RELEASED = {
  put: [34.332805, -0.475174, 1.943033],
  knockIn: [31.931261, -0.488198, 2.173072],
  touch: [0.41663, 0.008063, 0.020483],
};

async function row(address: string) {
  const [[price, delta, , , vega]] = (await book.values(address)) as number[][];
  return [price, delta, vega];
}

describe("a workbook that the first release saved", () => {
  it("has the same values, with its FD_Vol, its FD_Settings and its empty strike", async () => {
    expect(await book.errorCells()).toEqual([]);
    expect(await book.names()).toEqual({ FD_Settings: "=Settings!$A$5:$B$26", FD_Vol: "='Vol fit'!$O$5#" });
    expect(await row("A33:G33")).toEqual(RELEASED.touch.map((value) => expect.closeTo(value, 5)));
    // FD_Vol is fitted again as the workbook opens. A basis point of vol is 0.02 of either price.
    expect(await row("A10:G10")).toEqual(RELEASED.put.map((value) => expect.closeTo(value, 2)));
    expect(await row("A22:G22")).toEqual(RELEASED.knockIn.map((value) => expect.closeTo(value, 1)));
  });

  it("prices under its FD_Vol in the pane, and says that those Greeks are the model's", async () => {
    await pane.fill({
      Type: "put",
      Spot: "500",
      Strike: "500",
      Expiry: "2027-01-01",
      Rate: "3%",
      Yield: "1%",
    });
    await pane.role("checkbox", "Use FD_Vol as the vol").check();
    await expect.poll(() => pane.price()).toBeCloseTo(Number(await book.value("A10")), 4);
    await pane.says("Model Greeks");
  });

  it("shows its fit on the Surface tab, and saves that as a market", async () => {
    await pane.open("Surface");
    await pane.says("RMS error");
    const before = await row("A22:G22");
    await pane.press("Save market");
    await pane.press("Replace");
    await expect.poll(() => pane.marketLine()).toBe("Market · undated, taken as 2026-01-01 · spot 500");
    expect(await row("Sheet1!A22:G22")).toEqual(before.map((value) => expect.closeTo(value, 3)));
  });
});
