import AxeBuilder from "@axe-core/playwright";
import ExcelJS from "exceljs";
import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { openSite, type Site } from "../support/browser";
import { openPlayground, type Playground, type PlaygroundOptions } from "../support/playground";

let site: Site;
beforeAll(async () => void (site = await openSite()));
afterAll(() => site.close());

async function open(options: PlaygroundOptions) {
  const playground = await openPlayground(site, options);
  onTestFinished(async () => {
    await playground.close();
    expect(playground.errors).toEqual([]);
  });
  return playground;
}

const button = ({ page }: Playground, name: string) => page.getByRole("button", { name });
const notices = ({ page }: Playground) => page.locator("#notices").innerText();
const stored = ({ page }: Playground) => page.evaluate(() => localStorage.getItem("strikegrid.workbook"));

function openFile({ page }: Playground, name: string, buffer: Buffer) {
  return page.locator("#file").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
}

async function downloaded(playground: Playground, label: string) {
  const [download] = await Promise.all([
    playground.page.waitForEvent("download"),
    button(playground, label).click(),
  ]);
  return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
}

describe("the playground", () => {
  it("opens on calculated examples beside the pane, asks no other host for anything, and can start afresh", async () => {
    const playground = await open({ empty: true });
    const outside: string[] = [];
    playground.page.on(
      "request",
      (request) =>
        /^(http|ws)/.test(request.url()) &&
        !request.url().startsWith(site.url) &&
        outside.push(request.url()),
    );
    await playground.set("A1", 1);
    await button(playground, "Start afresh…").click();
    await button(playground, "Cancel").click();
    expect(await playground.value("A1")).toBe(1);
    await button(playground, "Start afresh…").click();
    await Promise.all([
      playground.page.waitForEvent("load"),
      button(playground, "With the examples").click(),
    ]);
    await playground.ready();

    const formulas = (await playground.formulas("A1:Z60")).join();
    for (const name of [/FD(PRICE|GREEKS)\(/, /DUPIREGRID\(/]) expect(formulas).toMatch(name);
    expect(await playground.errorCells()).toEqual([]);
    await playground.pane.getByRole("tab").first().waitFor();
    expect(await stored(playground)).toBeNull();
    expect(outside).toEqual([]);
  });

  it("keeps formulas, text, formats and names across a reload that follows an edit at once", async () => {
    const playground = await open({});
    const names = await playground.names();
    await playground.set("Sheet1!A1:C1", [
      [105, "'=text", '=FDPRICE("put",100,A1*{1;2},0,3%,20%,0,FD_Settings)'],
    ]);
    await playground.type("Sheet1!A2", "12.5%");
    await playground.reload();
    expect(await playground.activeSheet()).toBe("Sheet1");
    expect(await playground.values("A1:C2")).toEqual([
      [105, "=text", 5],
      [0.125, "", 110],
    ]);
    expect(await playground.numberFormats("A2")).toEqual([[expect.stringContaining("%")]]);
    expect(await playground.names()).toEqual(names);
    expect(await playground.errorCells()).toEqual([]);
  });

  it("leaves a saved workbook that it can't open untouched, until it is told to replace it", async () => {
    const saved = '{"format":"strikegrid-workbook","version":99,"sheets":"to come"}';
    const playground = await open({ saved });
    expect(await notices(playground)).toContain("a later release of Strikegrid saved it");
    await playground.set("Sheet1!A1", 1);
    await playground.reload();
    expect(await downloaded(playground, "Download it")).toEqual(["strikegrid-workbook.json", saved]);
    await button(playground, "Replace it with this one").click();
    expect(JSON.parse((await stored(playground))!).version).toBe(1);
    expect(await notices(playground)).toBe("");
  });

  it("does not write over what another tab has saved", async () => {
    const playground = await open({ empty: true });
    await playground.page.evaluate(() => localStorage.setItem("strikegrid.workbook", "from another tab"));
    await playground.set("A1", 1);
    await expect.poll(() => notices(playground)).toContain("Another tab has saved");
    expect(await stored(playground)).toBe("from another tab");
  });

  it("adds the sheets of a CSV or .xlsx file, says why it can't, and saves a sheet's values", async () => {
    const playground = await open({ empty: true });
    await openFile(playground, "my-book.csv", Buffer.from("\ufeffstrike;note\r\n90,5;=1+1\r\n", "utf16le"));
    await expect.poll(() => playground.activeSheet()).toBe("my-book");
    await playground.set("C1", "=A2/{1;3}");
    expect(await downloaded(playground, "Save sheet as CSV")).toEqual([
      "my-book.csv",
      `\ufeffstrike,note,90.5\n90.5,"'=1+1",${90.5 / 3}\n`,
    ]);

    const workbook = new ExcelJS.Workbook();
    const formula = '_xldudf_FDPRICE("call",A1,90,0,3%,20%)';
    workbook.addWorksheet("Sheet1").addRow([100, { formula, result: 10 }, new Date(Date.UTC(2026, 0, 30))]);
    await openFile(playground, "book.xlsx", Buffer.from(await workbook.xlsx.writeBuffer()));
    await expect.poll(() => playground.sheetNames()).toEqual(["Sheet1", "my-book", "Sheet1 2"]);
    await playground.set("A1", 120);
    expect(await playground.values("A1:C1")).toEqual([[120, 30, 46052]]);

    await openFile(playground, "old.xls", Buffer.from([0xd0, 0xcf, 0x11, 0xe0]));
    await expect.poll(() => notices(playground)).toContain("old.xls: The file is an .xls workbook");
  });

  it.each(["light", "dark"] as const)(
    "calculates with the pane hidden, and its own controls pass axe in %s",
    async (colorScheme) => {
      const playground = await open({ empty: true, colorScheme });
      await playground.set("A1", '=FDPRICE("call",100,90,0,3%,20)');
      await playground.page.locator("#cell-message.error").waitFor();
      const { violations } = await new AxeBuilder({ page: playground.page })
        .exclude("#grid")
        .exclude("#pane")
        .include("body > header")
        .include("body > main")
        .analyze();
      expect(violations.map(({ id }) => id)).toEqual([]);
      await button(playground, "Hide pane").click();
      await playground.set("A1", '=FDPRICE("call",100,90,0,3%,20%)');
      expect(await playground.value("A1")).toBe(10);
      expect(await playground.page.locator("#pane").isVisible()).toBe(false);
    },
  );
});
