import { describe, expect, it } from "vitest";
import { LOCALVOL, VOLFIT } from "../../../functions/node";
import { blackPrice } from "../../../src/analytic/black";
import { impliedDeviation } from "../../../src/analytic/implied-vol";
import { bodyOf, largestJumps, publishedQuotes } from "../../support/published";
import { columnOf, quotesOf, steps, worstOf } from "../../support/tables";

const HEADER = ["expiry", "strike", "vol", "bid vol", "ask vol"];

/** Quotes on a forward of 100, from out-of-the-money prices and half of their spread. */
function quotesAt(expiry, strikes, priceOf, halfSpread) {
  return strikes.map((strike) => {
    const side = strike < 100 ? "put" : "call";
    const price = priceOf((vol) => blackPrice(side, 100, strike, vol * Math.sqrt(expiry)));
    const volAt = (change) => impliedDeviation(side, 100, strike, price + change) / Math.sqrt(expiry);
    return [expiry, strike, ...[0, -halfSpread, halfSpread].map(volAt)];
  });
}

describe("LOCALVOL as the market ticks", () => {
  it.each([
    ["sx5e-2010", "spot"],
    ["spx-1995", "vols"],
    ["tsla-19m", "spot"],
    ["jaeckel-1", "vols"],
  ])("moves barriers and a digital on %s smoothly with the %s", async (name, tick) => {
    const { barrier, digital } = await largestJumps(name, tick, 2);
    expect(barrier).toBeLessThan(0.3);
    expect(digital).toBeLessThan(3);
  });

  it("keeps its levels whatever the spot and the vols", async () => {
    const quotes = publishedQuotes("tsla-19m");
    const higher = quotes.map(([expiry, strike, vol]) => [expiry, strike, vol + 0.1]);
    expect(columnOf(await LOCALVOL(higher, 300, 0.05), 0)).toEqual(
      columnOf(await LOCALVOL(quotes, 356, 0), 0),
    );
  });

  it("has no jump while noise grows from what it follows to what it smooths", async () => {
    const fitWith = async (noise) => {
      const zigzag = (strike) => 0.2 + noise * Math.sin(strike * strike);
      return bodyOf(await LOCALVOL(quotesOf([1], steps(80, 120, 21), zigzag), 100, 0));
    };
    for (const noise of steps(0, 0.002, 9)) {
      const [here, beside] = [await fitWith(noise), await fitWith(noise + 1e-7)];
      expect(worstOf(here.map((vol, i) => vol - beside[i]))).toBeLessThan(1e-3);
    }
  });
});

describe("LOCALVOL's wings", () => {
  it.each([1, 2])("follow a smile of %d days whose far options are priced for a jump", async (days) => {
    const mixture = (black) => 0.995 * black(0.13) + 0.005 * black(1.5);
    const quotes = [HEADER, ...quotesAt(days / 365, steps(94.5, 105.5, 23), mixture, 2e-4)];
    const misses = columnOf(await VOLFIT(quotes, await LOCALVOL(quotes, 100, 0), 100, 0), 4);
    expect(worstOf(misses.slice(5, 18))).toBeLessThan(0.005);
  });

  it("do not tower where every far option is quoted at the least tick", async () => {
    const atLeastTick = (black) => Math.max(black(0.2), 0.01);
    const quotes = [HEADER, ...quotesAt(0.5, steps(30, 130, 51), atLeastTick, 0.008)];
    const table = await LOCALVOL(quotes, 100, 0);
    expect(Math.max(...bodyOf(table))).toBeLessThan(3 * Math.max(...columnOf(quotes, 2)));
    const misses = columnOf(await VOLFIT(quotes, table, 100, 0), 4);
    expect(worstOf(misses.slice(25))).toBeLessThan(0.002);
  });
});
