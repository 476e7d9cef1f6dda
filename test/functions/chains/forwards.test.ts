import { describe, expect, it } from "vitest";
import { FDPRICE, IMPVOL, OPTIONCHAIN } from "../../../functions/node";
import { modelRows } from "../../support/chain-model";
import { MODEL } from "./layouts";

describe("OPTIONCHAIN with dividends", () => {
  const RATE = 0.045;
  const DIVIDENDS = [
    [55 / 365, 1.2],
    [146 / 365, 1.2],
  ];
  const forwardAt = (expiry) =>
    DIVIDENDS.filter(([time]) => time <= expiry).reduce(
      (level, [time, cash]) => level - cash * Math.exp(RATE * (expiry - time)),
      200 * Math.exp(RATE * expiry),
    );
  const prices = async (types, strike, expiry) =>
    (await FDPRICE([types], 200, strike, expiry, RATE, 0.25, 0, null, null, DIVIDENDS))[0];

  async function americanChain() {
    const chain = [["days", "strike", "call bid", "call ask", "put bid", "put ask"]];
    for (const days of [30, 60, 150]) {
      for (let strike = 170; strike <= 230; strike += 5) {
        const [call, put] = await prices(["american call", "american put"], strike, days / 365);
        chain.push([days, strike, call - 0.01, call + 0.01, put - 0.01, put + 0.01]);
      }
    }
    return chain;
  }

  it.each([
    ["given", 200, RATE],
    ["left out", null, null],
  ])("finds an American chain's forwards and Black vols, with spot and rate %s", async (_, spot, rate) => {
    const [, ...quotes] = await OPTIONCHAIN(await americanChain(), spot, rate, "style=american", DIVIDENDS);
    expect(quotes).toHaveLength(39);
    for (const [expiry, strike, vol, , , forward] of quotes) {
      const side = strike < forward ? "put" : "call";
      const european = await prices([side], strike, expiry);
      const [[black]] = await IMPVOL(side, forwardAt(expiry), strike, expiry, RATE, european, RATE);
      expect(Math.abs(forward / forwardAt(expiry) - 1)).toBeLessThan(1e-4);
      expect(Math.abs(vol - black)).toBeLessThan(2e-4);
    }
  });

  it("takes them from the forward of a chain with no parity, and refuses more than the spot", async () => {
    const chain = [
      ["years", "strike", "IV"],
      [0.5, 190, 0.25],
      [0.5, 210, 0.24],
    ];
    const table = await OPTIONCHAIN(chain, 200, RATE, null, DIVIDENDS);
    expect(table[1][5]).toBeCloseTo(forwardAt(0.5), 9);
    await expect(OPTIONCHAIN(chain, 200, RATE, null, [[0.1, 300]])).rejects.toThrow(
      /dividends use up the whole spot/,
    );
  });
});

describe("OPTIONCHAIN on puts below the spot and calls above it", () => {
  it.each(["european", "american"])("finds %s forwards where the two smiles join", async (style) => {
    const rows = modelRows({ ...MODEL, yield: 0.06, style });
    const body = rows.map((row) => {
      const side = row.strike < 200 ? "put" : "call";
      return [row.days, row.strike, side, row[side].price];
    });
    const [, ...quotes] = await OPTIONCHAIN(
      [["days", "strike", "type", "price"], ...body],
      200,
      0.04,
      `style=${style}`,
    );
    expect(new Set(quotes.map(([expiry]) => expiry)).size).toBe(3);
    for (const [expiry, strike, vol, , , forward] of quotes) {
      const row = rows.find((each) => each.days / 365 === expiry && each.strike === strike);
      expect(Math.abs(forward / row.forward - 1)).toBeLessThan(1e-4);
      expect(Math.abs(vol - row.vol)).toBeLessThan(2e-4);
    }
  });
});
