import { expect, it } from "vitest";
import { BSPRICE, FDPRICE } from "../../../functions/node";

const priceUnder = async (vol, settings = null) =>
  (await FDPRICE("call", 100, 100, 1, 0.03, vol, 0, settings))[0][0];
const priceAt = async (vol) => (await BSPRICE("call", 100, 100, 1, 0.03, vol))[0][0];

it("reads a table again once its caller has changed a cell", async () => {
  const table = [
    ["local", 1],
    [100, 0.2],
  ];
  expect(await priceUnder(table)).toBeCloseTo(await priceAt(0.2), 4);
  table[1][1] = 0.3;
  expect(await priceUnder(table)).toBeCloseTo(await priceAt(0.3), 4);
});

it("reads a table of dates again for another today", async () => {
  const table = [
    ["local", "2027-03-15", "2029-01-01"],
    [100, 0.4, 0.2],
  ];
  expect(await priceUnder(table, "today=2027-01-01")).toBeCloseTo(
    await priceAt(Math.sqrt(0.2 * 0.16 + 0.8 * 0.04)),
    4,
  );
  expect(await priceUnder(table, "today=2027-03-15")).toBeCloseTo(await priceAt(0.2), 4);
});
