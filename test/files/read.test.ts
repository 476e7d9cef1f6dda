import ExcelJS from "exceljs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { mainSheet, readPickedFile, readSpreadsheetFile } from "../../files/read";
import { toCsv } from "../../files/write-csv";
import { InputError } from "../../src/failure";

const utf8 = (text: string) => new TextEncoder().encode(text);
const rowsOf = async (file: string | Uint8Array) =>
  mainSheet(await readSpreadsheetFile(typeof file === "string" ? utf8(file) : file)).rows;

const CLEAN = "échéance,strike,vol €\n6M,1250.5,0.25\n2027-01-15,-130,1.125\n";
const ROWS = [
  ["échéance", "strike", "vol €"],
  ["6M", 1250.5, 0.25],
  ["2027-01-15", -130, 1.125],
];
const german = (delimiter: string) => CLEAN.replaceAll(",", delimiter).replaceAll(".", ",");

describe("a CSV file gives the same cells as a clean one", () => {
  it.each<[string, string | Uint8Array]>([
    ["as it is", CLEAN],
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["in UTF-16 LE", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["in UTF-16 BE", Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16()],
    ["in UTF-16 LE with no mark", Buffer.from(CLEAN, "utf16le")],
    ["in UTF-16 BE with no mark", Buffer.from(CLEAN, "utf16le").swap16()],
    ["in Windows-1252", Buffer.from(CLEAN.replace("€", "\x80"), "latin1")],
    ["with CR LF", CLEAN.replaceAll("\n", "\r\n")],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["with CR CR LF", CLEAN.replaceAll("\n", "\r\r\n")],
    ["with mixed line ends and none at the end", CLEAN.replace("\n", "\r\n").trimEnd()],
    ["with semicolons", CLEAN.replaceAll(",", ";")],
    ["with tabs", CLEAN.replaceAll(",", "\t")],
    ["with semicolons and decimal commas", german(";")],
    ["with tabs and decimal commas", german("\t")],
    ["with quoted decimal commas", german('","').replace(/^.+$/gm, '"$&"')],
    ["with points that group thousands", german(";").replace("1250", "1.250")],
    ["with commas that group thousands", CLEAN.replace("1250.5", '"1,250.5"')],
    ["with a declared delimiter", `sep=;\r\n${german(";")}`],
    ["with spaces around fields", CLEAN.replaceAll(",", " , ").replace("1250.5", '"1,250.5"')],
    ["with a Unicode minus and a hard space", CLEAN.replace("-130", "\u2212130\u00a0")],
    ["with trailing delimiters and blank rows", `${CLEAN.replaceAll("\n", ",,\n")},,,\n\n`],
  ])("%s", async (_, file) => {
    expect(await rowsOf(file)).toEqual(ROWS);
  });

  it("under title rows with commas in them, which keep their places", async () => {
    const rows = await rowsOf(`Quotes, close, 1 March\nSource: desk, London\n\n${german(";")}`);
    expect(rows.map(([first]) => first).slice(0, 3)).toEqual([
      "Quotes, close, 1 March",
      "Source: desk, London",
      null,
    ]);
    expect(rows.slice(3)).toEqual(ROWS);
  });
});

describe("a CSV file's delimiter", () => {
  it.each([
    [
      "0,5;100,5\n1,5;110,5",
      [
        [0.5, 100.5],
        [1.5, 110.5],
      ],
    ],
    [
      "100,105\n110,115",
      [
        [100, 105],
        [110, 115],
      ],
    ],
    ["1,234,567\t2,345,678", [[1234567, 2345678]]],
    ["vol\n0,2\n0,25", [["vol"], [0.2], [0.25]]],
    [
      "a,b\n0,2\n0,25",
      [
        ["a", "b"],
        [0, 2],
        [0, 25],
      ],
    ],
    [
      "call,scheme=cn; timesteps=9,1\nput,scheme=cn; timesteps=9,2",
      [
        ["call", "scheme=cn; timesteps=9", 1],
        ["put", "scheme=cn; timesteps=9", 2],
      ],
    ],
    ['a,"x, ""y""\nz", "w"', [["a", 'x, "y"\nz', "w"]]],
  ])("is found in %j", async (text, rows) => {
    expect(await rowsOf(text)).toEqual(rows);
  });

  it("is asked for where lines could be one column or two", async () => {
    await expect(rowsOf("strike\n100,5\n102,5")).rejects.toThrow(
      /"100,5" could be two numbers, or one.*sep=;/,
    );
    expect(await rowsOf("sep=;\nstrike\n100,5")).toEqual([["strike"], [100.5]]);
  });
});

describe("a number with two readings", () => {
  it("follows its column, and else the file", async () => {
    expect(await rowsOf("130,000;1.250;0,5")).toEqual([[130, 1250, 0.5]]);
    expect(await rowsOf("130,000;1.250;0.5")).toEqual([[130000, 1.25, 0.5]]);
    expect(await rowsOf("1,250;1,250\n0,5;0.5")).toEqual([
      [1.25, 1250],
      [0.5, 0.5],
    ]);
  });

  it("stays text, with a warning that names it, where nothing decides", async () => {
    const file = await readSpreadsheetFile(utf8("strike;size\n1,250;3"));
    expect(mainSheet(file).rows[1]).toEqual(["1,250", 3]);
    expect(file.warnings).toEqual([expect.stringContaining('"1,250" in row 2, column 1')]);
  });
});

it("leaves labels, dates, percents and formulas in a CSV file as text", async () => {
  const texts = ["007", "12345678901234567", "01/02/2024", "1.2.2024", "95%", "=1+1", "-", "#N/A", "1e999"];
  expect(await rowsOf(texts.join(","))).toEqual([texts]);
});

describe("an .xlsx file", () => {
  it("gives values, dates as serials, and formulas as they were typed", async () => {
    const workbook = new ExcelJS.Workbook();
    workbook.addWorksheet("Notes", { state: "hidden" }).addRow(["private"]);
    const sheet = workbook.addWorksheet("Quotes");
    sheet.addRow([
      new Date(Date.UTC(2026, 0, 30)),
      "=text",
      true,
      { error: "#DIV/0!" },
      { richText: [{ text: "a" }, { text: "b" }] },
    ]);
    sheet.addRow([{ formula: "_xlfn.SINGLE(0)", result: 0 }, { formula: "A1+1" }, 0.1 + 0.2]);
    sheet.getCell("A3").value = "merged";
    sheet.mergeCells("A3:B3");
    workbook.definedNames.add("Quotes!$A$1", "Today");
    const file = await readSpreadsheetFile(new Uint8Array(await workbook.xlsx.writeBuffer()));
    const { name, rows, formulas } = mainSheet(file);
    expect(name).toBe("Quotes");
    expect(rows).toEqual([
      [46052, "=text", true, { code: "#DIV/0!" }, "ab"],
      [0, { code: "#N/A" }, 0.1 + 0.2, null, null],
      ["merged", null, null, null, null],
    ]);
    expect(formulas).toMatchObject([
      { formula: "=SINGLE(0)", hasValue: true },
      { formula: "=A1+1", hasValue: false },
    ]);
    expect(file.names).toEqual({ Today: "=Quotes!$A$1" });
  });

  it("is refused when it is cut short, unpacks to too much, or has a cell too far out", async () => {
    const workbook = new ExcelJS.Workbook();
    workbook.addWorksheet("Far").getCell("ZZ5000").value = 1;
    const bytes = Buffer.from(await workbook.xlsx.writeBuffer());
    await expect(rowsOf(bytes)).rejects.toThrow("more than 1,000,000 cells");
    await expect(rowsOf(bytes.subarray(0, 2000))).rejects.toThrow("not a whole .xlsx workbook");
    bytes.writeUInt32LE(1e9, bytes.indexOf("PK\x01\x02") + 24);
    await expect(rowsOf(bytes)).rejects.toThrow("unpacks to more than 80 MB");
  });
});

describe("a file that can't be read", () => {
  it.each<[string | Uint8Array, string]>([
    ["", "is empty"],
    [" ,\n\n", "is empty"],
    ['a,b\n1,"2\n3,4', "Row 2 has a quotation mark with no partner"],
    ["<!DOCTYPE html><p>Sign in", "web page"],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), ".xls workbook"],
    [Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"), "neither text"],
    [`${"1,".repeat(2000)}\n${"1\n".repeat(600)}`, "more than 1,000,000 cells"],
  ])("is refused with the reason (%#)", async (file, reason) => {
    await expect(rowsOf(file)).rejects.toThrow(reason);
  });

  it("is refused unread, by name, when it is too large", async () => {
    const arrayBuffer = vi.fn();
    await expect(readPickedFile({ name: "big.csv", size: 3e7, arrayBuffer })).rejects.toThrow(
      "big.csv: The file is larger than 20 MB",
    );
    expect(arrayBuffer).not.toHaveBeenCalled();
  });

  it("never throws anything but a refusal", async () => {
    const text = fc
      .string({ unit: fc.constantFrom(...'019,.;|\t"\n\r -e%a\ufeff'), maxLength: 60 })
      .map(utf8);
    await fc.assert(
      fc.asyncProperty(fc.oneof(text, fc.uint8Array()), async (bytes) => {
        const rows = await rowsOf(bytes).catch((error) => (expect(error).toBeInstanceOf(InputError), []));
        expect(rows.flat().filter((cell) => typeof cell === "number" && !Number.isFinite(cell))).toEqual([]);
      }),
      { seed: 8, numRuns: 2000 },
    );
  });
});

describe("CSV that we write", () => {
  it("has no text that a spreadsheet would run", () => {
    expect(toCsv([["=1+1", "+x", "-x", "@x", " =x", "=a\nb", "a;=1", -1.5]])).toBe(
      `"'=1+1","'+x","'-x","'@x","' =x","'=a\nb","a;=1",-1.5\n`,
    );
  });

  it("reads back as the same numbers, to the last bit", async () => {
    const number = fc.double({ noNaN: true, min: -1e15 + 1, max: 1e15 - 1 }).map((x) => x + 0);
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(number, number, number), { minLength: 1 }), async (rows) => {
        expect(await rowsOf(toCsv(rows))).toEqual(rows);
      }),
      { seed: 8 },
    );
  });
});
