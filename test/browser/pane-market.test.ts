import { describe, expect, it } from "vitest";
import { BSGREEKS, DELTAQUOTES, FDPRICE, IMPCURVE, LOCALVOL, OPTIONCHAIN } from "../../functions/node";
import { chainRows, csvOf, daysAfter, LARGE, type Made, SMALL, vanilla, volAt } from "../taskpane/chains";
import { book, exact, pane, startOnEmptyWorkbook } from "../taskpane/setup";

startOnEmptyWorkbook();

/** An 80% down-and-in put, with the fit, the spot and the curves tied together by hand. */
async function knockIn(made: Made) {
  const list = await OPTIONCHAIN(await chainRows(made));
  const [curves, vol] = [await IMPCURVE(list), await LOCALVOL(list)];
  const { spot } = made;
  return (
    await FDPRICE("down-and-in put", spot, spot, 1, curves, vol, curves, null, 0.8 * spot)
  )[0][0] as number;
}

/** The pane's price comes to this one, within a share of it. */
const prices = (right: number, within = 1e-3) =>
  expect.poll(async () => Math.abs((await pane.price()) / right - 1)).toBeLessThan(within);

const hasPrice = async () => (await book.pane.locator("output").count()) > 0;

describe("a saved market", () => {
  it("takes six actions from a file to a knock-in on the chain's own spot and curves", async () => {
    await pane.openFile("Open quotes…", "large.csv", csvOf(await chainRows(LARGE)));
    await pane.press("Save market");
    await pane.says("Every tab now prices on large");
    await pane.open("Price");
    await pane.fill({ Type: "down-and-in put", Barrier: "80%" });
    await prices(await knockIn(LARGE));
    await pane.says("Market Greeks");
    expect(await pane.marketLine()).toBe("large · 2026-01-30 · spot 6,934");
    expect(await pane.field("Spot").count()).toBe(0);
    expect(Object.keys(await book.names()).sort()).toEqual([
      "FD_Curves",
      "FD_Market",
      "FD_Settings",
      "FD_Spot",
      "FD_Vol",
    ]);
    expect(await book.errorCells()).toEqual([]);
  });

  it("inserts a formula on its names, with the barrier as a price", async () => {
    await book.select("Sheet1!A1");
    await pane.press("Insert");
    await pane.says("Inserted in");
    expect(await book.formulas("A9")).toEqual([
      ["=FDGREEKS(B1,B2,B3,B4,FD_Curves,FD_Market,,FD_Settings,B7)"],
    ]);
    expect(await book.values("A7:C7")).toEqual([["barrier", 5547.2, "was 80% of the spot"]]);
    expect(await book.value("A10")).toBeCloseTo(await pane.price(), 3);
  });

  it("asks about a barrier that has lost its percent sign", async () => {
    await pane.fill({ Barrier: "0.8" });
    await pane.says("Barrier 0.8 is far from the spot, 6,934.");
    await pane.press("Use 80%");
    await prices(await knockIn(LARGE));
  });

  it("gives a vanilla its Black–Scholes price and delta, at an expiry that is a date", async () => {
    await pane.fill({ Type: "put", Strike: "6934", Expiry: daysAfter(LARGE, 365) });
    await prices(await vanilla(LARGE, "put", 6934, 1), 3e-3);
    const [, [, delta]] = await BSGREEKS("put", 6934, 6934, 1, LARGE.rate, volAt(LARGE, 6934), LARGE.yield);
    expect(Number(await pane.figure("delta"))).toBeCloseTo(delta as number, 2);
  });

  it("shows no price, and asks, when the valuation date is not the chain's", async () => {
    await book.set("Settings!B5", "'2026-06-01");
    await pane.says("The valuation date is 2026-06-01, but these quotes are of 2026-01-30.");
    expect(await hasPrice()).toBe(false);
    await pane.press("Keep 2026-06-01");
    await expect.poll(hasPrice).toBe(true);
    expect(await pane.marketLine()).toContain("with your own date, 2026-06-01");
    await book.set("Settings!B5", "'2026-07-01");
    await pane.press("Use 2026-01-30");
    await prices(await vanilla(LARGE, "put", 6934, 1), 3e-3);
  });

  it("shows an override, and that it has been left", async () => {
    await pane.change("Override the vol");
    await pane.fill({ "Your own vol": "30%" });
    await prices(await exact("put", 6934, 6934, 1, LARGE.rate, 0.3, LARGE.yield));
    expect(await pane.marketLine()).toContain("with your own vol");
    await pane.change("Leave this market");
    await expect.poll(() => pane.marketLine()).toBe("Your own inputs, not the market large");
    await pane.role("checkbox", "Use FD_Vol as the vol").check();
    await pane.says("The spot, 100, is off the vol's table.");
    await pane.press("Use the market");
  });

  it("comes back with its forms when the workbook is reopened", async () => {
    const kept = () => book.page.evaluate(() => window.spreadsheet!.settings.value["strikegrid.forms"]);
    await expect.poll(kept).toContain('"left":false');
    await book.reload();
    await prices(await exact("put", 6934, 6934, 1, LARGE.rate, 0.3, LARGE.yield));
    expect(await pane.marketLine()).toBe("large · 2026-01-30 · spot 6,934 · with your own vol");
  });

  it("is drawn at its own spot with its figures, and follows a quote that is edited in the sheet", async () => {
    await pane.open("Surface");
    await pane.says("The quotes allow no arbitrage.");
    expect(await pane.figure("in spread")).toBe("100%");
    await pane.open("Heat map");
    const [{ y, z }] = await pane.traces("Local volatility as a heat map");
    const atOnce = y.filter((_, i) => z[i][0] !== null);
    expect([atOnce[0] / 6934, atOnce.at(-1)! / 6934]).toEqual([
      expect.closeTo(0.96, 1),
      expect.closeTo(1.04, 1),
    ]);
    // The one-year call and put at 95%.
    const sides = (await book.values("Quotes!F28:G29")) as number[][];
    await book.set(
      "Quotes!F28:G29",
      sides.map((row) => row.map((price) => price + 45)),
    );
    await pane.says(/arbitrages? in the quotes/);
  });

  it("gives way to a second chain whole, after one question", async () => {
    await pane.openFile("Open a file…", "small.csv", csvOf(await chainRows(SMALL)));
    await pane.press("Save market");
    await pane.says("The valuation date will change from 2026-01-30 to 2025-06-02");
    await pane.press("Replace");
    await pane.says("Every tab now prices on small");
    await pane.open("Price");
    await pane.fill({ Type: "down-and-in put", Expiry: "1Y" });
    await prices(await knockIn(SMALL));
    expect(await pane.marketLine()).toBe("small · 2025-06-02 · spot 1,290");
  });

  it("heads a grid as it was typed, at the market's level", async () => {
    await pane.open("Grid");
    await pane.fill({ Expiries: "73D, 1Y" });
    await pane.says("9 × 2");
    const [{ z }] = await pane.traces(/^Heat map of call prices/);
    expect(z[4][1] / (await vanilla(SMALL, "call", 1290, 1))).toBeCloseTo(1, 2);
    for (const label of ["73D", "80%"])
      expect(await pane.role("img", /^Heat map/).textContent()).toContain(label);
  });

  it("says why its quotes have failed, and prices nothing", async () => {
    await book.set("'Quotes 2'!D1", "nonsense");
    await pane.says(/FD_Market, at 'Market 2'!D5, is #VALUE! .*strike/);
  });
});

describe("the Surface tab", () => {
  it("shows how a chain was read, and lets a column be named", async () => {
    await pane.open("Surface");
    await pane.says("How the chain was read");
    await pane.field("Take the").selectOption("strike column");
    await pane.field("From column").selectOption("4");
    await pane.says("The quotes allow no arbitrage.");
    expect([await pane.figure("date"), await pane.figure("spot")]).toEqual(["2025-06-02", "1,290"]);
    await pane.press("Save market");
    await pane.press("Replace");
    await pane.says("Every tab now prices on small");
    await pane.open("Price");
    await prices(await knockIn(SMALL));
  });

  it("saves an FX table as a market, once it is told the conventions", async () => {
    const table = [
      ["", "ATM", "25D RR", "25D BF"],
      ["6M", 8, -0.5, 0.2],
      ["1Y", 8.5, -0.6, 0.25],
    ];
    await pane.open("Settings");
    await pane.field("Rate basis").selectOption("act/360");
    await expect.poll(async () => (await book.values("Settings!B5:B40")).flat()).toContain("act/360");
    await pane.open("Surface");
    await pane.openFile("Open a file…", "eurusd.csv", csvOf(table));
    await pane.field("Domestic rate").waitFor();
    await pane.fill({ Spot: "1.2", "Domestic rate": "3%", "Foreign rate": "1%" });
    await pane.role("alert").getByText(/delta/i).waitFor();
    await pane.field("Delta").selectOption("spot");
    await pane.field("Butterfly").selectOption("smile");
    await pane.press("Save market");
    await pane.press("Replace");
    await pane.says("Every tab now prices on eurusd");
    await pane.open("Price");
    await pane.fill({ Type: "up one-touch", Barrier: "110%" });
    const basis = "rate basis=act/360";
    const list = await DELTAQUOTES(table, 1.2, 0.03, 0.01, `delta=spot; butterfly=smile; ${basis}`);
    await prices((await FDPRICE("up one-touch", 1.2, 0, 1, 0.03, list, 0.01, basis, 1.32))[0][0] as number);
    expect(await pane.marketLine()).toBe("eurusd · undated · spot 1.2");
    // The forward at simple interest, on the basis that Settings had.
    const forward = (1.2 * (1 + (0.03 * 365) / 360)) / (1 + (0.01 * 365) / 360);
    await pane.fill({ Type: "asset-or-nothing call", Strike: "0.3" });
    await prices(forward / (1 + (0.03 * 365) / 360), 6e-5);
    await pane.open("Settings");
    await pane.field("Rate basis").selectOption({ index: 0 });
  });
});

describe("a market of options on a future", () => {
  const FUTURE = { ...LARGE, name: "future", yield: LARGE.rate };

  it("is not taken for saved until it is", async () => {
    await pane.open("Surface");
    // The download has only its first expiry.
    await pane.openFile("Open a file…", "future.csv", csvOf((await chainRows(FUTURE)).slice(0, 19)));
    await pane.field("Options on").selectOption("future");
    await pane.fill({ Rate: "4.5%" });
    await pane.open("Price");
    await pane.says("The quotes on the Surface tab are not saved");
    await pane.open("Surface");
    await pane.press("Save market");
    await pane.says("underlying will change from spot to future");
    await pane.press("Replace");
    await pane.says("Every tab now prices on future");
  });

  it("says that a year is beyond its quotes, and that a longer download is not all read", async () => {
    await pane.open("Price");
    await pane.fill({ Type: "put", Expiry: "1Y" });
    await pane.says("The quotes end at 73D.");
    await book.set("'Quotes 4'!A1:H37", await chainRows(FUTURE));
    await pane.says("The market reads 'Quotes 4'!A1:H19, and they go on under that.");
    await pane.press("Fit them all");
    await pane.press("Save market");
    await pane.press("Replace");
    await pane.says("Every tab now prices on future");
    await pane.open("Price");
    await prices(await vanilla(FUTURE, "put", 6934, 1));
    expect(
      await pane
        .role("status")
        .filter({ hasText: /quotes/ })
        .count(),
    ).toBe(0);
  });

  it("has the rho of Black's formula, under a vol of the user's too", async () => {
    const rhoPerPrice = async () => Number(await pane.figure("rho/1%")) / (await pane.price());
    expect(await rhoPerPrice()).toBeCloseTo(-0.01, 4);
    await pane.change("Override the vol");
    await pane.fill({ "Your own vol": "30%" });
    await prices(await exact("put", 6934, 6934, 1, LARGE.rate, 0.3, LARGE.rate));
    expect(await rhoPerPrice()).toBeCloseTo(-0.01, 4);
    await pane.press("Use the market's vol");
  });

  it("shows no price while Settings says that it is a stock", async () => {
    await pane.open("Settings");
    await pane.field("Underlying").selectOption({ index: 0 });
    await pane.says("Settings has spot, but these quotes were read as future.");
    await pane.open("Price");
    await pane.says("Settle the underlying");
    expect(await hasPrice()).toBe(false);
    await pane.press("Use future");
    await prices(await vanilla(FUTURE, "put", 6934, 1));
  });

  it("gives the quotes' own spot beside a live one", async () => {
    await book.set(`${await book.activeSheet()}!B7`, 7000);
    await expect.poll(() => pane.marketLine()).toMatch(/spot 7,000, quoted at 6,93[34]/);
  });

  it("says that it can be out of date where calculation is manual", async () => {
    expect(await book.pane.getByText("Calculation is manual.").count()).toBe(0);
    await book.page.goto(new URL("?quirks=manual", book.page.url()).href);
    await book.ready();
    await pane.says("Calculation is manual.");
  });
});
