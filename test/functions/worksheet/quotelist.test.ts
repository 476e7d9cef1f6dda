import { describe, expect, it } from "vitest";
import { inPlaceEngine } from "../../../functions/engine/in-place";
import { readQuotedMarket } from "../../../functions/market/quotes";
import { QUOTELIST } from "../../../functions/worksheet/quotelist";

const list = (quotes, ...market) =>
  QUOTELIST.calculate(
    [quotes, ...market.map((cell) => (Array.isArray(cell) ? cell : [[cell]]))],
    inPlaceEngine,
  );

describe("QUOTELIST", () => {
  it("lists a matrix by expiry and strike, with the forward of each expiry", async () => {
    // prettier-ignore
    const matrix = [["implied K\\T", "1Y", "6M"], ["110%", 0.19, 0.18], ["90%", 0.23, 0.22]];
    const forward = (years: number) => expect.closeTo(200 * Math.exp(0.03 * years), 10);
    const rate = expect.closeTo(0.04, 12);
    expect(await list(matrix, 200, 0.04, 0.01)).toEqual([
      ["expiry", "strike", "vol", "bid vol", "ask vol", "forward", "spot", "rate"],
      [0.5, 180, 0.22, "", "", forward(0.5), 200, rate],
      [0.5, 220, 0.18, "", "", forward(0.5), 200, rate],
      [1, 180, 0.23, "", "", forward(1), 200, rate],
      [1, 220, 0.19, "", "", forward(1), 200, rate],
    ]);
  });

  it("gives a list that reads back, alone, as the same quotes, spreads and weights", async () => {
    const quotes = [
      ["expiry", "strike", "vol", "bid vol", "ask vol", "weight"],
      [1, 90, 0.23, 0.22, 0.24, 2],
      [1, 110, 0.19, 0.18, 0.2, 0.5],
    ];
    const again = readQuotedMarket(await list(quotes, 100, 0), []);
    expect(again.quotes).toEqual(readQuotedMarket(quotes, [[[100]], [[0]]]).quotes);
    expect(again.carry.spot).toBe(100);
  });

  it("asks for a spot that the quotes lack", async () => {
    await expect(
      list([
        [1, 90, 0.23],
        [1, 110, 0.19],
      ]),
    ).rejects.toThrow(/spot is missing/);
  });
});
