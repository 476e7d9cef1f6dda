import { AxeBuilder } from "@axe-core/playwright";
import { describe, expect, it } from "vitest";
import { EXAMPLES } from "../../taskpane/examples";
import { TABS } from "../taskpane/driver";
import { book, pane, startOnEmptyWorkbook } from "../taskpane/setup";

startOnEmptyWorkbook({ paneWidth: 320 });

it("fetches the code of a chart or a file reader only when it is needed", async () => {
  await pane.traces("Value today and payoff against spot");
  const fetched = await book.pane.evaluate(() =>
    performance.getEntriesByType("resource").map(({ name }) => name),
  );
  expect(fetched.join()).toContain("chunks/plotly-2d");
  expect(fetched.join()).not.toMatch(/chunks\/(plotly-3d|files)/);
});

describe("the Examples tab", () => {
  it.each(EXAMPLES)("builds $title, which calculates with no error cell", async ({ title, sheet }) => {
    await pane.open("Examples");
    await pane.press(`Add sheet: ${title}`);
    await pane.says(`Added the sheet ${sheet.name}.`);
    expect(await book.activeSheet()).toBe(sheet.name);
    expect(await book.errorCells()).toEqual([]);
  });

  it("gives figures that bear out what each sheet says", async () => {
    const [vanilla, knockIn] = await book.values("SX5E!E10:H11");
    expect(vanilla[3]).toBeCloseTo(vanilla[0] as number, 2);
    expect(knockIn[0]).toBeGreaterThan(1.2 * (knockIn[3] as number));
    const chances = (await book.values("Grids!M13:M37")).flat() as number[];
    expect(chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1, 9);
    expect(await book.value("Schemes!I19")).toBeCloseTo(2, 1);
    expect(await book.value("SX5E!A20")).toBe("butterfly");
    expect(await book.value("SX5E!B16")).toBeLessThan(20);
  });

  it("hedges the book to within a contract, with a row that is inserted after its last position", async () => {
    const expectHedged = async () => {
      const [, first, second, hedged] = (await book.values("Book!F6:G9")) as number[][];
      for (const i of [0, 1])
        expect(Math.abs(hedged[i])).toBeLessThan((Math.abs(first[i]) + Math.abs(second[i])) / 2);
    };
    await expectHedged();
    const [[delta, vega], one] = (await book.values("Book!F6:G7")) as number[][];
    await book.select("Book!A19");
    await book.page.evaluate(() => {
      const range = { startRow: 18, endRow: 18, startColumn: 0, endColumn: 25, rangeType: 1 };
      const sheet = window.spreadsheet!.sheetNamed("Book")!;
      window.spreadsheet!.run({ id: "sheet.command.insert-row-by-range" }, { range, direction: 0 }, sheet);
    });
    // It is 100 of the first hedge's vanilla.
    await book.set("Book!A19:D19", [[100, "european put", 2500, "2Y"]]);
    expect(await book.values("Book!F6:G6")).toEqual([
      [expect.closeTo(delta + 100 * one[0], 3), expect.closeTo(vega + 100 * one[1], 3)],
    ]);
    await expectHedged();
    expect(await book.errorCells()).toEqual([]);
  });

  it("makes the autocall worth its payout at its par coupon", async () => {
    expect(await book.spill("Autocall!E12")).toHaveLength(1 + 12);
    await book.set("Autocall!B15", await book.value("Autocall!G9"));
    expect(await book.value("Autocall!E6")).toBeCloseTo(100, 2);
  });

  it("makes the far one-touch dearer than at a flat vol on the side that the risk reversal favours", async () => {
    const [[price, , , flat]] = (await book.values("'FX touch'!C22:F22")) as number[][];
    expect(price).toBeGreaterThan(2 * flat);
  });

  it("adds a second copy beside the first", async () => {
    await book.set("'First price'!B6", 101);
    await pane.press("Add sheet: A first price");
    await pane.says("Added the sheet First price 2.");
    expect(await book.value("'First price'!B6")).toBe(101);
  });
});

describe.each(["light", "dark"] as const)("at 320 px in the %s theme", (colorScheme) => {
  async function expectSound() {
    await pane.idle();
    await book.pane.waitForFunction(() => document.getAnimations().length === 0);
    const { violations, passes } = await new AxeBuilder({ page: book.page })
      .include(["iframe", "body"])
      .analyze();
    expect(passes.map(({ id }) => id)).toContain("color-contrast");
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    ).toEqual([]);
    const clipped = await book.pane.evaluate(() =>
      [...document.querySelectorAll("main :is(button, input, select, label, p, dd)")]
        .filter((element) => element.getBoundingClientRect().right > innerWidth)
        .map((element) => element.outerHTML),
    );
    expect(clipped).toEqual([]);
  }

  it("follows the theme", async () => {
    await book.page.emulateMedia({ colorScheme });
    const background = () => pane.role("main").evaluate((main) => getComputedStyle(main).backgroundColor);
    await expect.poll(background).toBe(colorScheme === "dark" ? "rgb(41, 41, 41)" : "rgb(255, 255, 255)");
  });

  it.each(TABS)("the %s tab fits, and axe finds nothing serious", async (tab) => {
    await pane.open(tab);
    await expectSound();
  });
});

describe("the keyboard", () => {
  it("moves along the tabs, fills the form, inserts, and answers the question", async () => {
    const { keyboard } = book.page;
    await book.select("Sheet1!A1");
    await book.set("Sheet1!A1", "mine");
    await pane.open("Price");
    for (const key of ["ArrowRight", "Enter"]) await keyboard.press(key);
    await pane.field("Strikes").waitFor();
    const isInStrikes = () => pane.field("Strikes").evaluate((field) => field === document.activeElement);
    // The market's line comes between the tabs and the form.
    for (let stops = 0; stops < 4 && !(await isInStrikes()); stops++) await keyboard.press("Tab");
    expect(await isInStrikes()).toBe(true);
    await keyboard.press("ControlOrMeta+A");
    await keyboard.type("95, 105");
    await pane.says("2 × 5");
    await pane.idle();
    const focused = () => book.pane.evaluate(() => document.activeElement?.textContent);
    for (let stops = 0; stops < 30 && (await focused()) !== "Insert"; stops++) await keyboard.press("Tab");
    await keyboard.press("Enter");
    await expect.poll(focused).toBe("Cancel");
    for (const key of ["Tab", "Enter"]) await keyboard.press(key);
    await pane.says("Inserted in A1");
    expect(await book.values("A2:C2")).toEqual([["strikes", 95, 105]]);
    await expect.poll(focused).toBe("Insert");
  });
});

describe("under a deployment's namespace", () => {
  it("the formulas that the pane inserts use it", async () => {
    await book.pane.evaluate(() =>
      document.querySelector("meta[name=strikegrid-namespace]")!.setAttribute("content", "SG"),
    );
    await book.select("Sheet1!A20");
    await pane.press("Insert");
    await pane.says("Inserted in A20");
    expect((await book.formulas("A28"))[0][0]).toMatch(/^=SG\.DUPIREGRID\(B20,/);
  });
});
