import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as node from "../../functions/node";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { DIST, openSite, type Site } from "../support/browser";
import { CDN, type Excel, INVALID_VALUE, NOT_AVAILABLE, openExcel } from "../support/office-runtime";

const PUT = ["american put", 100, 105, "6M", 0.03, 0.2] as const;
const STRIKES = Array.from({ length: 1500 }, (_, i) => [80 + i / 40]);
const QUOTES = [0.5, 1].flatMap((expiry) =>
  [90, 100, 110].map((strike) => [expiry, strike, 0.3 - strike / 1000]),
);

let site: Site;
let excel: Excel;

beforeAll(async () => {
  site = await openSite();
  excel = await openExcel(site);
});
afterAll(() => site?.close());

describe("the built add-in on Microsoft's runtime", () => {
  it("needs under 250 KB gzipped, and none of the pane, before a formula calculates", async () => {
    const fresh = await openExcel(site);
    expect(await fresh.call("FDPRICE", ...PUT)).toHaveProperty("value");
    const own = fresh.requests.filter((url) => url.startsWith(site.url)).map((url) => new URL(url).pathname);
    const files = [...new Set([...own, "/functions.json"])];
    expect(files.join()).toContain("worker");
    expect(files.join()).not.toMatch(/pane\.\w+\.js|plotly/);
    const bytes = files.map((file) => gzipSync(readFileSync(join(DIST, file))).length);
    expect(bytes.reduce((sum, size) => sum + size)).toBeLessThan(250_000);
    await fresh.close();
  });

  it("prices Black and Scholes's call", async () => {
    expect(await excel.call("FDPRICE", "call", 100, 100, 1, 0.05, 0.2)).toEqual({
      value: [[expect.closeTo(10.450583572, 3)]],
    });
  });

  it("has associated every function of functions.json", async () => {
    const { functions } = JSON.parse(readFileSync(join(DIST, "functions.json"), "utf8"));
    expect(functions.map(({ id }) => id)).toEqual(WORKSHEET_FUNCTIONS.map(({ name }) => name));
    const answers = await Promise.all(
      functions.map(({ id }) => excel.call(id, "nonsense", "x", "x", "x", "x", "x")),
    );
    // CHAINREPORT shows a refusal as one of its rows.
    answers.forEach((answer, i) =>
      expect(JSON.stringify(answer)).toMatch(
        functions[i].id === "CHAINREPORT" ? /"refusal",".{20}/ : /"message":".{20}/,
      ),
    );
  });

  it("gives a price the same bits alone and in a book that is spread over the workers", async () => {
    const [book, alone] = await Promise.all([
      excel.call("FDPRICE", "american put", 100, STRIKES, "6M", 0.03, 0.2),
      excel.call("FDPRICE", ...PUT),
    ]);
    expect(book.value).toHaveLength(STRIKES.length);
    expect(book.value[1000]).toEqual(alone.value[0]);
    expect(excel.page.workers().length).toBeGreaterThan(0);
  });

  it.each([
    ["FDGREEKS", PUT],
    ["EXERCISEBOUNDARY", PUT],
    ["FDGRID", [[[0, 0.25]], ...PUT]],
    ["DUPIREGRID", [100, [[90], [110]], [[0.5, 1]], 0.03, "0.1+0.4*EXP(-S/50)"]],
    ["LOCALVOL", [QUOTES, 100, 0.03]],
    ["ARBCHECK", [QUOTES, 100, 0.03]],
  ])("sends %s's table as Node computes it", async (name, args) => {
    const expected = (await node[name](...args)).map((row) =>
      row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 4) : cell)),
    );
    expect(await excel.call(name, ...args)).toEqual({ value: expected });
  });

  it("keeps the message of a call that fails as a whole", async () => {
    expect(await excel.call("FDPRICE", ...PUT, null, "shceme=cn")).toEqual({
      errorCode: INVALID_VALUE,
      message: expect.stringContaining("shceme"),
    });
  });

  it("spoils only the cells that are bad, with their messages", async () => {
    const vols = [[0.2], [20], [{ type: "CustomFunctionError", code: "#DIV/0!" }]];
    const { value } = await excel.call("FDPRICE", "call", 100, 100, 1, 0.05, vols);
    expect(value).toMatchObject([
      [expect.closeTo(10.450583572, 3)],
      [{ valueType: "CustomFunctionError", code: "#VALUE!", message: expect.stringContaining("2000%") }],
      [{ valueType: "CustomFunctionError", message: expect.stringMatching(/vol.*#DIV\/0!/) }],
    ]);
  });

  it("keeps the first cause through nested calls, which Excel hands only an error's code", async () => {
    const error = { type: "CustomFunctionError", code: "#VALUE!" };
    const { message } = await excel.call("OPTIONCHAIN", "not a chain");
    expect(await excel.callAround("LOCALVOL", error)).toHaveProperty("errorCode", INVALID_VALUE);
    const outer = await excel.callAround("FDPRICE", "call", 100, 100, 1, 0.05, error);
    expect((outer.value?.[0][0] ?? outer).message).toContain(message);
  });

  it("sends Excel 2021 no error inside a spill: prices fail as a whole, and other tables show text", async () => {
    const old = await openExcel(site, { version: "16.0.14332.20011" });
    expect(await old.call("FDPRICE", "call", 100, 100, 1, 0.05, [[0.2], [20]])).toEqual({
      errorCode: INVALID_VALUE,
      message: expect.stringMatching(/inside a table\. Row 2, column 1: vol is 20/),
    });
    expect(await old.call("IMPVOL", "call", 100, 100, 1, 0.05, [[10.450584], [200]])).toEqual({
      value: [[expect.closeTo(0.2, 5)], [expect.stringMatching(/^#N\/A .{20}/)]],
    });
    expect(await old.call("IMPVOL", "call", 100, 100, 1, 0.05, 200)).toHaveProperty(
      "errorCode",
      NOT_AVAILABLE,
    );
    await old.close();
  });

  it("refuses a result whose errors would overflow Excel's 5 MB", async () => {
    const vols = Array.from({ length: 30_000 }, () => [20]);
    expect(await excel.call("FDPRICE", "call", 100, 100, 1, 0.05, vols)).toEqual({
      errorCode: INVALID_VALUE,
      message: expect.stringMatching(/^30,000 cells are errors.*Row 1, column 1: vol is 20/),
    });
  });

  it("answers a quick call while slow ones run, and stops their workers when they are cancelled", async () => {
    const steps = "scheme=cn; spacesteps=20000; timesteps=25000";
    const book = Array.from({ length: 16 }, (_, i) => [100 + i]);
    const slow = excel.start("FDPRICE", "put", 100, book, 1, 0.03, 0.2, null, steps);
    expect(await excel.call("FDPRICE", "put", 100, 99, 1, 0.03, 0.2)).toHaveProperty("value");
    const stopped = Promise.any(excel.page.workers().map((worker) => worker.waitForEvent("close")));
    await slow.cancel();
    expect(await slow.result).toEqual({
      errorCode: NOT_AVAILABLE,
      message: expect.stringContaining("cancelled"),
    });
    await stopped;
    expect(await excel.call("FDPRICE", "put", 100, 98, 1, 0.03, 0.2)).toHaveProperty("value");
  });

  it("has asked for nothing but its own files and office.js", () => {
    expect(excel.requests.filter((url) => !url.startsWith(site.url) && !url.startsWith(CDN))).toEqual([]);
    const own = excel.requests.filter((url) => url.startsWith(site.url));
    for (const url of own) expect(url.slice(site.url.length)).toMatch(/^[\w./-]+(\?[0-9a-f]+)?$/);
  });
});
