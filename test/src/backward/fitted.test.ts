import { describe, expect, it } from "vitest";
import { DUPIREGRID, FDGREEK, FDPRICE } from "../../../functions/node";
import { useSimd } from "../../../src/kernel/simd";
import { valueOf } from "../../support/calls";
import { fittedOption, fittedScale, fittedSurfaces } from "../../support/reference";

const surfaces = fittedSurfaces();

describe.each(Object.entries(surfaces))("the table fitted to %s", (_, surface) => {
  const { spot, curves, vol, cases } = surface;

  it.each(cases)("prices a $type of $expiry years, with an honest error", async (one) => {
    const [[price, error]] = await FDGREEK([["price", "error"]], ...fittedOption(surface, one));
    expect(error).toBeLessThanOrEqual(1e-6 * fittedScale(surface, one));
    expect(Math.abs(price - one.price)).toBeLessThanOrEqual(error + one.accuracy);
  });

  it("gives a price the same bits alone, in a book, and without SIMD", async () => {
    const column = (key) => cases.map((one) => [one[key]]);
    const contracts = [column("type"), spot, column("strike"), column("expiry")];
    const book = () =>
      FDPRICE(...contracts, curves, vol, curves, null, column("barrier"), null, column("terms"));
    const alone = await Promise.all(cases.map((one) => valueOf(FDPRICE(...fittedOption(surface, one)))));
    expect((await book()).flat()).toEqual(alone);
    useSimd(false);
    expect((await book().finally(() => useSimd(true))).flat()).toEqual(alone);
  });
});

describe("other tables", () => {
  const { spot, vol } = surfaces["spx-2011"];

  /** The fitted columns at other times, each with a ripple of its own. */
  function retimed(times) {
    const [header, ...rows] = vol;
    const sources = times.map((time) => header.findIndex((end) => end >= time));
    const ripple = (level, c) => 1 + 0.1 * Math.sin(c + (level / spot) * (20 + c));
    return [
      ["local", ...times],
      ...rows.map((row) => [row[0], ...sources.map((at, c) => row[at] * ripple(row[0], c))]),
    ];
  }

  it.each([
    ["3 columns, from a month", [1 / 12, 0.5, 2]],
    ["50 columns, from a day", Array.from({ length: 50 }, (_, c) => 600 ** (c / 49) / 365)],
  ])("agree with the forward equation on %s", async (_, times) => {
    const table = retimed(times);
    const strikes = [[0.9 * spot], [spot], [1.05 * spot]];
    const expiries = [[0.01, 0.1, 1.5]];
    const backward = await FDPRICE("put", spot, strikes, expiries, 0.04, table, 0.01);
    const [, ...forward] = await DUPIREGRID(
      spot,
      strikes,
      expiries,
      0.04,
      table,
      0.01,
      "tolerance=1e-7",
      "put",
    );
    const misses = backward.flatMap((row, i) => row.map((price, j) => Math.abs(price - forward[i][j + 1])));
    expect(Math.max(...misses)).toBeLessThan(1e-6 * spot);
  });

  it.each([1.11, 1.15, 1.18])(
    "is honest about a touch at %s of the spot that is watched monthly",
    async (level) => {
      const touch = (settings) => [
        "up one-touch",
        spot,
        0,
        2,
        0.04,
        vol,
        0.01,
        settings,
        level * spot,
        null,
        "monitoring=monthly",
      ];
      const [[price, error]] = await FDGREEK([["price", "error"]], ...touch(null));
      const converged = await valueOf(FDPRICE(...touch("tolerance=3e-8")));
      expect(Math.abs(price - converged)).toBeLessThan(Math.min(2 * error, 1e-6));
    },
  );

  it("prices a step in σ as the skew Brownian motion that it makes", async () => {
    // From the step itself and with no carry, an excursion goes up with a chance of σ below ÷ the sum of the two.
    const table = [
      ["local", 1],
      [100, 0.4],
      [100 * (1 + 1e-15), 0.1],
    ];
    expect(await valueOf(FDPRICE("digital call", 100, 100, 1e-6, 0, table))).toBeCloseTo(0.8, 3);
  });

  it("gives the delta and gamma that a ladder of finer prices has", async () => {
    const option = (at) => ["put", at, spot, 0.25, 0.04, vol, 0.01];
    // Between two of the table's levels, where gamma is smooth.
    const [at, step] = [1292.5, 0.5];
    const [[delta, gamma]] = await FDGREEK([["delta", "gamma"]], ...option(at));
    const [[down, middle, up]] = await FDPRICE(...option([[at - step, at, at + step]]), "tolerance=1e-9");
    expect((up - down) / (2 * step)).toBeCloseTo(delta, 4);
    expect((up - 2 * middle + down) / step ** 2 / gamma).toBeCloseTo(1, 2);
  });
});
