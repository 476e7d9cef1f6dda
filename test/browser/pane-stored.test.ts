import { describe, expect, it } from "vitest";
import { BSPRICE, FDPRICE } from "../../functions/node";
import sx5e from "../../taskpane/examples/sx5e-quotes.json";
import { SETTINGS } from "../../taskpane/stored/settings-sheet";
import { book, exact, pane, startOnEmptyWorkbook } from "../taskpane/setup";

const call = (vol: number, expiry = 1) => exact("call", 100, 100, expiry, 0.03, vol);
const LAST_ROW = 4 + SETTINGS.length;
const settings = async () => Object.fromEntries(await book.values(`Settings!A5:B${LAST_ROW + 1}`));

startOnEmptyWorkbook();

describe("the Settings tab", () => {
  it("writes the valuation date to a new FD_Settings, and a dependent cell follows", async () => {
    await pane.open("Settings");
    await pane.fill({ "Valuation date": "2026-01-01" });
    await expect.poll(() => book.names()).toEqual({ FD_Settings: `=Settings!$A$5:$B$${LAST_ROW}` });
    await book.set("A1", '=FDPRICE("call",100,100,"2027-01-01",3%,20%,,FD_Settings)');
    await expect.poll(() => book.value("A1")).toBeCloseTo(await call(0.2), 3);
    await pane.fill({ "Valuation date": "2026-10-20" });
    await expect.poll(() => book.value("A1")).toBeCloseTo(await call(0.2, 73 / 365), 3);
  });

  it("writes a tolerance, which a dependent cell then meets", async () => {
    await book.set("A2", '=FDPRICE("call",100,100,1,3%,20%,,FD_Settings)');
    const before = await book.value("A2");
    await pane.fill({ Tolerance: "1e-9" });
    await expect.poll(() => book.value("A2")).not.toBe(before);
    expect(Math.abs(Number(await book.value("A2")) - (await call(0.2)))).toBeLessThan(1e-7);
  });

  it("writes nothing that the functions would refuse", async () => {
    await pane.fill({ Tolerance: "tight" });
    await pane.says(/tolerance is "tight"/);
    expect((await settings()).tolerance).toBe(1e-9);
    await pane.fill({ Tolerance: "" });
    await expect.poll(async () => (await settings()).tolerance).toBe("default");
  });

  it("changes a dependent price with the scheme, and shows only the options that apply", async () => {
    expect(await pane.field("Time steps").count()).toBe(0);
    await pane.field("Scheme").selectOption("implicit");
    await pane.fill({ "Time steps": "10", "Space steps": "50" });
    const [[coarse]] = await FDPRICE(
      "call",
      100,
      100,
      1,
      0.03,
      0.2,
      0,
      "scheme=implicit; timesteps=10; spacesteps=50",
    );
    await expect.poll(() => book.value("A2")).toBeCloseTo(coarse as number, 10);
    expect(Math.abs(Number(coarse) - (await call(0.2)))).toBeGreaterThan(0.01);
    expect([await pane.field("Tolerance").count(), await pane.field("Theta").count()]).toEqual([0, 0]);
  });

  it("draws that scheme's nodes, and its error falling with the steps", async () => {
    await expect.poll(async () => (await pane.traces(/nodes/))[1].x.length).toBe(51);
    const [errors] = await pane.traces(/^Price error against steps/);
    expect(errors.y.at(-1)).toBeLessThan(errors.y[0] / 5);
  });

  it("gives one minimum of steps where the explicit scheme has too few", async () => {
    await book.select("H1");
    await pane.field("Scheme").selectOption("explicit");
    await pane.says(/Use at least \d+/);
    await pane.idle();
    expect(await book.pane.getByText(/at least \d+/).count()).toBe(1);
    await pane.field("Scheme").selectOption("implicit");
    await expect.poll(async () => (await settings()).scheme).toBe("implicit");
  });

  it("follows an edit made in the sheet", async () => {
    await book.set("Settings!B12", 25);
    await expect.poll(() => pane.field("Time steps").inputValue()).toBe("25");
  });

  it("keeps the settings across a reload", async () => {
    const price = await book.value("A2");
    await book.reload();
    await pane.open("Settings");
    expect(await pane.field("Scheme").inputValue()).toBe("implicit");
    expect(await pane.field("Valuation date").inputValue()).toBe("2026-10-20");
    expect(await book.value("A2")).toBe(price);
  });

  it("asks before it resets the options that auto would refuse", async () => {
    await pane.field("Scheme").selectOption("");
    await pane.says("spacesteps=50, timesteps=25");
    await pane.press("Cancel");
    await expect.poll(() => pane.field("Scheme").inputValue()).toBe("implicit");
    expect(await settings()).toMatchObject({ scheme: "implicit", timesteps: 25 });
    await pane.field("Scheme").selectOption("");
    await pane.press("Reset");
    await expect
      .poll(settings)
      .toMatchObject({ scheme: "default", spacesteps: "default", timesteps: "default" });
    expect(await book.value("A2")).toBeCloseTo(await call(0.2), 3);
  });

  it("keeps a user's formula unless told otherwise", async () => {
    await book.set("Settings!B5", "=DATE(2026,3,2)");
    await expect.poll(() => pane.field("Valuation date").inputValue()).toBe("2026-03-02");
    await pane.fill({ "Valuation date": "2026-04-01" });
    await pane.says("today comes from the formula =DATE(2026,3,2)");
    await pane.press("Cancel");
    await expect.poll(() => pane.field("Valuation date").inputValue()).toBe("2026-03-02");
    expect(await book.formulas("Settings!B5")).toEqual([["=DATE(2026,3,2)"]]);
  });

  it("adds a row for a setting that the range lacks, and leaves the user's rows alone", async () => {
    await book.set("Settings!A7:B7", [["rebate", 1]]);
    await pane.fill({ Tolerance: "1e-5" });
    await expect.poll(settings).toMatchObject({ rebate: 1, tolerance: 1e-5 });
    expect((await book.names()).FD_Settings).toBe(`=Settings!$A$5:$B$${LAST_ROW + 1}`);
    await book.set("Settings!A7:B7", [["", ""]]);
    await book.set(`Settings!B${LAST_ROW + 1}`, "default");
  });

  it("links the selected, hand-typed formulas, and touches nothing else", async () => {
    await book.set("C1:C3", [['=2*FDPRICE("put",100,100,1,3%,20%)'], ["=1+1"], ["'=FDPRICE(1)"]]);
    await book.select("C1:C9");
    await pane.press("Link formulas");
    await pane.says("Linked 1 formula to FD_Settings.");
    expect(await book.formulas("C1:C2")).toEqual([
      ['=2*FDPRICE("put",100,100,1,3%,20%,,FD_Settings)'],
      ["=1+1"],
    ]);
    expect(await book.value("C3")).toBe("=FDPRICE(1)");
  });
});

describe("the Surface tab", () => {
  const replaceVol = async (button = "Save as FD_Vol") => {
    await pane.press(button);
    await pane.press("Replace");
    await pane.says("Saved.");
  };

  it("saves a constant as FD_Vol", async () => {
    await pane.open("Surface");
    await pane.role("radio", "Constant").check();
    await pane.fill({ "Constant vol": "25%" });
    await pane.press("Save as FD_Vol");
    await pane.says("Now 25%, in Vol!B4");
    await book.set("A3", '=FDPRICE("call",100,100,1,3%,FD_Vol)');
    expect(await book.value("A3")).toBeCloseTo(await call(0.25), 3);
  });

  it("shows a formula's error as it is typed, and will not save it", async () => {
    await pane.role("radio", "Formula").check();
    await pane.fill({ "Formula in S and t": "0.2+foo(S)" });
    await pane.role("alert").getByText(/foo/).waitFor();
    expect(await pane.role("button", "Save as FD_Vol").isDisabled()).toBe(true);
  });

  it("draws a preset in 3-D and as a heat map", async () => {
    await pane.press("Presets");
    await pane.role("menuitem", "CEV, square root").click();
    const [{ y, z }] = await pane.traces("Local volatility as a surface");
    y.forEach((spot, i) => expect(z[i][0]).toBeCloseTo(0.2 * Math.sqrt(100 / spot), 9));
    await pane.open("Heat map");
    expect((await pane.traces("Local volatility as a heat map"))[0].z).toEqual(z);
  });

  it("saves a formula as text, and a dependent cell changes", async () => {
    await pane.fill({ "Formula in S and t": "+sqrt(0.04+0.1*t)" });
    await replaceVol();
    expect(await book.value("Vol!B4")).toBe("+sqrt(0.04+0.1*t)");
    expect(await book.value("A3")).toBeCloseTo(await call(0.3), 3);
  });

  it("prices under FD_Vol on the Price tab", async () => {
    await pane.open("Price");
    await pane.fill({ Type: "call", Strike: "100", Expiry: "1Y" });
    await pane.role("checkbox", "Use FD_Vol as the vol").check();
    await expect.poll(() => pane.price()).toBeCloseTo(await call(0.3), 3);
    await pane.open("Surface");
  });

  it("names a table where it stands, and keeps the formula that FD_Vol was", async () => {
    await book.set("E1:G3", [
      ["local", 1, 2],
      [80, 0.4, 0.4],
      [120, 0.4, 0.4],
    ]);
    await book.select("E1:G3");
    await pane.role("radio", "Table").check();
    await pane.press("Take table from the selected cells");
    await replaceVol();
    expect((await book.names()).FD_Vol).toBe("=Sheet1!$E$1:$G$3");
    expect(await book.value("A3")).toBeCloseTo(await call(0.4), 3);
    expect(await book.value("Vol!B4")).toBe("+sqrt(0.04+0.1*t)");
  });

  it("shows a table of implied vols against its own quotes", async () => {
    await book.set("E1", "implied K\\T");
    await pane.says("The quotes allow no arbitrage.");
    const [fit] = await pane.traces(/^The fitted smile/);
    expect(fit.y).toEqual([expect.closeTo(0.4, 3), expect.closeTo(0.4, 3)]);
  });

  it("fits selected quotes, flags their arbitrage, and saves the fit as live formulas", async () => {
    const quotes = sx5e.smiles.flatMap(({ expiry, strikes, vols }) =>
      strikes.map((strike, i) => [expiry, strike, vols[i]]),
    );
    await book.set("J1:L155", quotes);
    await book.select("J:L");
    await pane.role("radio", "Fit").check();
    await pane.press("Use selection");
    await pane.fill({ Spot: "2772.7", Rate: "0" });
    await pane.says("butterfly at 4.78Y, strike 1,829.15");
    await pane.field("Expiry of the smile").selectOption({ label: "4.78Y, with arbitrage" });
    const [fit, market, flagged] = await pane.traces(/^The fitted smile/);
    market.y.forEach((vol, i) => expect(Math.abs(fit.y[i] - vol)).toBeLessThan(0.002));
    expect(flagged.x).toEqual([expect.closeTo(1829.15, 2)]);

    await replaceVol("Save market");
    expect(await book.names()).toMatchObject({ FD_Market: "=Market!$D$5#", FD_Vol: "=Market!$AB$5#" });
    expect(await book.formulas("Market!D5")).toEqual([["=QUOTELIST(Sheet1!$J$1:$L$155,B11,B12)"]]);
    expect(await book.formulas("Market!AB5")).toEqual([["=LOCALVOL($D$5#,,,,FD_Settings)"]]);
    const [expiry, strike, vol] = quotes[80];
    await book.set(
      "Sheet1!A4",
      `=IMPVOL("call",2772.7,${strike},${expiry},0,FDPRICE("call",2772.7,${strike},${expiry},0,FD_Vol))`,
    );
    expect(Math.abs(Number(await book.value("Sheet1!A4")) - vol)).toBeLessThan(0.001);
  });

  it("fits a chain from a CSV file, whose text stays text", async () => {
    const lines = ["=1+1", "Expiry,Strike,Call Bid,Call Ask,Put Bid,Put Ask"];
    for (const [date, years] of [
      ["2026-05-14", 0.2],
      ["2027-03-02", 1],
    ] as const) {
      for (let strike = 80; strike <= 120; strike += 5) {
        const [sides] = await BSPRICE([["call", "put"]], 100, strike, years, 0.03, 0.35);
        lines.push(
          [
            date,
            strike,
            ...sides.flatMap((mid) => [0.995, 1.005].map((side) => (side * Number(mid)).toFixed(4))),
          ].join(),
        );
      }
    }
    await pane.openFile("Open a file…", "chain.csv", lines.join("\r\n"));
    await expect.poll(() => pane.field("Read as").inputValue()).toBe("chain");
    await pane.fill({ "Quote date": "2026-03-02", Spot: "100", Rate: "3%" });
    await pane.says("The quotes allow no arbitrage.");
    await pane.says("in spread");
    await replaceVol("Save market");
    expect(await book.value("Quotes!A1")).toBe("=1+1");
    expect(await book.value("Sheet1!A3")).toBeCloseTo(await call(0.35), 1);
    expect(await book.errorCells()).toEqual([]);
  });

  it("opens on the saved vol after a reload", async () => {
    await book.reload();
    await pane.open("Surface");
    await pane.says("This is the saved market.");
    const [{ z }] = await pane.traces("Local volatility as a surface");
    expect(z[20][10]).toBeCloseTo(0.35, 2);
  });
});
