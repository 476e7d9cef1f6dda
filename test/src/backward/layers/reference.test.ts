import { describe, expect, it } from "vitest";
import { FDGREEK, FDOUTCOMES } from "../../../../functions/node";
import { PATH_FILES, pathCases, pathScale } from "./cases";

describe("the path-dependent reference cases", () => {
  it.each(PATH_FILES.flatMap(pathCases))("price $id within the tolerance, and say how close", async (one) => {
    const [[price, error]] = await FDGREEK([["price", "error"]], ...one.call);
    const miss = Math.abs(price - one.price) - one.accuracy;
    expect(miss).toBeLessThan(1e-6 * pathScale(one));
    expect(miss).toBeLessThan(2 * error);
  });

  const notes = pathCases("autocall").filter(({ ending }) => ending);

  it.each(notes)("give the chances of a call in $id", async ({ call, ending }) => {
    const [header, ...rows] = await FDOUTCOMES(...call);
    expect(header).toEqual(["time", "called", "coupon", "loss"]);
    expect(rows).toHaveLength(ending.length);
    rows.forEach(([, called], i) => expect(Math.abs(called - ending[i])).toBeLessThan(1e-6));
  });

  it.each(notes)("give the par coupon of $id", async ({ call, parCoupon }) => {
    const [[coupon]] = await FDGREEK("par coupon", ...call);
    expect(Math.abs(coupon - parCoupon)).toBeLessThan(1e-6);
  });
});
