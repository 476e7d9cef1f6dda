import { describe, expect, it } from "vitest";
import { FDGREEK, FDPRICE } from "../../../functions/node";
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
