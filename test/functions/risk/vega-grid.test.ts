import { describe, expect, it } from "vitest";
import { FDPRICE, FDSTRATEGY, VEGAGRID } from "../../../functions/node";
import { column, refusalOf, row, valueOf } from "../../support/calls";
import { SKEW, skewQuotes } from "../../support/quoted-market";

const QUOTES = skewQuotes();
const { rate } = SKEW;
const grid = (legs, ...axes) => VEGAGRID(legs, 100, rate, QUOTES, null, null, null, ...axes);

/** The sum of the cells, each times `weight` of its expiry and its strike. */
function weighted([[, ...expiries], ...rows], weight = () => 1) {
  return rows
    .flatMap(([strike, ...cells]) => cells.map((cell, i) => cell * weight(expiries[i], strike)))
    .reduce((a, b) => a + b);
}

const withoutBlanks = (table) => table.map((cells) => cells.filter((cell) => cell !== ""));

describe("VEGAGRID", () => {
  it.each([
    [100, null],
    [104, null],
    [104, "sticky=moneyness"],
  ])("adds up to a position's vega, at the spot %d with %s", async (spot, settings) => {
    const legs = [
      [2, "down-and-in put", 100, 1, 80],
      [1, "american put", 95, 0.4, null],
      [-1, "up-and-out call", 100, 1.5, 130],
    ];
    const vegas = await VEGAGRID(legs, spot, rate, QUOTES, null, settings);
    expect(vegas[0]).toEqual(["vega/1% K\\T", ...SKEW.expiries]);
    const vega = (await FDSTRATEGY(legs, spot, rate, QUOTES, null, settings)).at(-1)[5];
    expect(Math.abs(weighted(vegas) / vega - 1)).toBeLessThan(0.01);
  });

  it.each([
    ["a named scheme", [1, "digital call", 100, 0.6, null, "scheme=cn"]],
    [
      "an autocall",
      [1, "autocall", 100, 1, "80%", "observations=quarterly; trigger=100%; coupon=2%; monitoring=expiry"],
    ],
    ["an Asian", [1, "asian call", 100, 0.5, null, "fixings=monthly"]],
  ])("adds up to the vega of %s, which has no adjoint", async (_, leg) => {
    const vega = (await FDSTRATEGY([leg], 100, rate, QUOTES))[1][5];
    expect(
      Math.abs(
        weighted(await grid([leg], column(80, 100, 120), row(0.25, 1, 0)).then(withoutBlanks)) / vega - 1,
      ),
    ).toBeLessThan(0.01);
  });

  it("puts a vanilla's vega on its own expiry, and around its own strike", async () => {
    const vegas = await grid([[1, "put", 90, 1]], column("70%", "80%", "90%", "100%", "110%"));
    const total = weighted(vegas);
    expect(weighted(vegas, (expiry) => Number(expiry === 1)) / total).toBeCloseTo(1, 1.3);
    expect(weighted(vegas, (_, strike) => strike) / total).toBeCloseTo(90, -0.3);
    expect(weighted(vegas, (_, strike) => Number(strike === 90)) / total).toBeGreaterThan(0.7);
  });

  it.each([
    ["skew", (_, strike) => (100 - strike) / 30],
    ["term structure", (expiry) => 1 - expiry],
  ])("predicts what a change of %s does to a barrier", async (_, shape) => {
    const price = (size) =>
      valueOf(
        FDPRICE(
          "down-and-in put",
          100,
          100,
          1,
          rate,
          skewQuotes((...at) => size * shape(...at)),
          null,
          null,
          80,
        ),
      );
    const vegas = await grid([[1, "down-and-in put", 100, 1, 80]], column(55, 70, 80, 90, 100, 115, 145));
    const change = (await price(0.005)) - (await price(-0.005));
    expect(Math.abs(weighted(vegas, shape) - change)).toBeLessThan(0.05 * weighted(vegas));
  });

  it("shares a quote linearly between buckets, in the order that they are given", async () => {
    const terms = [
      ["expiry", "vol"],
      [0.5, 0.2],
      [1, 0.2],
    ];
    const vega = (await FDSTRATEGY([[1, "call", 100, 1]], 100, rate, 0.2))[1][5];
    expect(
      await VEGAGRID([[1, "call", 100, 1]], 100, rate, terms, null, null, null, null, row("2Y", "6M")),
    ).toEqual([
      ["vega/1% K\\T", 2, 0.5],
      [100, expect.closeTo(vega / 3, 3), expect.closeTo((2 * vega) / 3, 3)],
    ]);
  });

  it("refuses a vol with no quotes, a bucket that is given twice, and a leg that it can't price", async () => {
    expect(await refusalOf(VEGAGRID([[1, "put", 90, 1]], 100, rate, 0.2))).toMatch(
      /^#VALUE! vol has no quotes/,
    );
    expect(await refusalOf(grid([[1, "put", 90, 1]], column(90, "90%")))).toMatch(
      /^#VALUE! strikes has 90 twice/,
    );
    expect(
      await refusalOf(
        grid([
          [1, "put", 90, 1],
          [1, "putt", 90, 1],
        ]),
      ),
    ).toMatch(/^#VALUE! Leg 2 of legs/);
  });
});

it("VEGAGRID refuses buckets that have lost their percent sign", async () => {
  const grid = VEGAGRID([[1, "call", 100, 1]], 100, SKEW.rate, skewQuotes(), null, null, null, [
    [0.9, 1, 1.1],
  ]);
  expect(await refusalOf(grid)).toContain("strikes runs from 0.9 to 1.1, nowhere near the spot");
});
