import { describe, expect, it } from "vitest";
import { inPlaceEngine } from "../../../functions/engine/in-place";
import {
  BSGREEKS,
  BSPRICE,
  DUPIREGRID,
  FDGREEK,
  FDGRID,
  FDPRICE,
  IMPCURVE,
  LOCALVOL,
  VOLFIT,
} from "../../../functions/node";
import { callFunction } from "../../../functions/worksheet/call";
import { column, refusalOf, row, valueOf } from "../../support/calls";
import { SKEW, skewQuotes } from "../../support/quoted-market";

const QUOTES = skewQuotes();
const { rate } = SKEW;
const quoteAt = (expiry, strike) => QUOTES.find((quote) => quote[0] === expiry && quote[1] === strike)[2];
const barrier = (spot, vol, carried = null, settings = null, given = rate) =>
  FDPRICE("down-and-in put", spot, 100, 1, given, vol, carried, settings, 80);

describe("a quote list as vol", () => {
  it("prices as its fitted table does on its own curves", async () => {
    const curves = await IMPCURVE(QUOTES, null, rate);
    const onTable = await valueOf(barrier(100, await LOCALVOL(QUOTES, null, rate), curves));
    expect(await valueOf(barrier(100, QUOTES))).toBeCloseTo(onTable, 4);
    expect(await valueOf(barrier(100, QUOTES, SKEW.yield))).toBeCloseTo(onTable, 4);
  });

  it("keeps its forwards at any rate, and in proportion to a live spot", async () => {
    const [[call], [put]] = await FDPRICE(column("call", "put"), 103, 100, 1, 0.01, QUOTES);
    expect((call - put) * Math.exp(0.01) + 100).toBeCloseTo(103 * Math.exp(rate - SKEW.yield), 3);
  });

  it("refuses a yield that gives other forwards, and a spot of another underlying", async () => {
    expect(await refusalOf(barrier(100, QUOTES, 0))).toMatch(
      /^#VALUE! vol has the forward .* but spot, rate, yield/,
    );
    expect(await refusalOf(barrier(49, QUOTES))).toMatch(/^#VALUE! spot is 49, which is under half/);
    expect(await refusalOf(barrier(201, QUOTES))).toMatch(/^#VALUE! spot is 201, which is over twice/);
  });

  it("refuses a ladder of spots where it has forwards but no spot for them to follow", async () => {
    const forwardsOnly = QUOTES.map((quote) => quote.slice(0, 4));
    expect(await refusalOf(barrier(column(95, 105), forwardsOnly))).toMatch(
      /^#VALUE! vol has forwards but no spot/,
    );
  });

  it("is fitted once for a ladder of spots and their Greeks", async () => {
    const fits = new Set();
    const engine = {
      ...inPlaceEngine,
      shared(kind, input, key) {
        if (kind === "fit") fits.add(JSON.stringify(input));
        return inPlaceEngine.shared(kind, input, key);
      },
    };
    await callFunction("FDGREEKS", ["put", column(99, 101), 100, 1, rate, QUOTES], engine);
    await callFunction("FDPRICE", ["call", 102, 90, 2, rate, QUOTES], engine);
    expect(fits.size).toBe(1);
  });

  it("is read again when a caller changes one of its cells", async () => {
    const quotes = [
      ["expiry", "strike", "vol"],
      [1, 100, 0.2],
    ];
    await FDPRICE("call", 100, 100, 1, rate, quotes);
    quotes[1][2] = 0.3;
    const exact = await valueOf(BSPRICE("call", 100, 100, 1, rate, 0.3));
    expect(await valueOf(FDPRICE("call", 100, 100, 1, rate, quotes))).toBeCloseTo(exact, 2);
  });

  it("gives the closed forms a vanilla's own vol on the smile", async () => {
    for (const strike of [80, 100, 110]) {
      const [, onSmile] = await BSGREEKS("put", 94, strike, 1, rate, QUOTES);
      const [, exact] = await BSGREEKS("put", 94, strike, 1, rate, quoteAt(1, strike), SKEW.yield);
      onSmile.forEach((greek, i) => expect(greek / exact[i]).toBeCloseTo(1, 2));
    }
    const between = [column("call", "put"), 100, row(93, 104), 0.7, rate, QUOTES];
    const solved = await FDPRICE(...between);
    expect(await BSPRICE(...between)).toEqual(
      solved.map((line) => line.map((price) => expect.closeTo(price, 3.6))),
    );
  });

  it("gives the closed forms no one vol for a contract that feels the rest of the smile", async () => {
    const types = column("digital put", "down-and-in put", "american put");
    const cells = await BSPRICE(types, 100, 100, 1, rate, QUOTES, null, null, 80);
    for (const [cell] of cells) expect(cell.message).toContain("has no closed form");
  });

  it("serves DUPIREGRID, VOLFIT and FDGRID as it serves FDPRICE", async () => {
    const prices = await FDPRICE("call", column(96, 104), 100, 1, rate, QUOTES);
    expect((await DUPIREGRID(104, 100, 1, rate, QUOTES))[1][1]).toBeCloseTo(prices[1][0], 3);
    const [, ...grid] = await FDGRID(row(0, 1), "call", column(96, 104), 100, 1, rate, QUOTES);
    expect(grid).toEqual([
      [96, expect.closeTo(prices[0][0], 4), 0],
      [104, expect.closeTo(prices[1][0], 4), 4],
    ]);
    const [, ...fit] = await VOLFIT(QUOTES, QUOTES, null, rate);
    expect(Math.max(...fit.map((cells) => Math.abs(cells[4])))).toBeLessThan(1e-3);
  });
});

describe("sticky", () => {
  it("holds each quote's vol by strike, unless it is told otherwise", async () => {
    const price = await valueOf(FDPRICE("put", 94, 100, 1, rate, QUOTES));
    expect(price).toBeCloseTo(
      await valueOf(BSPRICE("put", 94, 100, 1, rate, quoteAt(1, 100), SKEW.yield)),
      1.7,
    );
  });

  it("holds it by strike ÷ spot under moneyness, so that prices scale", async () => {
    const scaled = await valueOf(
      FDPRICE("down-and-in put", 110, 110, 1, rate, QUOTES, null, "sticky=moneyness", 88),
    );
    expect(scaled).toBeCloseTo(1.1 * (await valueOf(barrier(100, QUOTES))), 3);
  });

  it("holds the table of the list's own spot under local", async () => {
    const table = await LOCALVOL(QUOTES, null, rate);
    const frozen = await valueOf(barrier(94, table, SKEW.yield));
    expect(await valueOf(barrier(94, QUOTES, null, "sticky=local"))).toBeCloseTo(frozen, 4);
  });

  it("orders a put's three deltas under a falling skew", async () => {
    const terms = column("sticky=local", "sticky=strike", "sticky=moneyness");
    const [local, strike, moneyness] = (
      await FDGREEK(
        "delta",
        column("put", "put", "put"),
        100,
        100,
        1,
        rate,
        QUOTES,
        null,
        null,
        null,
        null,
        terms,
      )
    ).flat();
    expect(local).toBeLessThan(strike - 0.03);
    expect(moneyness).toBeGreaterThan(strike + 0.03);
  });

  it("works for an implied table, whose default stays local", async () => {
    const table = [["implied expiry", "strike", "vol"], ...QUOTES.slice(1).map((quote) => quote.slice(0, 3))];
    const delta = (vol, settings) =>
      valueOf(FDGREEK("delta", "put", 100, 100, 1, rate, vol, SKEW.yield, settings));
    expect(await delta(table, "sticky=strike")).toBeCloseTo(await delta(QUOTES, null), 3);
    expect(await delta(table, null)).toBeCloseTo(await delta(QUOTES, "sticky=local"), 3);
  });

  it.each(["strike", "moneyness"])(
    "%s changes nothing at a constant vol, and is refused where there are no quotes",
    async (word) => {
      const greeks = (vol, settings) =>
        FDGREEK(row("delta", "theta", "vega"), "put", 100, 100, 1, rate, vol, null, settings);
      expect(await greeks(0.2, `sticky=${word}`)).toEqual(await greeks(0.2, null));
      for (const vol of [
        "0.2*100/S",
        [
          ["local", 1],
          [100, 0.2],
        ],
      ]) {
        expect(await refusalOf(greeks(vol, `sticky=${word}`))).toMatch(
          /^#VALUE! sticky is .*no quotes.*"sticky=local"/,
        );
      }
    },
  );
});

describe("an at-the-money term structure", () => {
  const TERMS = [
    ["expiry", "vol"],
    ["6M", 0.3],
    ["1Y", 0.25],
    ["2Y", 0.24],
  ];

  it("has flat forward variance between its expiries, and after them", async () => {
    const variances = [0.09 * 0.25, (0.045 + 0.0625) / 2, 0.1152 + (0.1152 - 0.0625)];
    const expiries = [0.25, 0.75, 3];
    const vols = column(...variances.map((variance, i) => Math.sqrt(variance / expiries[i])));
    const exact = await BSPRICE("call", 100, 110, column(...expiries), rate, vols);
    const near = exact.map(([price]) => [expect.closeTo(price, 3.6)]);
    expect(await FDPRICE("call", 100, 110, column(...expiries), rate, TERMS)).toEqual(near);
    expect(await BSPRICE("call", 100, 110, column(...expiries), rate, TERMS)).toEqual(near);
  });

  it("gives a vanilla at a quoted expiry its Black–Scholes Greeks", async () => {
    const [names, exact] = await BSGREEKS("put", 100, 95, 1, rate, 0.25, 0.01);
    const [greeks] = await FDGREEK([names], "put", 100, 95, 1, rate, TERMS, 0.01);
    greeks.forEach((greek, i) => expect(greek / exact[i], names[i]).toBeCloseTo(1, 2));
  });

  it("keeps its last vol once every expiry is past", async () => {
    const [, [, later]] = await FDGRID(2.5, "call", column(100, 110), 100, 3, rate, TERMS);
    expect(later).toBeCloseTo(await valueOf(BSPRICE("call", 100, 100, 0.5, rate, 0.24)), 3.6);
  });

  it("refuses forwards that it would not use", async () => {
    const withForwards = TERMS.map((line, i) => [...line, i === 0 ? "Forward" : 90]);
    expect(await refusalOf(FDPRICE("call", 100, 100, 1, rate, withForwards))).toContain(
      'the column "Forward" but no strikes',
    );
  });

  it("starts a lookback at each of FDGRID's spots", async () => {
    const lookback = ["floating lookback call", column(90, 110), 0, 0.5, rate];
    const prices = await FDPRICE(...lookback, 0.3);
    const [, ...rows] = await FDGRID(0, ...lookback, TERMS);
    expect(rows.map(([, price]) => price)).toEqual(prices.map(([price]) => expect.closeTo(price, 3)));
  });

  it("refuses falling total variance by name", async () => {
    const falling = [
      ["expiry", "vol"],
      [0.5, 0.4],
      [1, 0.25],
    ];
    expect(await refusalOf(FDPRICE("call", 100, 100, 1, rate, falling))).toMatch(
      /^#VALUE! vol has falling total variance.*expiry 1\b/,
    );
  });
});
