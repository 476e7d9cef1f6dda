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
