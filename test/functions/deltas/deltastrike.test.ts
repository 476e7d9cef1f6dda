import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DELTAQUOTES, DELTASTRIKE, FDPRICE, IMPVOL } from "../../../functions/node";
import { column, refusalOf, row, valueOf } from "../../support/calls";
import { KINKED, steps } from "../../support/tables";
import { deskDelta, fileOf, KINDS } from "./support";

const strikeOf = (type, delta, settings, vol: unknown = 0.3, expiry: unknown = 1) =>
  DELTASTRIKE(type, 100, delta, expiry as never, 0.04, vol as never, 0.02, settings);

describe("DELTASTRIKE", () => {
  it("inverts the closed form's delta under every convention", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const terms = [
      fc.constantFrom(...KINDS),
      fc.constantFrom("call", "put"),
      between(1e-4, 0.3),
      between(0.005, 0.5),
      between(0.002, 2),
    ] as const;
    const holds = fc.asyncProperty(...terms, async (kind, side, size, vol, expiry) => {
      const delta = side === "put" ? -size : size;
      const strike = await valueOf(strikeOf(side, delta, `delta=${kind}`, vol, expiry));
      expect(await deskDelta(kind, side, 100, strike, expiry, 0.04, vol, 0.02)).toBeCloseTo(delta, 9);
    });
    await fc.assert(holds, { seed: 5, numRuns: 100 });
  });

  it("broadcasts, leaves blanks blank, and lets a bad cell spoil only itself", async () => {
    const table = await strikeOf(
      row("put", "call"),
      column(0.25, "25D", "25%", null, 25, -0.25),
      "delta=spot",
    );
    expect(table[0][0]).toBeLessThan(Number(table[0][1]));
    expect(table.slice(1, 4)).toEqual([table[0], table[0], ["", ""]]);
    expect(table[4][0]).toEqual({ code: "#VALUE!", message: expect.stringContaining("Enter 25% or 0.25") });
    expect(table[5]).toEqual([
      table[0][0],
      { code: "#VALUE!", message: expect.stringContaining("a call's is positive") },
    ]);
  });

  it.each([0.3, "0.3+0*S"])(
    "takes an adjusted call's upper root, and names the largest delta, at vol %s",
    async (vol) => {
      const strikes = steps(50, 90, 401);
      const deltas = await Promise.all(
        strikes.map((k) => deskDelta("adjusted spot", "call", 100, k, 1, 0.04, 0.3, 0.02)),
      );
      const largest = Math.max(...deltas);
      const strike = await valueOf(strikeOf("call", largest - 0.01, "delta=adjusted spot", vol));
      expect(strike).toBeGreaterThan(strikes[deltas.indexOf(largest)] + 1);
      const refusal = await refusalOf(strikeOf("call", largest + 0.001, "delta=adjusted spot", vol));
      expect(Number(/^#N\/A .*largest possible is ([\d.]+)\.$/.exec(refusal)?.[1])).toBeCloseTo(largest, 5);
    },
  );

  it("stops a spot delta at the yield's discount factor, but not an adjusted put's", async () => {
    for (const vol of [0.3, KINKED])
      expect(await refusalOf(strikeOf("put", -0.99, "delta=spot", vol))).toMatch(/^#N\/A .*-0.980199/);
    const strike = await valueOf(strikeOf("put", -1.5, "delta=adjusted spot"));
    expect(await deskDelta("adjusted spot", "put", 100, strike, 1, 0.04, 0.3, 0.02)).toBeCloseTo(-1.5, 10);
  });

  it.each(KINDS)("finds a %s delta at the strike's own implied vol", async (kind) => {
    for (const [side, delta] of [
      ["put", -0.01],
      ["put", -0.25],
      ["call", 0.4],
      ["call", 0.05],
    ] as const) {
      const strike = await valueOf(strikeOf(side, delta, `delta=${kind}`, KINKED));
      const price = await FDPRICE(side, 100, strike, 1, 0.04, KINKED, 0.02);
      const vol = await valueOf(IMPVOL(side, 100, strike, 1, 0.04, price, 0.02));
      expect(await deskDelta(kind, side, 100, strike, 1, 0.04, vol, 0.02)).toBeCloseTo(delta, 5);
    }
  });

  it("gives back the strikes of the quotes that it is given as vol", async () => {
    const quotes = await DELTAQUOTES(fileOf("fx-by-delta"), 1.2, 0.03, 0.01, "delta=spot");
    const strikes = await DELTASTRIKE(
      row("put", "call"),
      1.2,
      0.1,
      column("1M", "1Y"),
      0.03,
      quotes,
      0.01,
      "delta=spot",
    );
    expect(strikes.flat()).toEqual([1, 5, 16, 20].map((at) => expect.closeTo(Number(quotes[at][1]), 3.5)));
  });

  it("honours forward beyond, and futures", async () => {
    expect(await strikeOf("call", 0.25, "delta=spot; forward beyond=1Y", 0.3, row(1, 2))).toEqual([
      [
        await valueOf(strikeOf("call", 0.25, "delta=spot")),
        await valueOf(strikeOf("call", 0.25, "delta=forward", 0.3, 2)),
      ],
    ]);
    expect(await DELTASTRIKE("call", 70, 0.25, 1, 0.04, 0.3, null, "delta=spot; underlying=future")).toEqual(
      await DELTASTRIKE("call", 70, 0.25, 1, 0.04, 0.3, 0.04, "delta=spot"),
    );
  });

  it("says what it can't do", async () => {
    expect(await refusalOf(strikeOf("call", 0.25, null))).toMatch(/^#VALUE! settings must say which delta/);
    expect(await refusalOf(strikeOf("american put", 0.25, "delta=spot"))).toMatch(/^#VALUE! .*a European's/);
    expect(await refusalOf(strikeOf("call", 0.25, "delta=spot", KINKED, 0))).toMatch(/^#N\/A At expiry 0/);
    expect(await refusalOf(strikeOf(column("call", "put"), column(0.1, 0.2, 0.3), "delta=spot"))).toMatch(
      /delta is 3 × 1/,
    );
  });
});
