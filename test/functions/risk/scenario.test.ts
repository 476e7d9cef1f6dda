import { describe, expect, it } from "vitest";
import { FDGREEK, FDPRICE, FDSCENARIO } from "../../../functions/node";
import { column, refusalOf, row, valueOf } from "../../support/calls";
import { SKEW, skewQuotes } from "../../support/quoted-market";

const { rate } = SKEW;
const LEG = [[-2, "down-and-in put", 100, 1, 80]];
const scenario = (legs, vol, settings, ...rest) =>
  FDSCENARIO(legs, 100, rate, vol, SKEW.yield, settings, null, ...rest);
const price = (spot, vol, expiry = 1) =>
  valueOf(FDPRICE("down-and-in put", spot, 100, expiry, rate, vol, SKEW.yield, null, 80));

const FORMS = {
  "a constant": (shift) => 0.2 + shift,
  "a formula": (shift) => `0.2*(100/S)^0.5+${shift}`,
  "a local table": (shift) => [
    ["local", 1],
    [80, 0.26 + shift],
    [120, 0.18 + shift],
  ],
  "a term structure": (shift) => [
    ["expiry", "vol"],
    [0.5, 0.25 + shift],
    [2, 0.22 + shift],
  ],
  "a quote list": (shift) => skewQuotes(() => shift),
};

describe("FDSCENARIO", () => {
  it.each(Object.keys(FORMS))("is FDPRICE on the moved inputs, under %s", async (form) => {
    const vol = FORMS[form];
    const today = await price(100, vol(0));
    const change = async (spot, shift) => expect.closeTo(-2 * ((await price(spot, vol(shift))) - today), 3);
    expect(await scenario(LEG, vol(0), null, column(-0.25, 0, 0.1), row(0, 0.03))).toEqual([
      ["P&L spot\\vol", 0, 0.03],
      [-0.25, await change(75, 0), await change(75, 0.03)],
      [0, 0, await change(100, 0.03)],
      [0.1, await change(110, 0), await change(110, 0.03)],
    ]);
  });

  it("has moves of its own that leave a low vol positive", async () => {
    for (const vol of [0.2, 0.03]) {
      const [[, ...volMoves], ...rows] = await scenario(LEG, vol, null);
      expect(volMoves).toContain(0);
      expect(rows.flat().every(Number.isFinite)).toBe(true);
    }
  });

  it("shows any measure in the moved market", async () => {
    const delta = await valueOf(
      FDGREEK("delta", "down-and-in put", 95, 100, 1, rate, skewQuotes(), null, null, 80),
    );
    expect(await scenario(LEG, skewQuotes(), null, -0.05, 0, "delta")).toEqual([
      ["delta spot\\vol", 0],
      [-0.05, expect.closeTo(-2 * delta, 3)],
    ]);
  });

  it("lets time pass first, and pays a leg that expires on the way", async () => {
    const [, [, later]] = await scenario(LEG, 0.2, "horizon=3M", 0.05, 0, "price");
    expect(later).toBeCloseTo(-2 * (await price(105, 0.2, 0.75)), 6);
    expect(
      (await scenario([[1, "call", 100, "1M"]], skewQuotes(), "horizon=3M", 0.05, 0, "price"))[1][1],
    ).toBeCloseTo(5, 9);
  });

  it.each(["horizon=1M", "Hori zon = 1M"])("refuses %j among a leg's terms", async (terms) => {
    const legs = [LEG[0], [1, "call", 100, 1, null, terms]];
    expect(await refusalOf(scenario(legs, 0.2, null))).toContain("legs has horizon among its terms");
  });

  it("counts a move through a barrier as a hit, and takes back none", async () => {
    const legs = (level) => [[1, "down-and-out call", 70, 1, level, "rebate=3"]];
    expect((await scenario(legs(90), 0.2, "horizon=1W", -0.15, 0, "price"))[1][1]).toBe(3);
    expect(
      (await scenario([[1, "up one-touch", 0, 1, 115]], 0.2, "horizon=1Y", 0.15, 0, "price"))[1][1],
    ).toBe(1);
    expect((await scenario(legs(101), 0.2, null, 0.1, 0))[1][1]).toBe(0);
  });

  it("names a move that has lost its percent sign, or that leaves no vol", async () => {
    expect(await refusalOf(scenario(LEG, 0.2, null, column(-10, 10)))).toMatch(/^#VALUE! spotMoves.*-10%/);
    expect(await refusalOf(scenario(LEG, 0.2, null, 0, row(0, -0.25)))).toMatch(
      /^#VALUE! .*vol move of -25%/,
    );
  });
});
