import { describe, expect, it } from "vitest";
import { callFunction } from "../../functions/call";
import { column, option, refusalOf, row } from "./calls";

const upTo = (count, cell = (i) => 1 + i) => Array.from({ length: count }, (_, i) => cell(i));
const tall = (count, cell) => upTo(count, cell).map((value) => [value]);

/** A limit is checked at once only if the call never gets as far as this engine. */
const solving = () => Promise.reject(new Error("it began to solve"));
const refusalBeforeSolving = (name, args) =>
  refusalOf(callFunction(name, args, { map: solving, one: solving, shared: solving }));

const implied = [
  ["implied", "1Y"],
  [90, 0.2],
  [110, 0.2],
];
const daily = { type: "down-and-out call", barrier: 0.5, terms: "monitoring=daily" };

describe("each limit refuses before anything is solved", () => {
  it.each([
    ["cells in an argument", "FDPRICE", option({ dividends: tall(500_001) }), "dividends has 500,001 cells"],
    [
      "cells in a ragged argument",
      "FDPRICE",
      option({ vol: [upTo(1000), ...tall(1000)] }),
      "vol has 1,001,000 cells",
    ],
    [
      "cells in a grid",
      "FDPRICE",
      option({ strike: tall(100_000), spot: [upTo(100_000)] }),
      "limit for one result is 100,000",
    ],
    ["cells in a column", "IMPVOL", option({ vol: tall(100_001) }), "100,001 × 1"],
    ["rows of Greeks", "FDGREEKS", option({ strike: tall(14_285) }), "14,286 × 7"],
    ["rows of closed-form Greeks", "BSGREEKS", option({ strike: tall(16_666) }), "16,667 × 6"],
    [
      "measures against options",
      "FDGREEK",
      [row("delta", "gamma"), ...option({ strike: tall(50_001) })],
      "50,001 × 2",
    ],
    ["spots against times", "FDGRID", [[upTo(400, () => 0)], ...option({ spot: tall(400) })], "401 × 401"],
    [
      "nodes against times",
      "FDGRID",
      [[upTo(9, () => 0)], ...option({ settings: "scheme=cn; spacesteps=20000" })],
      "20,002 × 10",
    ],
    [
      "legs against spots",
      "FDSTRATEGY",
      [upTo(101, () => [1, "call", 100, 1]), tall(1000), 0, 0.2],
      "101,000 options",
    ],
    [
      "spacesteps",
      "FDPRICE",
      option({ settings: "scheme=cn; spacesteps=20001" }),
      "spacesteps is 20001, and the limit is 20,000",
    ],
    ["timesteps", "FDPRICE", option({ settings: "scheme=cn; timesteps=1e12" }), "the limit is 200,000"],
    [
      "their product",
      "FDPRICE",
      option({ settings: "scheme=cn; spacesteps=5001; timesteps=1e5" }),
      "limit is 500,000,000",
    ],
    [
      "dates in a list",
      "FDPRICE",
      option({ terms: [["monitoring", ...upTo(30_001, (i) => (i + 1) / 1000)]] }),
      "30,001 dates",
    ],
    ["dividends", "FDPRICE", option({ dividends: upTo(30_001, (i) => [(i + 1) / 1000, 1]) }), "30,001 dates"],
    [
      "calibrations",
      "FDPRICE",
      option({ vol: implied, spot: tall(101, (i) => 95 + i / 10) }),
      "limit is 100 in one call",
    ],
    [
      "the work of many fine grids",
      "FDPRICE",
      option({ strike: tall(1000), settings: "scheme=cn; spacesteps=2e4; timesteps=2e4" }),
      "work of one call",
    ],
    [
      "the work of many dates",
      "FDPRICE",
      option({ ...daily, strike: tall(10_000), expiry: 30 }),
      "work of one call",
    ],
    [
      "the work of laying out dates",
      "BSPRICE",
      option({ ...daily, strike: tall(100_000), expiry: 100 }),
      "work of one call",
    ],
    [
      "the work of a tight tolerance",
      "FDPRICE",
      option({ strike: tall(100_000), settings: "tolerance=1e-12" }),
      "work of one call",
    ],
    [
      "the work of each row's terms",
      "FDPRICE",
      option({ strike: tall(100), terms: tall(100, () => "scheme=cn; timesteps=2e5; spacesteps=2000") }),
      "work of one call",
    ],
    [
      "the work of a grid of values",
      "FDGRID",
      [[upTo(300, () => 0)], ...option({ ...daily, spot: tall(300) })],
      "work of one call",
    ],
  ])("%s", async (_, name, args, message) => {
    const refusal = await refusalBeforeSolving(name, args);
    expect(refusal).toMatch(/^#VALUE!/);
    expect(refusal).toContain(message);
  });
});

describe("the limits let through", () => {
  it.each([
    ["a full book of Americans", "FDPRICE", option({ type: "american put", strike: tall(100_000) })],
    ["a full book of implied vols", "IMPVOL", option({ type: "american put", vol: tall(100_000) })],
    [
      "European implied vols at any tolerance",
      "IMPVOL",
      option({ vol: tall(100_000), settings: "tolerance=1e-12" }),
    ],
    ["a full table of Greeks", "FDGREEKS", option({ strike: tall(14_284) })],
    [
      "a full book on a named scheme's own grid",
      "FDPRICE",
      option({ strike: tall(100_000), settings: "scheme=cn" }),
    ],
    ["the largest grid", "FDGREEKS", option({ settings: "scheme=cn; spacesteps=20000; timesteps=25000" })],
    [
      "a tall range with few options in it",
      "FDPRICE",
      option({ ...daily, strike: column(100, ...upTo(50_000, () => "")) }),
    ],
  ])("%s", async (_, name, args) => {
    expect(await refusalBeforeSolving(name, args)).toContain("it began to solve");
  });
});
