import { describe, expect, it } from "vitest";
import { readType } from "../../../functions/book/type";
import { BSPRICE, EXERCISEBOUNDARY, FDCONVERGE, FDOUTCOMES, FDPRICE, IMPVOL } from "../../../functions/node";
import { column, option, refusalOf, requestOf, requestsOf, TODAY } from "../../support/calls";

const termsOf = async (changes) => (await requestOf(changes)).terms;
const note = (terms, changes = {}) => ({
  type: "autocall",
  terms: `observations=quarterly; ${terms}`,
  ...changes,
});
const knockOut = (terms, type = "down-and-out call") => ({ type, barrier: 90, terms });

describe("the words", () => {
  it.each([
    ["Asian call", "asian"],
    ["put lookback", "lookback"],
    ["fixed-strike look-back call", "lookback"],
    ["floating strike lookback put", "floating lookback"],
    ["autocallable", "autocall"],
    ["Phoenix autocall note", "autocall"],
    ["reverse convertible", "autocall"],
  ])("read %j", (text, payoff) => expect(readType(text).payoff).toBe(payoff));

  it.each([
    ["american asian put", "early exercise"],
    ["bermudan autocall", "early exercise"],
    ["down-and-out lookback call", "words of a barrier"],
    ["asian digital call", "two payoffs"],
    ["asian lookback call", "two kinds of contract"],
    ["floating asian call", "lookback only"],
    ["geometric asian call", 'unknown word "geometric"'],
    ["autocall put", "a side"],
    ["asian", "no side"],
  ])("refuse %j", (text, message) => expect(() => readType(text)).toThrow(message));
});

describe("the terms", () => {
  it("take levels as prices or as shares of the strike, in text or in cells", async () => {
    const triggers = async (terms) =>
      (await termsOf({ type: "autocall", strike: 4000, terms })).observations.map(({ trigger }) => trigger);
    const wanted = [Infinity, 4000, 3800, 3600];
    expect(await triggers("observations=quarterly; trigger=none, 4000, 3800, 3600")).toEqual(wanted);
    expect(await triggers("observations=quarterly; trigger=none,100%,95%,90%")).toEqual(wanted);
    expect(
      await triggers([
        ["observations", "quarterly", 0, 0, 0],
        ["trigger", "none", 4000, "95%", 3600],
      ]),
    ).toEqual(wanted);
    expect((await termsOf(note("", { strike: 110, barrier: "70%" }))).barrier.lower).toBe(77);
  });

  it("take a term sheet's dates and triggers whole, and drop those that are past", async () => {
    const terms = "observations=2026-07-15, 2027-01-15, 2027-07-15, 2028-01-15; trigger=none, 100%, 95%, 90%";
    const { observations } = await termsOf({ type: "autocall", settings: `today=${TODAY}`, terms });
    expect(observations).toEqual([
      { time: 181 / 365, trigger: 95 },
      { time: 1, trigger: 90 },
    ]);
  });

  it("take observations in any order where one trigger serves them all", async () => {
    const { observations } = await termsOf({ type: "autocall", terms: "observations=1, 0.5; trigger=92,5" });
    expect(observations).toEqual([0.5, 1].map((time) => ({ time, trigger: 92.5 })));
  });

  it.each([
    ["3M,6M", [0.25, 0.5]],
    ["3M 6M 1Y", [0.25, 0.5, 1]],
    ["1Y 6M, 0,5Y", [0.5, 1.5]],
  ])("never take the tenors %j for their sum", async (list, fixings) => {
    expect(await termsOf({ type: "asian call", expiry: 2, terms: `fixings=${list}` })).toMatchObject({
      fixings,
    });
  });

  it.each([
    ["2027-03-16", "2028-03-16", "monthly", 12],
    ["2027-03-16", "2027-06-16", "quarterly", 1],
    ["2027-03-16", "2032-03-16", "annual", 5],
    ["2027-03-16 10:00", "2027-09-16 16:00", "semiannual", 1],
    ["2027-02-28", "2027-08-31", "quarterly", 2],
    ["2027-03-15", "2028-03-16", "monthly", 13],
    ["2027-01-31", "2027-05-01", "quarterly", 2],
    [TODAY, TODAY + 731, "quarterly", 8],
  ])("from %s to %s, have the calendar's count of %s dates", async (today, expiry, schedule, count) => {
    const settings = `today=${today}; fixings=${schedule}; observations=${schedule}; monitoring=${schedule}`;
    const type = column("asian call", "autocall", "lookback call");
    const [asian, autocall, lookback] = await requestsOf(...option({ type, expiry, settings }));
    const { fixings } = asian.terms;
    expect(fixings).toHaveLength(count);
    expect(fixings[0]).toBeGreaterThan(0);
    expect(autocall.terms.observations.map(({ time }) => time)).toEqual(fixings);
    expect(lookback.terms.monitoring).toEqual(fixings);
  });

  it("keep a schedule's equal parts, whether expiry is a date or years", async () => {
    const asian = { type: "asian call", terms: "fixings=monthly" };
    expect(await termsOf({ ...asian, expiry: TODAY + 365, settings: `today=${TODAY}` })).toEqual(
      await termsOf(asian),
    );
  });

  it("keep the dates of monitoring that are in the window", async () => {
    const { barrier } = await termsOf(knockOut("monitoring=quarterly; window=3M, 0.6"));
    expect([barrier.monitoring, barrier.window]).toEqual([[0.25, 0.5], undefined]);
  });

  it("take a window from cells, with a start of 0", async () => {
    expect((await termsOf(knockOut([["window", 0, 0.5]]))).barrier.window).toEqual({ start: 0, end: 0.5 });
  });

  it("need no strike for a floating lookback", async () => {
    expect(await termsOf({ type: "floating lookback call", strike: null })).toMatchObject({ extreme: 100 });
  });

  it("serve only the types that use them in a mixed book", async () => {
    const book = option({
      type: column("asian call", "autocall", "put"),
      barrier: "60%",
      terms: "fixings=monthly; observations=annual",
    });
    expect((await requestsOf(...book)).map(({ terms }) => terms.barrier?.lower)).toEqual([
      undefined,
      60,
      undefined,
    ]);
  });

  it.each([
    [note("trigger=100, 95"), "trigger has 2 levels, but observations has 4"],
    [note("trigger=0, 100, 100, 100"), "trigger has a blank or 0"],
    [note("trigger=0%"), "trigger has a blank or 0"],
    [
      {
        type: "autocall",
        terms: [
          ["observations", "quarterly"],
          ["trigger", "", "", "", 100],
        ],
      },
      "trigger has a blank or 0",
    ],
    [{ type: "autocall", terms: "observations=semiannual; trigger=100,95" }, "one level or two"],
    [{ type: "autocall", terms: "observations=1, 0.5; trigger=90, 100" }, "observations is out of order"],
    [
      { type: "autocall", terms: "observations=-0.1, 0.4, 0.9; trigger=100, 95, 90" },
      "expiry is later than the last",
    ],
    [note("trigger=100", { spot: 4000 }), "strike is 100, under a twentieth of the spot"],
    [note("trigger=1"), 'trigger is "1", under a twentieth of the strike'],
    [note("trigger=100,95,90,85"), "a comma and a space"],
    [note("coupon barrier=70", { strike: 4000 }), 'coupon barrier is "70", under a twentieth'],
    [note("", { barrier: 0.7 }), "barrier is 0.7, under a twentieth"],
    [note("coupon barrier=70, 60"), "coupon barrier has 2 levels"],
    [note("coupon=2"), "coupon is 2, which means 200%"],
    [note("missed=2"), "missed is 2, but only a note with memory"],
    [note("rebate=1"), "rebate is given"],
    [{ type: "autocall" }, "needs its observations"],
    [{ type: "autocall", terms: "observations=0.5, 2" }, "observations has 2, which is after expiry"],
    [{ type: "asian call" }, "needs its fixings"],
    [{ type: "asian call", terms: "fixings=monthly; average=100" }, "average is given without fixed"],
    [{ type: "asian call", terms: "fixings=monthly; fixed=3" }, "average is missing"],
    [{ type: "asian call", terms: "fixings=0, 0.5, 1" }, "fixings has a date up to and including today"],
    [{ type: "asian call", terms: "fixings=0.5, 6M, 1" }, "fixings has the time 0.5 twice"],
    [{ type: "asian call", terms: "fixings=monthly", barrier: 90 }, "barrier is given"],
    [{ type: "lookback call", terms: "extreme=90" }, "extreme is 90, which is below the spot"],
    [{ type: "floating lookback call", terms: "extreme=110" }, "extreme is 110, which is above the spot"],
    [knockOut("window=0.75, 0.25"), "window is 0.75, 0.25, which ends before it starts"],
    [knockOut("window=0.5"), "takes two times"],
    [knockOut("window=2, 3"), "starts after expiry"],
    [knockOut("window=0.3, 0.4; monitoring=quarterly"), "none of the dates of monitoring"],
    [knockOut("window=0, 0.5", "american down-and-out put"), "window is not offered with early exercise"],
    [{ terms: "window=0, 0.5" }, "window is given"],
    [{ terms: "fixings=monthly" }, 'fixings is given, but type "call" is not an Asian'],
    [{ terms: "trigger=100" }, "trigger is given"],
  ])("refuse %j", async (changes, message) => {
    const refusal = await refusalOf(FDPRICE(...option(changes)));
    expect(refusal).toContain("#VALUE!");
    expect(refusal).toContain(message);
  });
});

describe.each([
  ["an Asian", { type: "asian call", terms: "fixings=quarterly" }],
  ["a lookback", { type: "lookback call" }],
  ["an autocall", note("coupon=1%")],
  ["a window barrier", knockOut("window=0.2, 0.4")],
])("%s", (name, contract) => {
  it("is refused by whatever cannot solve it", async () => {
    expect(await refusalOf(FDPRICE(...option({ ...contract, settings: "scheme=implicit" })))).toContain(name);
    expect(await refusalOf(FDCONVERGE("both", 50, ...option(contract)))).toContain(name);
    expect(await refusalOf(BSPRICE(...option(contract)))).toContain(`${name.slice(1)} has no closed form`);
    expect(await refusalOf(EXERCISEBOUNDARY(...option(contract)))).toContain("no early exercise");
  });
});

it("FDOUTCOMES takes an autocall only", async () => {
  expect(await refusalOf(FDOUTCOMES(...option()))).toContain("FDOUTCOMES takes an autocall");
});

it("the limit on work counts layers", async () => {
  const strike = column(...Array(1500).fill(100));
  expect(await requestsOf(...option({ ...knockOut("monitoring=daily"), strike }))).toHaveLength(1500);
  for (const contract of [
    { type: "asian call", terms: "fixings=daily" },
    { type: "lookback call", terms: "monitoring=daily" },
  ]) {
    expect(await refusalOf(FDPRICE(...option({ ...contract, strike })))).toContain("limit on the work");
  }
  const asians = option({ type: "asian call", terms: "fixings=daily", strike: strike.slice(0, 50), vol: 5 });
  expect(await refusalOf(IMPVOL(...asians))).toContain("limit on the work");
  const daily = option({ type: "autocall", expiry: 10, terms: "observations=daily; trigger=100" });
  expect(await refusalOf(FDOUTCOMES(...daily))).toContain("limit on the work");
});
