/** Calls that each pass one limit: what they pass, the function, its arguments, and part of the refusal. */
import { option, row } from "../../support/calls";

export const upTo = (count, cell = (i) => 1 + i) => Array.from({ length: count }, (_, i) => cell(i));
export const tall = (count, cell) => upTo(count, cell).map((value) => [value]);

const implied = [
  ["implied", "1Y"],
  [90, 0.2],
  [110, 0.2],
];
export const daily = { type: "down-and-out call", barrier: 0.5, terms: "monitoring=daily" };

export const OVER_LIMIT = [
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
  [
    "points of a curve",
    "FDPRICE",
    option({ rate: upTo(30_001, (i) => [(i + 1) / 1000, 0.03]) }),
    "rate has 30,001 dates",
  ],
];
