import { describe, expect, it } from "vitest";
import { BSPRICE, FDPRICE } from "../../../functions/node";
import { atTheMoney, refusalOf, reportOf } from "./support";

const HEADER = ["expiry", "strike", "call bid", "call ask", "put bid", "put ask"];
const cents = (price) => Number(Math.max(price, 0).toFixed(2));
const ladder = (first, step, count) => Array.from({ length: count }, (_, i) => first + i * step);

/** Rows under `HEADER` at a vol of 30% on a spot of 500, two cents either side of the price. */
async function flatRows(style, strikes, expiry, rate, carried) {
  const types = [[`${style} call`, `${style} put`]];
  const price = style === "american" ? FDPRICE : BSPRICE;
  const prices = await price(
    types,
    500,
    strikes.map((strike) => [strike]),
    expiry,
    rate,
    0.3,
    carried,
  );
  return prices.map((pair, i) => [
    expiry,
    strikes[i],
    ...pair.flatMap((each) => [cents(each - 0.02), cents(each + 0.02)]),
  ]);
}

describe("Americans with a yield, no spot and no near expiry", () => {
  it.each([
    [0.03, 0.02],
    [0.015, 0.05],
  ])("show their style and their spot at a rate of %d and a yield of %d", async (rate, carried) => {
    const chain = [HEADER, ...(await flatRows("american", ladder(300, 50, 9), 1, rate, carried))];
    const found = await atTheMoney(chain);
    expect(found.style).toBe("american");
    expect(found.forward / (500 * Math.exp(rate - carried))).toBeCloseTo(1, 3);
    expect(found.spot / 500).toBeCloseTo(1, 2);
    expect(found.rate).toBeCloseTo(rate, 2);
    expect(found.vol).toBeCloseTo(0.3, 3);
    expect((await reportOf(chain))("spot")[0][1]).toContain("early exercise");
  });

  it("are not seen in Europeans whose quotes are ragged", async () => {
    const rows = await flatRows("european", ladder(300, 25, 17), 1, 0.03, 0.02);
    const ragged = rows.map((row, i) =>
      row.map((cell, j) => (j > 3 ? cents(cell + 0.1 * Math.sin(5 * i)) : cell)),
    );
    expect((await atTheMoney([HEADER, ...ragged])).style).toBe("european");
  });
});

describe("a stated forward that the money bears out", () => {
  const forward = 500 * Math.exp(0.035);
  /** Of those in the money, only the nearest are fresh. The deep calls are of a day when the spot was higher. */
  async function screen(rate = "; R 4.50") {
    const rows = await flatRows("european", ladder(250, 25, 21), 1, 0.045, 0.01);
    const lines = rows.map(([, strike, bid, ask, ...put]) => [
      strike,
      ...(strike <= 425 ? [bid + 6.5, ask + 6.5] : strike < 500 ? [0, 0] : [bid, ask]),
      ...(strike > 525 ? [0, 0] : put),
    ]);
    return [HEADER.slice(1), [`15-Mar-28 (365d)${rate}; IFwd ${forward.toFixed(2)}`], ...lines];
  }

  it.each([undefined, ""])(
    "beats deep pairs that are stale by less than a rate could explain",
    async (rate) => {
      const found = await atTheMoney(await screen(rate), null, rate === "" ? 0.045 : null);
      expect(found.forward).toBeCloseTo(forward, 2);
      expect(found.vol).toBeCloseTo(0.3, 3);
      expect(found.style).toBe("european");
    },
  );

  it("brings its stated rate, where two pairs are left", async () => {
    expect((await atTheMoney(await screen("; R 4.60"))).rate).toBe(0.046);
  });
});

describe("marks in coins beside bids and asks", () => {
  async function book(quoteOf) {
    const strikes = ladder(850, 50, 7);
    const prices = await BSPRICE(
      [["call", "put"]],
      1000,
      strikes.map((strike) => [strike]),
      "73D",
      0,
      0.6,
    );
    const rows = prices.flatMap((pair, i) =>
      pair.map((price, j) => [
        `ETH-28MAY27-${strikes[i]}-${"CP"[j]}`,
        1000,
        price / 1000,
        ...quoteOf(price / 1000, i, j),
      ]),
    );
    return [["instrument_name", "index_price", "mark_price", "best_bid_price", "best_ask_price"], ...rows];
  }

  it.each([
    ["few", (price, i, j) => (i % 3 === 0 ? [0.6 * price, (1.8 - j / 5) * price] : [0, 0])],
    ["many", (price, i) => [0.5 * price, 1.9 * price + 0.004 * (i % 3)]],
  ])("serve where the %s quotes are very wide", async (_, quoteOf) => {
    const found = await atTheMoney(await book(quoteOf), null, null, "today=2027-03-16");
    expect(found.forward).toBeCloseTo(1000, 6);
    expect(found.vol).toBeCloseTo(0.6, 6);
  });
});

describe("the terms that are offered for unknown headings", () => {
  const hintFor = async (chain) => /they are "(.*?)"/.exec(await refusalOf(chain))?.[1];
  const TERMS = "strike column=2; call price column=3; put price column=4";
  const rowsAt = async (strikes, expiry) =>
    (await flatRows("european", strikes, expiry, 0.03, 0)).map(([, strike, call, , put]) => [
      strike,
      call,
      put,
    ]);

  it("pass over a running number that steps as the strikes do", async () => {
    const rows = (await rowsAt(ladder(495, 1, 11), 0.01)).map((row, i) => [70001 + i, ...row]);
    expect(await hintFor([["ид", "страйк", "колл", "пут"], ...rows])).toBe(TERMS);
  });

  it("name the bids too, where few strikes have both", async () => {
    const rows = (await flatRows("european", ladder(460, 20, 5), 0.002, 0.03, 0)).flatMap(
      ([, strike, ...prices]) => [
        ["колл", strike, ...prices.slice(0, 2)],
        ["пут", strike, ...prices.slice(2)],
      ],
    );
    expect(await hintFor([["тип", "страйк", "спрос", "предложение"], ...rows])).toBe(
      "strike column=2; type column=1; bid column=3; ask column=4",
    );
  });

  it("come from the first expiry, where later ones have other strikes", async () => {
    const rows = [...(await rowsAt(ladder(480, 10, 5), 0.05)), ...(await rowsAt(ladder(425, 15, 11), 1))];
    expect(await hintFor([["ид", "страйк", "колл", "пут"], ...rows.map((row) => ["x", ...row])])).toBe(TERMS);
  });
});

describe("an option that is dearer than one nearer the money", () => {
  const doubtsOf = async (rows) =>
    (await reportOf([HEADER, ...rows], 500, 0.03, "style=european"))("doubt").filter(
      ([topic]) => topic === "arbitrage",
    );
  const withCallAt600 = (rows, bid) =>
    rows.map((row) => (row[1] === 600 ? [...row.slice(0, 2), bid, bid + 0.04, ...row.slice(4)] : row));

  it("is a doubt that names both, unless the breach is small", async () => {
    const rows = await flatRows("european", ladder(400, 25, 11), 0.5, 0.03, 0);
    const askAt575 = rows.find((row) => row[1] === 575)[3];
    expect(await doubtsOf(rows)).toEqual([]);
    expect(await doubtsOf(withCallAt600(rows, askAt575 + 0.5))).toEqual([]);
    expect(await doubtsOf(withCallAt600(rows, askAt575 + 10))).toEqual([
      ["arbitrage", expect.stringMatching(/they are 600, at a vol of .*, and 575, at a vol of 30%/)],
    ]);
  });
});
