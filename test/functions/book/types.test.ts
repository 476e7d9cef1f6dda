import { describe, expect, it } from "vitest";
import { FDPRICE } from "../../../functions/node";
import { readType } from "../../../functions/book/type";
import { BLANKS, column, option, refusalOf, requestOf, requestsOf, row, TODAY } from "../../support/calls";

describe("type words", () => {
  it.each([
    ["C", "vanilla call european"],
    ["Put_AMERICAN", "vanilla put american"],
    ["bermudan-p", "vanilla put bermudan"],
    ["binary call", "cash-or-nothing call european"],
    ["call cash or nothing", "cash-or-nothing call european"],
    ["digital asset-or-nothing put", "asset-or-nothing put european"],
    ["put down_and_in american", "vanilla put american in down"],
    ["Up\u2011and\u2011Out\u00a0digital call", "cash-or-nothing call european out up"],
    ["double knockout call", "vanilla call european out double"],
    ["one-touch up", "touch call european in up"],
    ["double no touch", "touch call european out double"],
  ])("reads %j as %s", (text, meaning) => {
    const { payoff, side, exercise, barrier } = readType(text);
    expect([payoff, side, exercise, ...Object.values(barrier ?? {})].join(" ")).toBe(meaning);
  });

  it.each([
    ["call put", "names two sides"],
    ["american european call", "names two exercise styles"],
    ["up-and-out down-and-out call", "names two barrier directions"],
    ["down-and-in-and-out call", "names two kinds of barrier"],
    ["cash-or-nothing asset-or-nothing call", "names two payoffs"],
    ["american", "has no side"],
    ["knock-out call", "does not say where the barrier is"],
    ["up call", "does not say what the barrier does"],
    ["one-touch", "does not say where the barrier is"],
    ["up one-touch call", "gives a touch a side"],
    ["american up one-touch", "paid=hit"],
    ["amercan put", 'Did you mean "american"?'],
    ["cliquet call", 'unknown word "cliquet"'],
    ["constructor", "unknown word"],
  ])("refuses %j", (text, message) => expect(() => readType(text)).toThrow(message));
});

describe("contract terms", () => {
  it("puts a level on the side that the type names", async () => {
    const types = column("down-and-out call", "up-and-in call", "double-knock-out call");
    const requests = await requestsOf(...option({ type: types, barrier: 90, terms: "upper=120; rebate=2" }));
    expect(requests.map(({ terms }) => terms.barrier)).toMatchObject([
      { knock: "out", lower: 90, upper: Infinity, rebate: 2 },
      { knock: "in", lower: 0, upper: 90, rebate: 2 },
      { knock: "out", lower: 90, upper: 120, rebate: 2 },
    ]);
  });

  it("counts a schedule back from expiry, includes expiry and leaves out today", async () => {
    const dates = async (expiry, schedule) =>
      (await requestOf({ type: "bermudan put", expiry, terms: `exercise=${schedule}` })).terms.exercise;
    expect(await dates(1, "quarterly")).toEqual([0.25, 0.5, 0.75, 1]);
    expect(await dates(0.625, "quarterly")).toEqual([0.125, 0.375, 0.625]);
    expect(await dates("7M", "monthly")).toHaveLength(7);
    expect(await dates(1, "weekly")).toHaveLength(52);
    expect(await dates(1, "daily")).toHaveLength(252);
  });

  it("sorts a list of dates, and keeps those after today and up to each expiry", async () => {
    const terms = `today=${TODAY}; exercise=9M, 2026-12-01, 0,25, 3M, Mar 29, 2027`;
    const requests = await requestsOf(...option({ type: "bermudan put", expiry: row(0.5, 1), terms }));
    expect(requests.map(({ terms }) => terms.exercise)).toEqual([
      [0.2, 0.25, 0.5],
      [0.2, 0.25, 0.75, 1],
    ]);
  });

  it("does not add expiry to a list of monitoring dates", async () => {
    const request = await requestOf({ type: "up-and-out call", barrier: 120, terms: "monitoring=3M, 6M" });
    expect(request.terms.barrier.monitoring).toEqual([0.25, 0.5]);
  });

  it.each([...BLANKS, "n/a"])("ignores the strike %j of a touch", async (strike) => {
    const request = await requestOf({ type: "up one-touch", strike, barrier: 120, terms: "paid=hit" });
    expect(request.terms).toMatchObject({ payoff: "touch", barrier: { paidAtHit: true } });
  });

  it.each([
    [{ type: "down-and-out call" }, "barrier is blank or 0"],
    [{ type: "down-and-out call", barrier: 0 }, "barrier is blank or 0"],
    [{ type: "double-knock-out call", barrier: 90 }, '"upper="'],
    [{ type: "double-knock-in put", barrier: 120, terms: "upper=90" }, "must be below upper"],
    [{ type: "bermudan put" }, "exercise=monthly"],
    [{ type: "bermudan put", terms: "exercise=3, 6, 9" }, "exercise has no date"],
    [{ type: "up-and-in put", barrier: 120, terms: "monitoring=2" }, "monitoring has no date"],
    [{ barrier: 90 }, 'barrier is given, but type "call" has no barrier'],
    [{ terms: "rebate=2" }, "rebate is given"],
    [{ terms: "payout=100" }, "payout is given"],
    [{ terms: "exercise=monthly" }, "exercise is given"],
    [{ type: "up-and-out call", barrier: 120, terms: "upper=130" }, "upper is given"],
    [{ type: "up no-touch", barrier: 120, terms: "paid=hit" }, "paid=hit is given"],
    [{ type: "up-and-out call", barrier: 120, terms: "rebate=1; paid=expiry" }, "pays its rebate at the hit"],
  ])("refuses the contradiction %j", async (changes, message) => {
    const refusal = await refusalOf(FDPRICE(...option(changes)));
    expect(refusal).toMatch(/^#VALUE!/);
    expect(refusal).toContain(message);
  });

  it("lets shared settings hold terms that this type has no use for", async () => {
    const settings = "rebate=2; upper=120; payout=5; exercise=monthly; monitoring=daily; paid=hit";
    expect(await FDPRICE(...option({ settings }))).toEqual(await FDPRICE(...option()));
  });

  it("gives each type of a mixed book only the terms that it uses", async () => {
    const type = column("call", "down-and-out call", "down no-touch", "bermudan put");
    const requests = await requestsOf(...option({ type, barrier: 90, terms: "rebate=2; exercise=annual" }));
    expect(requests.map(({ terms }) => [terms.barrier?.rebate, terms.exercise])).toEqual([
      [undefined, "european"],
      [2, "european"],
      [0, "european"],
      [undefined, [1]],
    ]);
  });
});
