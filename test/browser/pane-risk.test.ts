import { AxeBuilder } from "@axe-core/playwright";
import { describe, expect, it } from "vitest";
import { BSGREEKS } from "../../functions/node";
import { chainRows, csvOf, LARGE, volAt } from "../taskpane/chains";
import { book, exact, pane, startOnEmptyWorkbook } from "../taskpane/setup";

startOnEmptyWorkbook({ paneWidth: 320 });

const VEGAS = "Heat map of vega by strike and expiry";
const SCENARIOS = "Heat map of the scenarios by spot move and vol move";

const total = async (name: string) => Number((await pane.figure(name)).replaceAll(",", ""));
const drawn = async (label: string) => (await pane.traces(label))[0].z;
const sum = (values) => values.flat().reduce((all, value) => all + value, 0);
const near = (rows, digits) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));
const bodyOf = (table) => table.slice(1).map((row) => row.slice(1));

/** Inserts a section's block in row 1 of a column. Resolves to the cell of its formula. */
async function insert(section: string, column: string) {
  await book.select(`Sheet1!${column}1`);
  await pane.press(`Insert ${section}`);
  await pane.says(`Inserted in ${column}1:`);
  const formulas = (await book.formulas(`${column}1:${column}40`)).flat();
  return `${column}${1 + formulas.findIndex((text) => /^=(FD|VEGA)[A-Z]+\(/.test(String(text)))}`;
}

describe("the Risk tab, at a constant vol", () => {
  const knockOut = (spot: number, vol: number) =>
    exact("double-knock-out call", spot, 100, 0.5, 0.03, vol, 0, null, 80, null, "upper=130");

  it("gives the totals of a quantity of the Price tab's contract, with its terms", async () => {
    await pane.fill({ Type: "double-knock-out call", Strike: "100" });
    await pane.fill({ "Lower barrier": "80%", "Upper barrier": "130%" });
    await pane.open("Risk");
    await pane.fill({ Quantity: "-10" });
    await pane.says("From the Price tab: -10 × double-knock-out call, strike 100, expiry 6M, barrier 80.");
    expect(await total("price")).toBeCloseTo(-10 * (await knockOut(100, 0.2)), 2);
  });

  it("says that a vega grid needs quotes, and offers none to insert", async () => {
    await pane.says("This vol has no quotes");
    expect(await pane.role("button", "Insert vega grid").getAttribute("aria-disabled")).toBe("true");
  });

  it("draws the P&L of each move, and inserts a table that follows its inputs", async () => {
    await pane.fill({ "Spot moves": "-5%, 0, 40%", "Vol moves": "0, 3%" });
    const today = await knockOut(100, 0.2);
    const profit = async (spot: number, vol: number) => -10 * ((await knockOut(spot, vol)) - today);
    const expected = [
      [await profit(95, 0.2), await profit(95, 0.23)],
      [0, await profit(100, 0.23)],
      [10 * today, 10 * today],
    ];
    await expect.poll(() => drawn(SCENARIOS)).toEqual(near(expected, 2));
    const cell = await insert("scenarios", "A");
    expect(bodyOf(await book.spill(cell))).toEqual(near(expected, 2));
    const row = 1 + (await book.values("A1:A20")).flat().indexOf("upper");
    await book.set(`B${row}`, 120);
    const tighter = await exact(
      "double-knock-out call",
      100,
      100,
      0.5,
      0.03,
      0.2,
      0,
      null,
      80,
      null,
      "upper=120",
    );
    expect((await book.spill(cell))[3][1]).toBeCloseTo(10 * tighter, 2);
  });

  it("writes 0 for a touch's strike", async () => {
    await pane.open("Price");
    await pane.fill({ Type: "down one-touch" });
    await pane.open("Risk");
    await pane.says("-10 × down one-touch");
    const table = await book.spill(await insert("totals", "K"));
    expect(table[2][1]).toBeCloseTo(
      -10 * (await exact("down one-touch", 100, 0, 0.5, 0.03, 0.2, 0, null, 80)),
      3,
    );
    const column = (await book.values("M1:M20")).flat();
    expect(column[column.indexOf("strike") + 1]).toBe(0);
  });

  it("reports a bad input once, and inserts nothing", async () => {
    await pane.fill({ Quantity: "many" });
    await pane.says(/quantity.*"many"/);
    expect(await pane.role("alert").count()).toBe(1);
    expect(await pane.role("button", "Insert totals").getAttribute("aria-disabled")).toBe("true");
  });
});

describe("the Risk tab, for legs on a saved market", () => {
  /** The closed form's delta and vega of a call spread, each leg at its own vol. */
  async function spread(short: number) {
    const [long, sold] = await Promise.all(
      [6934, 7627].map(
        async (strike) =>
          (await BSGREEKS("call", 6934, strike, 1, LARGE.rate, volAt(LARGE, strike), LARGE.yield))[1],
      ),
    );
    return { delta: 2 * long[1] + short * sold[1], vega: 2 * long[4] + short * sold[4] };
  }

  /** Of the two long calls, and of one short. */
  async function legVegas() {
    const { vega: long } = await spread(0);
    return [long, (await spread(-1)).vega - long];
  }

  it("gives the market's Greeks, and follows the cells", async () => {
    await book.set("Sheet1!U1:X3", [
      ["quantity", "type", "strike", "expiry"],
      [2, "call", 6934, "1Y"],
      [-2, "call", 7627, "1Y"],
    ]);
    await book.select("Sheet1!U1:X3");
    await pane.press("Take legs from the selected cells");
    await pane.open("Surface");
    await pane.role("radio", "Fit").check();
    await book.pane
      .locator("input[type=file]")
      .last()
      .setInputFiles({
        name: "large.csv",
        mimeType: "text/csv",
        buffer: Buffer.from(csvOf(await chainRows(LARGE))),
      });
    await pane.press("Save market");
    await pane.says("Every tab now prices on large");
    await pane.open("Risk");
    await pane.says("2 legs.");
    await pane.says("Market Greeks");
    expect(await total("delta")).toBeCloseTo((await spread(-2)).delta, 2);
    await book.set("Sheet1!U3", -1);
    const { delta, vega } = await spread(-1);
    await expect.poll(() => total("delta")).toBeCloseTo(delta, 2);
    expect((await total("vega/1%")) / vega).toBeCloseTo(1, 2);
  });

  // A bucket is the gain when the quotes rise by its shares of a point. Two buckets at the ends of the quotes tilt
  // the smile along a straight line, which smoothing leaves alone, so each leg's own vol rises by just its share.
  it("shares each leg's Black–Scholes vega between two buckets by its distance from them", async () => {
    const [low, high] = [4854, 8321];
    await pane.fill({ Strikes: `${low}, ${high}` });
    await expect.poll(async () => (await drawn(VEGAS)).length).toBe(2);
    const [long, short] = await legVegas();
    const upper = (long * (6934 - low) + short * (7627 - low)) / (high - low);
    // One column, since the legs expire on a quoted date and have no vega at the other.
    const shares = (await drawn(VEGAS)).map((row) => row.map((vega) => vega / long));
    expect(shares).toEqual(near([[(long + short - upper) / long], [upper / long]], 3));
  });

  it("puts each leg's vega at its own strike, and inserts the same grid", async () => {
    await pane.fill({ Strikes: "80%, 100%, 110%" });
    await expect.poll(async () => (await drawn(VEGAS)).length).toBe(3);
    const vegas = await drawn(VEGAS);
    const vega = await total("vega/1%");
    expect(Math.abs(sum(vegas) / vega - 1)).toBeLessThan(0.002);
    const [far, bought, sold] = vegas.map((row) => row.at(-1));
    const [long, short] = await legVegas();
    // These buckets put a kink in the smile, which the fit rounds off, so a little falls on the neighbours.
    expect(Math.abs(bought / long - 1)).toBeLessThan(0.1);
    expect(Math.abs(sold / short - 1)).toBeLessThan(0.1);
    expect(Math.abs(far / long)).toBeLessThan(0.05);

    const cell = await insert("vega grid", "AA");
    expect((await book.formulas(cell))[0][0]).toMatch(
      /^=VEGAGRID\('?Sheet1'?!\$U\$1:\$X\$3,\w+,FD_Curves,FD_Market,/,
    );
    expect(bodyOf(await book.spill(cell)).map((row) => row.at(-1))).toEqual(
      near([[far, bought, sold]], 6)[0],
    );
  });

  it("shows a Greek in each scenario, in place of the P&L", async () => {
    await pane.field("Show").selectOption("delta");
    const delta = await total("delta");
    await expect.poll(async () => (await drawn(SCENARIOS))[1][0]).toBeCloseTo(delta, 3);
  });

  it("says that a leg under its range is left out, and then that it is of another market", async () => {
    await book.set("Sheet1!U4:X4", [[1, "call", 6934, "1Y"]]);
    await pane.says(/The table goes on under '?Sheet1'?!U1:X3/);
    await pane.press("Use U1:X4");
    await pane.says("3 legs.");
    await book.set("Sheet1!W4", 1290);
    await pane.says("Leg 3: Strike 1,290 is far from the spot, 6,934.");
  });

  it("gives axe nothing serious", async () => {
    await pane.idle();
    await book.pane.waitForFunction(() => document.getAnimations().length === 0);
    const { violations } = await new AxeBuilder({ page: book.page }).include(["iframe", "body"]).analyze();
    expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
  });
});
