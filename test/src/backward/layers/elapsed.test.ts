import { describe, expect, it } from "vitest";
import { termsAfter } from "../../../../src/contracts/elapsed";
import { firstDate, roughLevels } from "../../../../src/contracts/smoothness";
import { priceOptions } from "../../../../src/pricing";
import { requestAfter } from "../../../../src/requests/after";
import { requestOf } from "../../../support/calls";

const termsOf = async (changes) => (await requestOf(changes)).terms;
const NOTE = {
  type: "autocall",
  barrier: 60,
  terms: "observations=quarterly; trigger=100; coupon=2%; coupon barrier=80; memory=on; missed=1; payout=100",
};

describe("while the spot stands still", () => {
  it("an autocall pays its coupons, with those that it owed", async () => {
    const { terms, paid } = termsAfter(await termsOf(NOTE), 0.6, 90);
    expect(paid).toBeCloseTo(6, 12);
    expect(terms).toMatchObject({ missed: 0, barrier: { lower: 60 }, observations: { length: 2 } });
  });

  it("an autocall misses its coupons, and is knocked in", async () => {
    expect(termsAfter(await termsOf(NOTE), 0.6, 55)).toMatchObject({
      paid: 0,
      terms: { missed: 3, barrier: null },
    });
  });

  it("an autocall that is called has nothing left", async () => {
    const later = requestAfter(await requestOf(NOTE), 0.6);
    expect(later.paid).toBeCloseTo(104, 12);
    expect(priceOptions([later])).toEqual([0]);
  });

  it("a window that opens and closes hits a spot that is beyond its barrier", async () => {
    const terms = await termsOf({
      type: "down-and-out put",
      barrier: 90,
      terms: "window=0.2, 0.3; rebate=2",
    });
    expect(termsAfter(terms, 0.1, 80).paid).toBe(0);
    expect(termsAfter(terms, 0.5, 80).paid).toBe(2);
    expect(termsAfter(terms, 0.5, 95).terms.barrier.monitoring).toEqual([]);
  });

  it("an Asian takes its fixings, and a lookback its extreme on its dates only", async () => {
    const asian = await termsOf({ type: "asian put", terms: "fixings=quarterly; fixed=2; average=90" });
    expect(termsAfter(asian, 0.5, 110).terms).toMatchObject({ fixed: 4, average: 100, fixings: [0.25, 0.5] });
    const lookback = await termsOf({ type: "lookback call", terms: "monitoring=quarterly" });
    expect([0.2, 0.3].map((time) => termsAfter(lookback, time, 120).terms.extreme)).toEqual([100, 120]);
  });
});

it("a spot that is moved beyond a continuous lookback's extreme raises it", async () => {
  const [today, moved] = await Promise.all(
    [100, 120].map((spot) => requestOf({ type: "lookback call", spot })),
  );
  const [kept, fresh] = priceOptions([{ ...today, market: moved.market }, moved]);
  expect(kept).toBe(fresh);
});

it.each([
  [{ type: "down-and-out call", barrier: 90 }, [90], 1],
  [{ type: "down-and-out call", barrier: 90, terms: "window=0.2, 0.5" }, [], 0.2],
  [{ type: "down-and-out call", barrier: 90, terms: "window=0, 0.5" }, [90], 0.5],
  [{ type: "floating lookback call", terms: "extreme=95" }, [95], 1],
  [NOTE, [60], 0.25],
])("tells a bump what to keep clear of in %j", async (contract, levels, time) => {
  const terms = await termsOf(contract);
  expect([roughLevels(terms), firstDate(terms)]).toEqual([levels, time]);
});
