import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { SpreadsheetFile } from "../../files/read";
import { deserialize, serialize } from "../../playground/saved/format";
import { additionFrom } from "../../playground/saved/from-file";
import { STORAGE_KEY, Store } from "../../playground/saved/store";
import { captureWorkbook, completeWorkbook } from "../../playground/saved/workbook";
import { openSheet } from "./sheet";

/** Users' browsers hold workbooks like this one. Never edit it: a new version gets a fixture of its own. */
const VERSION_1 = readFileSync(new URL("../fixtures/saved-workbook-1.json", import.meta.url), "utf8");

function open(text: string) {
  const workbook = deserialize(text);
  const opened = openSheet(workbook.sheets);
  completeWorkbook(opened.spreadsheet, workbook);
  return opened;
}

describe("a saved workbook of version 1", () => {
  it("is looked for under the same key", () => {
    expect(STORAGE_KEY).toBe("strikegrid.workbook");
  });

  it("opens and calculates, with its text still text", async () => {
    const { read } = open(VERSION_1);
    expect(await read("A1:F1")).toMatchObject([
      ["Spot", 100.25, true, "=not a formula", "007", { code: "#N/A" }],
    ]);
    expect(await read("B3:C4")).toEqual([
      [100.25, 300.75],
      [200.5, null],
    ]);
  });

  it("is saved again just as it was", async () => {
    const { spreadsheet, read } = open(VERSION_1);
    await read("A1");
    expect(JSON.parse(serialize(captureWorkbook(spreadsheet)))).toEqual(JSON.parse(VERSION_1));
  });
});

it.each([
  [VERSION_1.slice(0, 200), "it is damaged"],
  [VERSION_1.replace('"rows": [[1]]', '"rows": [1]'), "it is damaged"],
  [VERSION_1.replace('"version": 1', '"version": 2'), "a later release"],
  ["null", "not a Strikegrid workbook"],
])("says why a saved workbook can't be opened (%#)", (text, reason) => {
  expect(() => deserialize(text)).toThrow(reason);
});

describe("the store", () => {
  function storageWith(text: string | null) {
    const held = { text };
    const storage = {
      getItem: () => held.text,
      setItem(_: string, value: string) {
        if (value.length > 10) throw new DOMException("Full", "QuotaExceededError");
        held.text = value;
      },
    };
    return { held, store: new Store(() => storage as unknown as Storage) };
  }

  it("writes over a workbook only once it has adopted it", () => {
    const { held, store } = storageWith("unread");
    expect([store.save("new"), held.text]).toEqual(["foreign", "unread"]);
    store.adopt("unread");
    expect([store.save("new"), store.save("newer"), held.text]).toEqual(["saved", "saved", "newer"]);
    held.text = "other tab";
    expect([store.save("newest"), held.text]).toEqual(["foreign", "other tab"]);
  });

  it("keeps the last workbook when the next does not fit", () => {
    const { held, store } = storageWith(null);
    expect([store.save("small"), store.save("far too large"), held.text]).toEqual([
      "saved",
      "refused",
      "small",
    ]);
  });
});

describe("a file that is added to a workbook", () => {
  const formulas = [{ row: 0, column: 0, height: 2, width: 1, formula: "=Rate*Book!B1:B2", hasValue: true }];
  const file: SpreadsheetFile = {
    sheets: [
      {
        name: "Book",
        rows: [
          [2, 1],
          [4, 2],
        ],
        formulas,
        numberFormats: [],
        hidden: false,
      },
    ],
    names: { Rate: "=Book!$B$2" },
    warnings: [],
  };

  it("keeps its formulas, with room for them to spill", () => {
    const { sheets, names } = additionFrom(file, ["Sheet1"], ["Other"]);
    expect(sheets[0].rows).toEqual([
      [{ formula: "=Rate*Book!B1:B2" }, 1],
      [null, 2],
    ]);
    expect(names).toEqual(file.names);
  });

  it.each([
    [["book"], [], "Book"],
    [[], ["RATE"], "Rate"],
  ])(
    "comes in as values where its formulas would read the workbook's own %j%j",
    (sheetNames, definedNames, clash) => {
      const { sheets, names, warnings } = additionFrom(file, sheetNames, definedNames);
      expect([sheets[0].rows, names]).toEqual([file.sheets[0].rows, {}]);
      expect(warnings).toEqual([expect.stringContaining(`its own "${clash}"`)]);
    },
  );
});
