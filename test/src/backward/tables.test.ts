import { describe, expect, it } from "vitest";
import { BSPRICE, EXERCISEBOUNDARY, FDGRID, FDPRICE } from "../../../functions/node";
import { refusalOf, valueOf } from "../../support/calls";

const boundaryOf = async (...args) => (await EXERCISEBOUNDARY(...args)).slice(1);

describe("the exercise boundary", () => {
  it("rises smoothly to the strike for a put, and is where the price leaves the payoff", async () => {
    const rows = await boundaryOf("american put", 100, 100, 1, 0.05, 0.2);
    expect([rows[0][0], rows.at(-1)]).toEqual([0, [1, "", 100]]);
    const rises = rows.slice(1).map((row, i) => row[2] - rows[i][2]);
    expect(Math.min(...rises)).toBeGreaterThan(0);
    expect(Math.max(...rises.slice(1, -3).map((rise, i) => Math.abs(rise / rises[i] - 1)))).toBeLessThan(0.1);

    const today = rows[0][2];
    const timeValue = async (spot) =>
      (await valueOf(FDPRICE("american put", spot, 100, 1, 0.05, 0.2, 0, "tolerance=1e-8"))) - (100 - spot);
    expect(await timeValue(today - 0.02)).toBe(0);
    expect(await timeValue(today + 0.02)).toBeGreaterThan(0);
  });

  it("starts on the perpetual boundary for a very long put", async () => {
    const power = (2 * 0.2) / 0.2 ** 2;
    expect((await boundaryOf("american put", 100, 100, 50, 0.2, 0.2))[0][2]).toBeCloseTo(
      (100 * power) / (power + 1),
      2,
    );
  });

  it("ends at K·r/q for a call whose yield is under the rate", async () => {
    const rows = await boundaryOf("american call", 100, 100, 0.5, 0.06, 0.1, 0.02);
    expect(rows.at(-1)).toEqual([0.5, 300, ""]);
    expect(rows.filter(([, lower, upper]) => !(lower >= 300 && lower < 320 && upper === ""))).toEqual([]);
  });

  it("has two sides when the yield is below a negative rate", async () => {
    const rows = await boundaryOf("american put", 100, 100, 0.5, -0.012, 0.1, -0.016);
    expect(rows.at(-1)).toEqual([0.5, 75, 100]);
    expect(rows.filter(([, lower, upper]) => !(lower >= 75 && lower < upper && upper <= 100))).toEqual([]);
  });

  it("is empty for a call, except just before a dividend, where holding is worth the payoff", async () => {
    const rows = await boundaryOf("american call", 100, 100, 1, 0.03, 0.2, 0, null, null, [[0.75, 4]]);
    const [[time, level], ...others] = rows.filter(([, lower]) => lower !== "");
    expect([time, others]).toEqual([0.75, []]);
    expect(await valueOf(BSPRICE("call", level - 4, 100, 0.25, 0.03, 0.2))).toBeCloseTo(level - 100, 3);
  });

  it("has a row for each of a Bermudan's dates", async () => {
    const rows = await boundaryOf(
      "bermudan put",
      100,
      100,
      1,
      0.05,
      0.2,
      0,
      null,
      null,
      null,
      "exercise=quarterly",
    );
    expect(rows.map(([time]) => time)).toEqual([0.25, 0.5, 0.75, 1]);
    expect(await valueOf(BSPRICE("put", rows[2][2], 100, 0.25, 0.05, 0.2))).toBeCloseTo(100 - rows[2][2], 3);
  });

  it("is refused for a European", async () => {
    expect(await refusalOf(EXERCISEBOUNDARY("put", 100, 100, 1, 0.05, 0.2))).toMatch(/^#VALUE! type /);
  });
});

describe("the backward solution", () => {
  it("is the closed form at each of the solver's nodes, from today to expiry", async () => {
    const [header, ...rows] = await FDGRID(
      [[0, 0.5, 0.999, 1]],
      "up-and-out call",
      100,
      100,
      1,
      0.03,
      0.2,
      0,
      null,
      130,
    );
    expect(header).toEqual(["value S\\t", 0, 0.5, 0.999, 1]);
    expect(rows.at(-1)[0]).toBe(130);
    const exact = await BSPRICE(
      "up-and-out call",
      rows.map(([spot]) => [spot]),
      100,
      [[1, 0.5, 0.001, 0]],
      0.03,
      0.2,
      0,
      null,
      130,
    );
    expect(
      Math.max(...exact.flatMap((row, i) => row.map((value, j) => Math.abs(value - rows[i][j + 1])))),
    ).toBeLessThan(1.3e-4);
  });

  it("keeps the clock of the curve, the surface and the dividends", async () => {
    const rates = [
      [0.5, 0.01],
      [1, 0.03],
    ];
    const table = [
      ["local", 0.5, 1],
      [100, 0.5, 0.2],
    ];
    const dividends = [
      [0.25, 7, 0],
      [0.75, 0, 0.1],
    ];
    for (const vol of [table, "0.2+max(0.5-t,0)"]) {
      const grid = await FDGRID(0.6, "put", [[90], [110]], 100, 1, rates, vol, 0, null, null, dividends);
      expect(Math.abs(grid[2][1] - (await valueOf(BSPRICE("put", 99, 100, 0.4, 0.05, 0.2))))).toBeLessThan(
        1.1e-4,
      );
    }
  });
});
