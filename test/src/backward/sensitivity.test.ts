import { describe, expect, it } from "vitest";
import { optionBlocks } from "../../../functions/book/blocks";
import { Book } from "../../../functions/book/book";
import { calculateAll } from "../../../src/backward/marching/batch";
import { tableSensitivity } from "../../../src/backward/sensitivity";
import { priceOptions } from "../../../src/pricing";
import { fittedSurfaces } from "../../support/reference";

const { spot, curves, vol } = fittedSurfaces()["aapl-2019"];
const DIVIDENDS = [
  [0.1, 3, 0],
  [0.35, 0, 0.02],
];
const NOTE = "observations=monthly; trigger=105%; coupon=1%; coupon barrier=90%; memory=on; missed=1";

function requestOf(
  type,
  { strike = 200, expiry = 0.5, barrier = null, dividends = null, terms = null, table = vol } = {},
) {
  const args = [type, spot, strike, expiry, curves, table, curves, null, barrier, dividends, terms];
  const blocks = args.map((arg) => (arg === null || Array.isArray(arg) ? arg : [[arg]]));
  return new Book(optionBlocks(blocks)).priceRequest(0);
}

const sensitivityOf = (request) => calculateAll([request], tableSensitivity)[0];

/** Changes in ln σ, by level and time. */
const SHAPES = [
  () => 1,
  (level) => Math.tanh((spot - level) / 20),
  (level, time) => (time > 0.15 ? Math.exp(-(((level - 185) / 12) ** 2)) : 0),
];

function byBumps(request, shape) {
  const table = request.market.vol;
  const moved = (size) => {
    const columns = table.columns.map(({ levels, vols }, c) => ({
      levels,
      vols: vols.map((sigma, k) => sigma * Math.exp(size * shape(levels[k], table.times[c]))),
    }));
    return { ...request, market: { ...request.market, vol: { ...table, columns } } };
  };
  const [up, down] = priceOptions([moved(0.02), moved(-0.02)]);
  return (up - down) / 0.04;
}

describe("a price's derivatives by a table's points", () => {
  it.each([
    ["put", {}],
    ["digital call", { strike: 230 }],
    ["up-and-out call", { barrier: 250, terms: "rebate=2" }],
    ["down-and-in put", { barrier: 170, dividends: DIVIDENDS }],
    ["down-and-in put", { barrier: 185, expiry: 0.2, terms: "monitoring=daily" }],
    ["double no-touch", { barrier: 160, terms: "upper=250" }],
    ["down one-touch", { barrier: 175, terms: "paid=hit" }],
    ["american put", { strike: 240 }],
    ["american call", { strike: 180, dividends: DIVIDENDS }],
    ["american digital call", { strike: 225 }],
    ["american down-and-in put", { strike: 220, barrier: 180 }],
    ["american down-and-in put", { strike: 220, barrier: 180, terms: "monitoring=monthly" }],
    ["bermudan put", { strike: 230, dividends: DIVIDENDS, terms: "exercise=monthly" }],
    ["bermudan up-and-in put", { strike: 260, barrier: 215, terms: "exercise=monthly" }],
    ["up-and-out call", { barrier: 240, terms: "window=2M, 4M; rebate=2" }],
    ["down-and-in put", { barrier: 180, dividends: DIVIDENDS, terms: "window=0, 5M" }],
    ["asian call", { terms: "fixings=monthly" }],
    ["asian put", { dividends: DIVIDENDS, terms: "fixings=monthly; fixed=3; average=210" }],
    ["lookback call", {}],
    ["floating lookback put", { dividends: DIVIDENDS, terms: "monitoring=monthly" }],
    ["autocall", { barrier: "80%", terms: `${NOTE}; monitoring=continuous` }],
    ["autocall", { barrier: "85%", dividends: DIVIDENDS, terms: `${NOTE}; monitoring=weekly; payout=1e12` }],
  ])("agree with bumps for a %s, %j", (type, details) => {
    const request = requestOf(type, details);
    const { times, columns } = request.market.vol;
    const sensitivity = sensitivityOf(request);
    const bumped = SHAPES.map((shape) => byBumps(request, shape));
    SHAPES.forEach((shape, i) => {
      const terms = columns.flatMap(({ levels }, c) =>
        levels.map((level, k) => sensitivity[c][k] * shape(level, times[c])),
      );
      const sum = terms.reduce((a, b) => a + b);
      expect(Math.abs(sum - bumped[i])).toBeLessThan(0.005 * Math.max(...bumped.map(Math.abs)));
    });
  });

  it("are the Brownian bridge's density, level by level, for a put under a flat table", () => {
    const levels = Array.from({ length: 121 }, (_, k) => spot * Math.exp(0.01 * (k - 60)));
    const table = [["local", 0.24, 0.26, 0.5], ...levels.map((level) => [level, 0.3, 0.3, 0.3])];
    const middle = sensitivityOf(requestOf("put", { strike: spot, table }))[1];
    const total = middle.reduce((a, b) => a + b);
    const deviation = 0.3 * Math.sqrt(0.5 / 4);
    middle.forEach((amount, k) => {
      const normal =
        Math.exp(-(((0.01 * (k - 60)) / deviation) ** 2) / 2) / (deviation * Math.sqrt(2 * Math.PI));
      expect(Math.abs(amount / total / 0.01 - normal)).toBeLessThan(0.02);
    });
  });

  it("are nothing after expiry, once knocked out, or where the holder exercises at once", () => {
    const isZero = (columns) => columns.every((column) => column.every((amount) => amount === 0));
    const { times } = requestOf("put").market.vol;
    expect(isZero(sensitivityOf(requestOf("put")).filter((_, c) => times[c - 1] >= 0.5))).toBe(true);
    expect(isZero(sensitivityOf(requestOf("up-and-out call", { barrier: 190 })))).toBe(true);
    expect(isZero(sensitivityOf(requestOf("american put", { strike: 2000 })))).toBe(true);
  });
});
