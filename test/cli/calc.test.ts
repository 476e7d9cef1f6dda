import ExcelJS from "exceljs";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { calc } from "../../cli/calc";
import { BSPRICE, FDPRICE } from "../../functions/node";

const folder = mkdtempSync(join(tmpdir(), "strikegrid-calc-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name: string, contents: string | Uint8Array) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

async function run(formula: string, path?: string) {
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockReturnValue(true),
  );
  const status = await calc(formula, path);
  const [out, errors] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(""));
  vi.restoreAllMocks();
  return { status, out, errors };
}

const printed = (out: string) => ({ status: 0, out, errors: "" });

describe("strikegrid calc", () => {
  it("prints a price with every digit", async () => {
    const [[price]] = await FDPRICE("american put", 100, 100, 1, 0.03, 0.15);
    expect(await run('=FDPRICE("american put",100,100,1,3%,15%)')).toEqual(printed(`${price}\n`));
  });

  it("prints a spill as CSV with every digit, and needs no =", async () => {
    const grid = await BSPRICE("call", 100, [[90], [110]], [[0.5, 1]], 0.03, 0.15);
    const csv = grid.map((row) => `${row}\n`).join("");
    expect(await run('bsprice("call", 100, {90;110}, {"6M","1Y"}, 3%, 15%)')).toEqual(printed(csv));
  });

  it("sends an error and its message to standard error alone", async () => {
    const errors = expect.stringMatching(/^#VALUE! vol is 20, which means 2000%/);
    expect(await run('=FDPRICE("call",100,100,1,3%,20)')).toEqual({ status: 1, out: "", errors });
  });

  it("prints the good cells of a table that has a bad one, and still fails", async () => {
    const errors = expect.stringMatching(/^Row 2, column 1: #VALUE! strike is -1/);
    expect(await run('=FDPRICE("call",100,{90;-1},0,3%,20%)')).toEqual({
      status: 1,
      out: "10\n#VALUE!\n",
      errors,
    });
  });

  it.each([
    ["=FDPRICES(1)", "#NAME? The formula has a function or a name that is not known."],
    ['=FDPRICE("call"', "not well formed"],
    ['=FDPRICE("call",100)', "strike is missing"],
    ["=SUM(Data)", "#NAME?"],
    ["=", "The formula is empty."],
  ])("fails on %s", async (formula, message) => {
    expect(await run(formula)).toEqual({ status: 1, out: "", errors: expect.stringContaining(message) });
  });

  it.each(["book.csv", "2026-01-30 SPX (1).csv", "a,b & c! 5% {d}#@'s.txt"])(
    "reads the cells of %s",
    async (name) => {
      const path = fileOf(name, "\nstrike;size\n90,5;2\n110;3\n");
      expect(await run("=Data", path)).toEqual(printed("strike,size\n90.5,2\n110,3\n"));
      expect(await run("=A3*B3+SUM(B:B)+SUM(4:4)+SUM(B1:Z5000)", path)).toEqual(
        printed(`${181 + 5 + 113 + 5}\n`),
      );
    },
  );

  it("neither runs a formula that a CSV file holds as text, nor prints one", async () => {
    expect(await run("=Data", fileOf("text.csv", "=1+1,-2\n"))).toEqual(printed(`"'=1+1",-2\n`));
  });

  it("reads an .xlsx file's sheets and names, and calculates the formulas that have no saved value", async () => {
    const workbook = new ExcelJS.Workbook();
    workbook
      .addWorksheet("Book")
      .addRow([2, { formula: "ELSEWHERE(A1)", result: 30 }, { formula: "A1*200" }]);
    workbook.addWorksheet("Bob's rates").addRow([5000, 60000]);
    workbook.addWorksheet("Market").addRow([700000]);
    workbook.definedNames.add("Market!$A$1", "Spot");
    const path = fileOf("book.xlsx", new Uint8Array(await workbook.xlsx.writeBuffer()));
    expect(await run("=SUM(Data,'Bob''s rates'!A1:B1,Spot)", path)).toEqual(printed("765432\n"));
  });

  it("warns of a number that it left as text", async () => {
    const { errors } = await run("=SUM(Data)", fileOf("unsure.csv", 'a,b\n"1,250",3'));
    expect(errors).toContain('Warning: "1,250" in row 2, column 1');
  });

  it.each([
    [join(folder, "none.csv"), "none.csv: There is no such file."],
    [folder, "This is a folder."],
    [fileOf("empty.csv", ""), "empty.csv: The file is empty."],
    [fileOf("large.csv", new Uint8Array(21e6)), "large.csv: The file is larger than 20 MB."],
  ])("names a file that it can't read (%#)", async (path, message) => {
    expect(await run("=Data", path)).toEqual({
      status: 1,
      out: "",
      errors: expect.stringContaining(message),
    });
  });
});
