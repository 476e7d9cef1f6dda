import { describe, expect, it } from "vitest";
import { BSPRICE, FDPRICE } from "../../functions/node";
import { book, exact, pane, startOnEmptyWorkbook } from "../taskpane/setup";

const CALL = { Type: "european call", Spot: "100", Strike: "100", Expiry: "1Y", Rate: "3%", Vol: "15%" };

startOnEmptyWorkbook();

describe("the Price tab", () => {
  it("draws an American's value over its payoff, and its exercise boundary", async () => {
    const [payoff, value] = await pane.traces("Value today and payoff against spot");
    payoff.x.forEach((spot, i) => {
      expect(payoff.y[i]).toBeCloseTo(Math.max(105 - spot, 0), 9);
      expect(value.y[i]).toBeGreaterThanOrEqual(payoff.y[i] - 1e-9);
    });
    const [boundary] = await pane.traces("Exercise boundary against time");
    expect(boundary.y[0]).toBeLessThan(100);
    expect(boundary.y.at(-1)).toBeCloseTo(105, 6);
  });

  it("prices as the user types", async () => {
    await pane.fill(CALL);
    await expect.poll(() => pane.price()).toBeCloseTo(await exact("call", 100, 100, 1, 0.03, 0.15), 3);
    await pane.says("estimated error");
  });

  it("shows the function's message for bad input, with no price and nothing to insert", async () => {
    await pane.fill({ Vol: "20" });
    await pane.says("vol is 20, which means 2000%");
    expect(await book.pane.locator("output").count()).toBe(0);
    expect(await pane.role("button", "Insert").isDisabled()).toBe(true);
  });

  it("shows markup that is typed as text", async () => {
    await pane.fill({ Vol: "15%", Type: "<b>call</b>" });
    await pane.says("<b>call</b>");
  });

  it("inserts labelled inputs and a live formula that refers to FD_Settings", async () => {
    await pane.fill(CALL);
    await book.select("B2");
    await pane.press("Insert");
    await pane.says("Inserted in B2:H11 on Sheet1.");
    // prettier-ignore
    expect(await book.values("B2:C8")).toEqual([
      ["type", "european call"], ["spot", 100], ["strike", 100], ["expiry", "1Y"], ["rate", 0.03], ["vol", 0.15], ["yield", 0],
    ]);
    expect(await book.formulas("B10")).toEqual([["=FDGREEKS(C2,C3,C4,C5,C6,C7,C8,FD_Settings)"]]);
    expect(await book.activeSheet()).toBe("Sheet1");
    await book.set("C3", 110);
    expect(await book.value("B11")).toBeCloseTo(await exact("call", 110, 100, 1, 0.03, 0.15), 3);
  });

  it("asks before it replaces cells, and leaves them if told to", async () => {
    await book.select("A1");
    await pane.press("Insert");
    await pane.says("The block needs A1:G10 on Sheet1");
    await pane.press("Cancel");
    expect(await book.values("A1:C3")).toEqual([
      ["", "", ""],
      ["", "type", "european call"],
      ["", "spot", 110],
    ]);
    await book.select("B2");
    await pane.press("Insert");
    await pane.press("Replace");
    await expect.poll(() => book.value("C3")).toBe(100);
  });

  it("asks for the terms that a type needs, and inserts them with the dividends", async () => {
    await pane.fill({ Type: "up-and-out call", Barrier: "130", Rebate: "2" });
    const price = await exact("up-and-out call", 100, 100, 1, 0.03, 0.15, 0, null, 130, null, "rebate=2");
    await expect.poll(() => pane.price()).toBeCloseTo(price, 3);
    await pane.fill({ Dividends: "3M 1.5; 9M 2" });
    await expect.poll(() => pane.price()).toBeLessThan(price - 0.1);
    await book.select("B14");
    await pane.press("Insert");
    await pane.says("Inserted in B14:H27");
    expect(await book.formulas("B26")).toEqual([
      ["=FDGREEKS(C14,C15,C16,C17,C18,C19,C20,FD_Settings,C21,C22:D23,B24:C24)"],
    ]);
    expect(await book.value("B27")).toBeCloseTo(await pane.price(), 4);
    await pane.fill({ ...CALL, Dividends: "" });
  });

  it("takes a cell and a curve from the selection, and follows them", async () => {
    await book.set("K1", 90);
    await book.set("K3:L4", [
      [0.5, 0.02],
      [1, 0.05],
    ]);
    await book.select("K1");
    await pane.press("Take spot from the selected cell");
    await pane.role("button", /^Stop taking spot/).waitFor();
    await book.select("K3:L4");
    await pane.press("Take rate from the selected cells");
    await expect.poll(() => pane.price()).toBeCloseTo(await exact("call", 90, 100, 1, 0.05, 0.15), 3);
    await book.set("K1", 95);
    await expect.poll(() => pane.price()).toBeCloseTo(await exact("call", 95, 100, 1, 0.05, 0.15), 3);
  });

  it("will not cover its own input, and elsewhere inserts references to it", async () => {
    await pane.press("Insert");
    await pane.says("would cover its own input Sheet1!K3:L4");
    await book.select("K10");
    await pane.press("Insert");
    await pane.says("Inserted in K10");
    expect(await book.formulas("L11")).toEqual([["=Sheet1!$K$1"]]);
    expect(await book.values("K14:L14")).toEqual([["The formula reads its rate from Sheet1!K3:L4.", ""]]);
    expect(await book.value("K19")).toBeCloseTo(await exact("call", 95, 100, 1, 0.05, 0.15), 3);
    await pane.press(/^Stop taking spot/);
    await pane.press(/^Stop taking rate/);
  });

  it("closes the list of types on Tab", async () => {
    await pane.field("Type").click();
    await pane.role("option", "digital call").waitFor();
    await book.page.keyboard.press("Tab");
    await pane.role("option", "digital call").waitFor({ state: "hidden" });
    expect(await pane.field("Type").inputValue()).toBe("european call");
  });

  it("takes a barrier as a percent of the spot, and says when it has been hit", async () => {
    await pane.fill({ Type: "down-and-in put", Barrier: "80%", Rebate: "" });
    await expect
      .poll(() => pane.price())
      .toBeCloseTo(await exact("down-and-in put", 100, 100, 1, 0.03, 0.15, 0, null, 80), 3);
    await pane.fill({ Barrier: "101" });
    await pane.says("The barrier has already been hit.");
    expect(await pane.price()).toBeCloseTo(await exact("put", 100, 100, 1, 0.03, 0.15), 3);
    await pane.fill(CALL);
  });

  it("asks for the valuation date by its name in the pane, with a button", async () => {
    await pane.fill({ Expiry: "2099-01-01" });
    await pane.says("Set the valuation date");
    expect(await pane.role("alert").innerText()).not.toContain("today=");
    await pane.press(/^Use \d{4}-/);
    await expect.poll(() => book.value("Settings!B5")).toBeGreaterThan(45_000);
    await pane.fill(CALL);
  });

  it.each([
    [
      { Type: "asian call", Fixings: "quarterly", "Past fixings": "2", "Their average": "90%" },
      "fixings=quarterly; fixed=2; average=90",
      null,
    ],
    [{ Type: "lookback call", "Extreme so far": "110" }, "extreme=110", null],
    [{ Type: "down-and-out call", Barrier: "95", Window: "3M, 6M" }, "window=3M, 6M", 95],
  ])("has a form for %j", async (typed, terms, barrier) => {
    await pane.fill(typed);
    const [[price]] = await FDPRICE(typed.Type, 100, 100, 1, 0.03, 0.15, 0, null, barrier, null, terms);
    await expect.poll(() => pane.price()).toBeCloseTo(price as number, 2);
    expect(await pane.role("alert").count()).toBe(0);
  });

  it("charts an autocall's chances of being called, and inserts its terms", async () => {
    await pane.fill({ Type: "autocall", Expiry: "1Y", Trigger: "105%, 100%, none, 100%" });
    await expect.poll(async () => (await pane.traces(/^The chances of a call/))[0].y[2]).toBe(0);
    const [called] = await pane.traces(/^The chances of a call/);
    expect(called.y[0]).toBeCloseTo(
      Math.exp(0.03 / 4) * (await exact("digital call", 100, 105, 0.25, 0.03, 0.15)),
      3,
    );
    await book.select("T1");
    await pane.press("Insert");
    await pane.says("Inserted in T1:Z17");
    expect(await book.value("T17")).toBeCloseTo(await pane.price(), 3);
    await pane.fill(CALL);
  });

  it("shows progress for long work, which can be cancelled", async () => {
    await book.set("Settings!B6", "cn");
    await book.set("Settings!B11:B12", [[10_000], [40_000]]);
    await pane.role("progressbar", "Calculating").waitFor();
    await pane.press("Cancel");
    await pane.role("button", "Calculate again").waitFor();
    await book.set("Settings!B6:B12", Array(7).fill(["default"]));
    await expect.poll(() => pane.price()).toBeCloseTo(await exact("call", 100, 100, 1, 0.03, 0.15), 3);
  });
});

describe("the Grid tab", () => {
  it("previews the table, and inserts it as one formatted formula", async () => {
    await pane.open("Grid");
    await pane.fill({ Strikes: "90 to 110 by 10", Expiries: "6M, 1Y" });
    await pane.field("Output").selectOption("put");
    const puts = (await BSPRICE("put", 100, [[90], [100], [110]], [[0.5, 1]], 0.03, 0.15)).flat();
    const close = puts.map((put) => expect.closeTo(put as number, 3));
    await expect.poll(async () => (await pane.traces(/^Heat map of put prices/))[0].z.flat()).toEqual(close);

    await book.select("B30");
    await pane.press("Insert");
    await pane.says("Inserted in B30:E41");
    expect(await book.formulas("B38")).toEqual([
      ["=DUPIREGRID(C30,C31:E31,C32:D32,C33,C34,C35,FD_Settings,C36)"],
    ]);
    expect((await book.values("C39:D41")).flat()).toEqual(close);
    expect(await book.values("C37:D37")).toEqual([["6M", "1Y"]]);
    expect(await book.numberFormats("D41")).toEqual([["#,##0.0000"]]);
    const saved = () => book.page.evaluate(() => JSON.parse(localStorage["strikegrid.workbook"]).sheets[0]);
    await expect.poll(async () => (await saved()).colorScales).toMatchObject([{ range: "C39:D41" }]);
    expect(
      await book.page.evaluate(() => window.spreadsheet!.workbook.getActiveSheet().getCellStyle(37, 2)?.bl),
    ).toBe(1);
  });
});

describe("the selected cell's error", () => {
  it("is shown in full, for a whole call and for one cell of a spill", async () => {
    await book.set("B45:C45", [
      ['=FDPRICE("put",100,100,1,3%,35)', '=FDPRICE({"put";"pot"},100,100,1,3%,20%)'],
    ]);
    await book.settled();
    await book.select("B45");
    await pane.says("vol is 35, which means 3500%");
    await book.select("C46");
    await pane.says('has the unknown word "pot"');
    await book.select("C45");
    await pane.role("alert").waitFor({ state: "detached" });
  });

  it("is the first cause of a nested formula, in the pane and under the grid", async () => {
    await book.set("G45", '=FDPRICE("put",100,100,1,3%,LOCALVOL(QUOTELIST({1,90,0.2;1,110,0.2})))');
    await book.settled();
    await book.select("G45");
    await pane.says("spot is missing, and the quotes have no spot");
    expect(await book.page.locator("#cell-message").innerText()).toContain("spot is missing, and the quotes");
  });

  it("is not made up when our call worked and the rest of the formula failed", async () => {
    await book.set("E45", '=FDPRICE("put",100,100,1,3%,20%)+"a"');
    await book.settled();
    await book.select("E45");
    await pane.says("Strikegrid has no message for this cell.");
    await pane.press("Calculate it again");
    expect(await book.formulas("E45")).toEqual([['=FDPRICE("put",100,100,1,3%,20%)+"a"']]);
  });

  it("is not claimed when the formula no longer calls the function that failed", async () => {
    await book.select("B45");
    await pane.says("#VALUE! in B45");
    await book.set("B45", '=1+"a"');
    await book.pane.getByText("#VALUE! in B45").waitFor({ state: "detached" });
  });
});

describe("an insert that Excel refuses", () => {
  it("says that a cell is being edited", async () => {
    await book.startTyping("B50", "abc");
    // Excel stays in the edit when the pane is clicked, and the playground's grid does not.
    await pane.role("button", "Insert").dispatchEvent("click");
    await pane.says("A cell is being edited.");
    await book.page.keyboard.press("Escape");
  });

  it("says that the sheet is protected", async () => {
    await book.select("B50");
    await book.protect("Sheet1");
    await pane.press("Insert");
    await pane.says("The sheet Sheet1 is protected.");
    expect(await book.value("B50")).toBe("");
  });
});
