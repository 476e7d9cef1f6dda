import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ARBCHECK, DUPIREGRID, FDPRICE, IMPVOL, LOCALVOL, VOLFIT } from "../../../functions/node";
import { readLocalTable } from "../../../functions/market/local-table";
import { calibrate } from "../../../src/calibration/fit";
import { bodyOf, PUBLISHED, publishedQuotes, repricingErrors } from "../../support/published";
import { column, row } from "../../support/calls";
import { cellsOf, columnOf, quotesOf, RATES, SKEW, steps, worstOf } from "../../support/tables";

const skew = (strike) => 0.22 - 0.1 * Math.log(strike / 100);
const seededNoise = (count, size) =>
  fc
    .sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { seed: 3, numRuns: count })
    .map((n) => (size * n) / 1000);
const noisy = (quotes, size) => {
  const noise = seededNoise(quotes.length, size);
  return quotes.map(([expiry, strike, vol], i) => [expiry, strike, vol + noise[i]]);
};
const missesOf = async (quotes, table, ...market) => columnOf(await VOLFIT(quotes, table, ...market), 4);

/** How far a column's vol travels up and down. */
const variation = (vols) => vols.slice(1).reduce((sum, vol, i) => sum + Math.abs(vol - vols[i]), 0);

async function published(name, leastValue) {
  const quotes = publishedQuotes(name);
  const table = await LOCALVOL(quotes, ...PUBLISHED[name]);
  return { table, ...(await repricingErrors(quotes, table, PUBLISHED[name], leastValue)) };
}

async function expectNoArbitrage(table, spot, rate, dividendYield) {
  const last = table[0].at(-1);
  const expiries = steps(Math.log(table[0][1] / 3), Math.log(1.5 * last), 25).map(Math.exp);
  const strikes = steps(0.4 * spot, 2 * spot, 161);
  const vols = await DUPIREGRID(spot, [strikes], [expiries], rate, table, dividendYield, null, "implied");
  expect(bodyOf(vols).filter(Number.isFinite).length).toBeGreaterThan(2000);
  expect(columnOf(await ARBCHECK(vols, spot, rate, dividendYield), 0)).toEqual(["none"]);
}

describe("LOCALVOL on published quotes, repriced by the backward solver", () => {
  it("fits SX5E to 1.5 bp on average and 20 at worst, with vols from 5% to 150%", async () => {
    const { table, mean, worst } = await published("sx5e-2010");
    expect(mean).toBeLessThan(1.5);
    expect(worst).toBeLessThan(20);
    expect(Math.min(...bodyOf(table))).toBeGreaterThan(0.05);
    expect(Math.max(...bodyOf(table))).toBeLessThan(1.5);
  });

  it("fits the S&P 500 of 1995 to 5 bp RMS", async () => {
    expect((await published("spx-1995")).rms).toBeLessThan(5);
  });

  it("fits TSLA's noisy smile to 45 bp RMS, with no spikes", async () => {
    const { table, rms } = await published("tsla-19m");
    const vols = columnOf(table, 1);
    expect(rms).toBeLessThan(45);
    expect(variation(vols)).toBeLessThan(1.05 * (Math.max(...vols) - Math.min(...vols)));
  });

  it("fits Jäckel's extreme wings to 10 bp RMS, where options are worth over 1e-5 of the spot", async () => {
    expect((await published("jaeckel-1", 1e-5)).rms).toBeLessThan(10);
  });

  it.each(Object.keys(PUBLISHED))(
    "leaves no arbitrage in %s, before, between or beyond the quotes",
    async (name) => {
      await expectNoArbitrage(await LOCALVOL(publishedQuotes(name), ...PUBLISHED[name]), ...PUBLISHED[name]);
    },
  );
});

describe("LOCALVOL", () => {
  it.each([0.01, 0.2, 2])("gives a flat %d for a flat surface", async (vol) => {
    const quotes = quotesOf([1 / 52, 0.25, 1, 10], steps(60, 160, 21), () => vol);
    const table = await LOCALVOL(quotes, 100, RATES, 0.01);
    expect(worstOf(bodyOf(table).map((value) => value / vol - 1))).toBeLessThan(2e-4);
  });

  it("gives the forward vols of a term structure", async () => {
    const table = await LOCALVOL(
      [
        [1, 100, 0.3],
        [2, 100, 0.25],
      ],
      100,
      0,
    );
    const forwardVol = { 1: 0.3, 2: Math.sqrt(2 * 0.25 ** 2 - 0.3 ** 2) };
    expect(worstOf(cellsOf(table).map(({ expiry, value }) => value - forwardVol[expiry]))).toBeLessThan(1e-4);
  });

  it.each([
    ["no dividends", null],
    [
      "dividends, one of them on an expiry",
      [
        [0.05, 1, 0],
        [0.5, 2, 0],
        [0.8, 0, 0.02],
      ],
    ],
  ])("gives back the vol that made the quotes, with curves and %s", async (_, dividends) => {
    const market = [RATES, SKEW, 0.01, null];
    const quotes = await DUPIREGRID(
      100,
      [steps(70, 130, 13)],
      row(0.1, 0.25, 0.5, 1),
      ...market,
      "implied",
      dividends,
    );
    const table = await LOCALVOL(quotes, 100, RATES, 0.01, null, dividends);
    const near = cellsOf(table).filter(({ strike }) => Math.abs(strike - 100) <= 15);
    const truth = ({ strike, expiry }) => (1 + expiry / 30) * (0.1 + 0.4 * Math.exp(-strike / 50));
    expect(near.length).toBeGreaterThan(20);
    expect(worstOf(near.map((cell) => cell.value - truth(cell)))).toBeLessThan(0.005);
  });

  it.each([
    ["near the money", [1, 110, 0.3]],
    ["too far out to have a price", [0.01, 120, 0.1]],
  ])("holds the vol of a lone quote %s everywhere", async (_, quote) => {
    expect(worstOf(bodyOf(await LOCALVOL([quote], 100, 0.02)).map((vol) => vol - quote[2]))).toBeLessThan(
      1e-4,
    );
  });

  it("fits expiries whose strikes do not overlap", async () => {
    const quotes = [
      ...quotesOf([0.1], [95, 100, 105], skew),
      ...quotesOf([0.5], [60, 70, 80], skew),
      ...quotesOf([1], [110, 130, 150], skew),
    ];
    expect(worstOf(await missesOf(quotes, await LOCALVOL(quotes, 100, 0.02), 100, 0.02))).toBeLessThan(2e-4);
  });

  it("passes over a mistyped quote, which VOLFIT then shows", async () => {
    const quotes = quotesOf([0.25, 0.5, 1], steps(80, 120, 9), skew).with(13, [0.5, 100, 0.52]);
    const misses = await missesOf(quotes, await LOCALVOL(quotes, 100, 0.02), 100, 0.02);
    expect(misses[13]).toBeCloseTo(-0.3, 2);
    expect(worstOf(misses.toSpliced(13, 1))).toBeLessThan(0.002);
  });

  it.each([
    [
      "a calendar arbitrage",
      quotesOf([0.5, 1, 2], steps(80, 120, 5), (_, expiry) => (expiry === 1 ? 0.1 : 0.3)),
    ],
    [
      "butterflies at every strike",
      quotesOf([0.25, 1], steps(80, 120, 21), (strike) => (strike % 4 ? 0.2 : 0.3)),
    ],
    [
      "nothing but noise",
      noisy(
        quotesOf([0.25, 1, 3], steps(50, 150, 21), () => 0.5),
        0.4,
      ),
    ],
  ])("gives a positive, bounded surface with no arbitrage for %s", async (_, quotes) => {
    const table = await LOCALVOL(quotes, 100, 0.02);
    expect(Math.min(...bodyOf(table))).toBeGreaterThan(0.009);
    expect(Math.max(...bodyOf(table))).toBeLessThan(5);
    await expectNoArbitrage(table, 100, 0.02, 0);
  });

  it("smooths noisy quotes, and ends nearer the truth than they are", async () => {
    const clean = quotesOf([0.25, 0.5, 1, 2], steps(70, 130, 31), skew);
    const table = await LOCALVOL(noisy(clean, 0.01), 100, 0.02);
    expect((await repricingErrors(clean, table, [100, 0.02, 0])).mean).toBeLessThan(25);
    expect(Math.min(...bodyOf(table))).toBeGreaterThan(0.1);
    expect(Math.max(...bodyOf(table))).toBeLessThan(0.5);
  });

  it("does not follow the zigzag of nine noisy strikes", async () => {
    const quotes = noisy(
      quotesOf([0.25, 0.5, 1, 2], steps(80, 120, 9), () => 0.2),
      0.003,
    );
    const near = cellsOf(await LOCALVOL(quotes, 100, 0)).filter(({ strike }) => Math.abs(strike - 100) <= 15);
    expect(worstOf(near.map(({ value }) => value - 0.2))).toBeLessThan(0.03);
  });

  it("does not take the sharp bottom of a sparse smile for noise", async () => {
    const sharp = (strike) => Math.sqrt(0.03 + 0.12 * Math.hypot(Math.log(strike / 100), 0.02));
    const quotes = quotesOf([1], steps(72, 128, 9), (strike) => Number(sharp(strike).toFixed(3)));
    expect(worstOf(await missesOf(quotes, await LOCALVOL(quotes, 100, 0), 100, 0))).toBeLessThan(3e-4);
  });

  it("trades closeness for smoothness as it is told", async () => {
    const quotes = noisy(quotesOf([1], steps(70, 130, 13), skew), 0.003);
    const fits = [];
    for (const smoothness of [1e-4, 1e-2, 1e20]) {
      const table = await LOCALVOL(quotes, 100, 0, 0, `smoothness=${smoothness}`);
      fits.push({
        travel: variation(columnOf(table, 1)),
        miss: Math.hypot(...(await missesOf(quotes, table, 100, 0))),
      });
    }
    for (const i of [1, 2]) {
      expect(fits[i].travel).toBeLessThan(fits[i - 1].travel);
      expect(fits[i].miss).toBeGreaterThan(fits[i - 1].miss);
    }
  });

  it.each([
    ["the tighter spread", ["bid vol", "ask vol"], [0.199, 0.201], [0.18, 0.24]],
    ["the greater weight", ["weight"], [100], [1]],
  ])("leans to the quote with %s", async (_, headers, trusted, doubted) => {
    const quotes = [
      ["expiry", "strike", "vol", ...headers],
      [1, 100, 0.2, ...trusted],
      [1, 100.01, 0.21, ...doubted],
    ];
    const [miss] = await missesOf(quotes, await LOCALVOL(quotes, 100, 0), 100, 0);
    expect(Math.abs(miss)).toBeLessThan(3e-4);
  });

  it("keeps inside a few tight spreads among many wide and noisy ones", async () => {
    const isTight = (strike) => strike % 10 === 0;
    const quotes = noisy(quotesOf([0.5, 1], steps(80, 120, 21), skew), 0.01).map(([expiry, strike, mid]) => {
      const [vol, half] = isTight(strike) ? [skew(strike), 0.0005] : [mid, 0.015];
      return [expiry, strike, vol, vol - half, vol + half];
    });
    const table = [["expiry", "strike", "vol", "bid vol", "ask vol"], ...quotes];
    const misses = await missesOf(table, await LOCALVOL(table, 100, 0), 100, 0);
    expect(worstOf(misses.map((miss, i) => miss / (quotes[i][4] - quotes[i][2])))).toBeLessThan(1);
  });

  it("stays under 10,000 cells for hundreds of expiries with strikes of their own", async () => {
    const quotes = steps(0.02, 3, 300).flatMap((expiry) =>
      quotesOf(
        [expiry],
        steps(-1.5, 1.5, 7).map((z) => 100 * Math.exp(0.2 * z * Math.sqrt(expiry))),
        skew,
      ),
    );
    const table = await LOCALVOL(quotes, 100, 0);
    expect(table.flat().length).toBeLessThan(10_000);
    expect(worstOf(await missesOf(quotes, table, 100, 0))).toBeLessThan(5e-4);
  });

  it("returns cells that read back as exactly the fitted model", async () => {
    const quotes = publishedQuotes("sx5e-2010");
    const model = calibrate({
      quotes: quotes.map(([expiry, strike, vol]) => ({ expiry, strike, vol })),
      carry: { spot: 2772.7, rate: 0, yield: 0, dividends: [] },
      smoothness: null,
    });
    expect(readLocalTable(await LOCALVOL(quotes, 2772.7, 0), undefined)).toEqual(model);
  });

  it("is what an implied table stands for", async () => {
    const quotes = [
      ["implied", 0.5, 1],
      ...[80, 100, 120].map((strike) => [strike, skew(strike), skew(strike)]),
    ];
    const terms = ["put", 100, column(80, 120), 1, 0.03];
    const prices = await FDPRICE(...terms, quotes);
    expect(prices).toEqual(await FDPRICE(...terms, await LOCALVOL(quotes, 100, 0.03)));
    expect(await IMPVOL(...terms, prices)).toEqual(
      [80, 120].map((strike) => [expect.closeTo(skew(strike), 3)]),
    );
  });
});
