import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BSPRICE, DUPIREGRID, FDPRICE } from "../../functions/node";
import { openSite, type Site } from "../support/browser";
import { modelRows, modelVol } from "../support/chain-model";
import { openPlayground, type Playground } from "../support/playground";

let site: Site;
let playground: Playground;

beforeAll(async () => {
  site = await openSite();
  playground = await openPlayground(site, { empty: true });
});

afterAll(async () => {
  await site.close();
  expect(playground.errors).toEqual([]);
});

/** Node and Chromium may differ in the last bit of exp and log, and a refining solver can carry that further. */
const near = (rows: unknown[][]) =>
  rows.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 6) : cell)));

describe("a formula typed into the playground", () => {
  it("gives a price, with no prefix", async () => {
    await playground.type("A1", '=FDPRICE("american put", 100, 105, "6M", 3%, 20%)');
    expect(await playground.values("A1")).toEqual(
      near(await FDPRICE("american put", 100, 105, "6M", 0.03, 0.2)),
    );
  });

  it("never takes a blank in a curve for a rate of 0", async () => {
    await playground.set("AA1:AC3", [
      [0.5, 0.05, '=FDPRICE("call",100,100,1,AA1:AB3,20%)'],
      [1, "", ""],
      [2, 0.05, ""],
    ]);
    expect([expect.closeTo(10.4506, 3), "#VALUE!"]).toContainEqual(await playground.value("AC1"));
    await playground.set("AC1", "");
  });

  it("is drawn as a decimal where it is too long for its column", async () => {
    const drawn = await playground.page.evaluateHandle(() => {
      const texts: string[] = [];
      const { fillText } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        texts.push(text);
        fillText.call(this, text, ...place);
      };
      return texts;
    });
    await playground.type("C1", "=-100*PI()");
    await expect.poll(async () => (await drawn.jsonValue()).join(" ")).toMatch(/-314\.159\d* /);
  });

  it("spills a strike × expiry grid that follows its inputs", async () => {
    await playground.set("A3:C5", [
      [100, "3M", 1],
      [95, "", ""],
      [105, "", ""],
    ]);
    await playground.type("B4", '=FDPRICE("call", A3, A4:A5, B3:C3, 3%, 20%)');
    for (const spot of [100, 110]) {
      await playground.type("A3", String(spot));
      const exact = (await BSPRICE("call", spot, [[95], [105]], [[0.25, 1]], 0.03, 0.2)) as number[][];
      expect(await playground.spill("B4")).toEqual(
        exact.map((row) => row.map((price) => expect.closeTo(price, 3))),
      );
    }
  });

  it("spills a labelled table, which another formula reads through #", async () => {
    await playground.type("E1", '=DUPIREGRID(100, {90;100;110}, {"6M","1Y"}, 3%, "0.2*(100/S)^0.5")');
    await playground.type("E6", "=2*INDEX(E1#, 3, 3)");
    const table = await DUPIREGRID(100, [[90], [100], [110]], [["6M", "1Y"]], 0.03, "0.2*(100/S)^0.5");
    expect(await playground.spill("E1")).toEqual(near(table));
    expect(await playground.value("E6")).toBeCloseTo(2 * Number(table[2][2]), 6);
  });

  it("is inverted by IMPVOL", async () => {
    await playground.type("A8", '=IMPVOL("put", 100, 90, 1, 3%, BSPRICE("put", 100, 90, 1, 3%, 27%))');
    expect(await playground.value("A8")).toBeCloseTo(0.27, 11);
  });

  it("spoils only the bad row of a book, and shows that cell's message when it is selected", async () => {
    await playground.set("A10:A13", [[0.2], [20], ["=1/0"], [0.2]]);
    await playground.type("B10", '=FDPRICE("call", 100, 90, 0, 3%, A10:A13)');
    expect(await playground.spill("B10")).toEqual([[10], ["#VALUE!"], ["#VALUE!"], [10]]);
    const message = () => playground.page.locator("#cell-message").textContent();
    await playground.select("B11");
    await expect.poll(message).toContain("B11 is #VALUE! vol is 20, which means 2000%.");
    await playground.select("B12");
    await expect.poll(message).toContain("#DIV/0!");
    await playground.select("B13");
    await expect.poll(message).not.toContain("#VALUE!");
  });

  it("is stored as it was typed, and a typed date is month first", async () => {
    const formula = '=COUNTA(1e-8, "", 0.123456789012345, -0.5%, "a ""b"", 1,000", {1,250;3,4}, E1#)';
    await playground.type("A17", formula);
    await playground.type("B17", "05/01/2026");
    await playground.type("C17", "=DATE(2026,5,1)=B17");
    expect(await playground.formulas("A17")).toEqual([[formula]]);
    expect(await playground.value("C17")).toBe(true);
  });

  it("is offered by name as it is typed", async () => {
    await playground.startTyping("A15", "=DUPI");
    await playground.page.getByText("REGRID").first().waitFor();
    await playground.page.keyboard.press("Escape");
    await playground.page.keyboard.press("Escape");
    await expect.poll(() => playground.formulas("A15").catch(() => null)).toEqual([[""]]);
  });
});

describe("from a pasted option chain to a barrier price", () => {
  const [spot, rate, dividendYield] = [100, 0.04, 0.015];
  const today = Date.UTC(2026, 0, 30);

  /** A made-up download in the layout of Cboe's, as a spreadsheet or a text editor copies it. */
  function chainText(delimiter: string) {
    const strikesAt = (deviation: number) =>
      Array.from({ length: 17 }, (_, i) => Math.round(spot * Math.exp(((i - 9) * deviation) / 4)));
    const rows = modelRows({
      spot,
      rate,
      yield: dividendYield,
      days: [91, 182, 365],
      strikesAt,
      style: "european",
      halfSpread: 1e-4,
    });
    const lines = rows.map(({ days, strike, call, put }) => {
      const [year, month, day] = new Date(today + days * 86_400_000).toISOString().slice(0, 10).split("-");
      return [`${month}/${day}/${year}`, call.bid, call.ask, 12, strike, put.bid, put.ask, 34];
    });
    const header = [
      "Expiration Date",
      "Call Bid",
      "Call Ask",
      "Volume",
      "Strike",
      "Put Bid",
      "Put Ask",
      "Volume",
    ];
    return [["Made-up Index", `Last: ${spot}`], ["Date: January 30 2026"], header, ...lines]
      .map((line) => line.join(delimiter))
      .join("\n");
  }

  it.each(["\t", ","])(
    "gives back the market that made the chain, with %j between its fields",
    async (delimiter) => {
      const sheet = await openPlayground(site, { empty: true });
      await sheet.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
      await sheet.focusCell("A1");
      await sheet.page.evaluate((text) => navigator.clipboard.writeText(text), chainText(delimiter));
      await sheet.page.keyboard.press("ControlOrMeta+V");
      await expect.poll(() => sheet.value("E3")).toBe("Strike");

      await sheet.type("J1", "=OPTIONCHAIN(A1:H100)");
      await sheet.type("T1", "=IMPCURVE(J1#)");
      await sheet.type("AA1", "=LOCALVOL(J1#)");
      await sheet.type(
        "X1",
        '=FDPRICE({"put";"down-and-out put";"down-and-in put"}, 100, 100, 1, T1#, AA1#, T1#, , {0;80;80})',
      );
      expect(await sheet.errorCells()).toEqual([]);

      expect((await sheet.spill("T1")).at(-1)).toEqual([
        1,
        expect.closeTo(rate, 3),
        expect.closeTo(dividendYield, 3),
      ]);
      const [vanilla, knockOut, knockIn] = (await sheet.spill("X1")).flat() as number[];
      const marketVol = modelVol(dividendYield - rate, 1);
      const flat = await BSPRICE(
        [["put"], ["down-and-out put"]],
        spot,
        100,
        1,
        rate,
        marketVol,
        dividendYield,
        null,
        [[0], [80]],
      );
      expect(Math.abs(vanilla - Number(flat[0][0]))).toBeLessThan(0.01);
      expect(knockOut + knockIn).toBeCloseTo(vanilla, 3);
      // Under a downward skew the barrier is likelier to be hit than at the flat vol.
      expect(knockOut).toBeGreaterThan(0);
      expect(knockOut).toBeLessThan(0.9 * Number(flat[1][0]));
      await sheet.close();
      expect(sheet.errors).toEqual([]);
    },
  );
});
