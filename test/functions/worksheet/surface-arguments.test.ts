import { describe, expect, it } from "vitest";
import { DUPIREGRID, FDPRICE, LOCALVOL, VOLFIT } from "../../../functions/node";
import { BLANKS, column, DIV0, refusalOf, row, TODAY } from "../../support/calls";
import { columnOf, quotesOf, SKEW, steps } from "../../support/tables";

const grid = (strikes, expiries, settings = null, output = null) =>
  DUPIREGRID(100, strikes, expiries, 0.03, SKEW, null, settings, output);
const QUOTES = quotesOf([0.5, 1], [90, 100, 110], (strike) => 0.3 - strike / 1000);

describe("DUPIREGRID's arguments", () => {
  it.each([
    ["rows for columns", row(90, 110), column(0.2, 1)],
    ["text and tenors", column(" 90 ", "110,0"), row("73D", "1y")],
    ["dates", column(90, 110), row(TODAY + 73, "2028-01-15")],
    ["headers", column("Strike", 90, 110), row("Expiry", 0.2, 1)],
    ["strikes as shares of the spot", column("90%", "110 %"), row(0.2, 1)],
  ])("read %s", async (_, strikes, expiries) => {
    expect(await grid(strikes, expiries, "today=2027-01-15")).toEqual(
      await grid(column(90, 110), row(0.2, 1)),
    );
  });

  it("keep their order and their repeats", async () => {
    const [, low, high] = await grid(column(90, 110), row(0.2, 1));
    const reorder = ([strike, early, late]) => [strike, late, early, late];
    expect(await grid(column(110, 90, 110), row(1, 0.2, 1))).toEqual([
      ["call K\\T", 1, 0.2, 1],
      ...[high, low, high].map(reorder),
    ]);
  });

  it.each(BLANKS)("leave a row blank for the strike %j", async (blank) => {
    const [header, only] = await grid(90, 1);
    expect(await grid(column(blank, 90), row(1, ""))).toEqual([
      [...header, ""],
      ["", "", ""],
      [...only, ""],
    ]);
  });

  it("let a bad strike or expiry spoil its own row or column only", async () => {
    const table = await grid(column(90, DIV0, -5), row(1, "soon"));
    expect(table[1][1]).toBe((await grid(90, 1))[1][1]);
    expect(table[1][2].message).toMatch(/^expiries.*"soon"/);
    expect(table[2][1].message).toMatch(/^strikes.*#DIV\/0!/);
    expect(table[3][1].message).toMatch(/^strikes.*-5/);
  });

  it.each([
    [" Puts ", "put K\\T"],
    ["Implied Vol", "implied K\\T"],
    [0, "call K\\T"],
  ])("read the output %j", async (output, corner) => {
    expect((await grid(100, 1, null, output))[0][0]).toBe(corner);
  });

  it("give a local table that serves as a vol", async () => {
    const vol = [
      ["local", 0.5, 1],
      [90, 0.3, 0.25],
      [110, 0.2, 0.22],
    ];
    const copy = await DUPIREGRID(100, row(90, 110), row(0.5, 1), 0.03, vol, 0, null, "local");
    const [[price]] = await FDPRICE("put", 100, 100, 1, 0.03, vol);
    expect((await FDPRICE("put", 100, 100, 1, 0.03, copy))[0][0]).toBeCloseTo(price, 10);
  });

  it("run the solver's own times to a year, unless told", async () => {
    expect((await grid(100, " Grid "))[0].at(-1)).toBe(1);
    expect((await grid(100, "grid", "expiry=18M"))[0].at(-1)).toBe(1.5);
  });

  it("hand a named scheme its own grid", async () => {
    const table = await grid("grid", "grid", "scheme=cn; spacesteps=20; timesteps=10");
    expect([table.length, table[0].length]).toEqual([22, 12]);
  });

  it.each([
    [() => grid(100, 1, null, "densty"), /^#VALUE! output is "densty".*Did you mean "density"/],
    [
      () =>
        grid(
          [
            [90, 95],
            [100, 105],
          ],
          1,
        ),
      /^#VALUE! strikes is a block of 2 × 2/,
    ],
    [() => grid("", 1), /^#VALUE! strikes is blank/],
    [() => grid(100, -1), /^#VALUE! expiries/],
    [() => grid(100, 46375), /^#VALUE! expiries.*looks like a date/],
    [() => grid(100, 1, "spacesteps=50"), /^#VALUE! spacesteps is a grid option/],
    [() => DUPIREGRID(column(100, 101), 100, 1, 0, 0.2), /^#VALUE! spot is a range/],
    [() => DUPIREGRID(100, 100, 1, 0, 20), /^#VALUE! vol is 20, which means 2000%/],
    [() => grid([steps(50, 150, 1000)], [steps(0.1, 1, 101)]), /^#VALUE! .*100,000/],
    [() => grid("grid", [steps(0.1, 1, 5000)]), /^#VALUE! .*100,000/],
    [() => grid("grid", "grid", "scheme=cn; spacesteps=2000; timesteps=2000"), /^#VALUE! .*100,000/],
  ])("are refused with the reason (%#)", async (call, reason) => {
    expect(await refusalOf(call())).toMatch(reason);
  });
});

describe("the arguments of LOCALVOL and VOLFIT", () => {
  it.each([
    ["in another order", QUOTES.toReversed()],
    ["under headers", [["Strike", "Vol", "Expiry"], ...QUOTES.map(([expiry, ...rest]) => [...rest, expiry])]],
    ["as a matrix", [["", "6M", "1Y"], ...QUOTES.slice(0, 3).map(([, strike, vol]) => [strike, vol, vol])]],
  ])("give the same table for quotes %s", async (_, quotes) => {
    expect(await LOCALVOL(quotes, 100, 0.03)).toEqual(await LOCALVOL(QUOTES, 100, 0.03));
  });

  it("show each quote beside its model vol, and the model less the market", async () => {
    const table = await VOLFIT(QUOTES, "25%", 100, 0.03);
    expect(table).toEqual([
      ["expiry", "strike", "market vol", "model vol", "error"],
      ...QUOTES.map((quote) => [...quote, expect.closeTo(0.25, 5), expect.closeTo(0.25 - quote[2], 5)]),
    ]);
  });

  it("let VOLFIT use a named scheme", async () => {
    const errorAt = async (count) => {
      const table = await VOLFIT(QUOTES, 0.25, 100, 0.03, 0, `scheme=implicit; timesteps=${count}`);
      return columnOf(table, 3)[1] - 0.25;
    };
    expect(Math.abs(await errorAt(5))).toBeGreaterThan(5 * Math.abs(await errorAt(100)));
  });

  it.each([
    [() => LOCALVOL(QUOTES), /^#VALUE! spot/],
    [() => LOCALVOL(QUOTES, 100, 0, 0, "smoothness=-1"), /^#VALUE! .*smoothness/],
    [() => LOCALVOL(QUOTES, 100, 0, 0, null, [[0.1, 200]]), /^#VALUE! dividends leave a forward of 0/],
    [() => LOCALVOL([[1, 100, "650%"]], 100, 0), /^#VALUE! quotes have a median vol of 650%/],
    [() => VOLFIT(QUOTES, "", 100, 0), /^#VALUE! vol/],
    [
      () =>
        VOLFIT(
          quotesOf(steps(0.1, 2, 200), steps(80, 120, 101), () => 0.2),
          0.2,
          100,
          0,
        ),
      /100,000/,
    ],
  ])("are refused with the reason (%#)", async (call, reason) => {
    expect(await refusalOf(call())).toMatch(reason);
  });
});
