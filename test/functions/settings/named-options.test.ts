import { describe, expect, it } from "vitest";
import { BSPRICE, FDPRICE } from "../../../functions/node";
import { NAMED_OPTIONS } from "../../../functions/settings/table";
import {
  BLANKS,
  column,
  DIV0,
  option,
  refusalOf,
  requestOf,
  requestsOf,
  row,
  TODAY,
} from "../../support/calls";

const methodOf = async (settings, terms = null) => (await requestOf({ settings, terms })).method;
const AUTO = { scheme: "auto", tolerance: 1e-6, strict: false };

describe("named options", () => {
  it.each([
    ["text", "scheme=cn; timesteps=1000"],
    ["loose text", " Time\u00a0Steps = 1,000 ;; SCHEME=Crank Nicolson;"],
    ["text with commas", "scheme=cn, timesteps=1e3"],
    ["text with line ends", "scheme=cn\r\ntimesteps=1000"],
    ["a column of texts", column("scheme=cn", "", "timesteps=1000")],
    ["a row of texts", row("scheme=cn", "timesteps=1000")],
    [
      "a range",
      [
        ["scheme", "cn"],
        [0, 0],
        ["time_steps:", 1000],
      ],
    ],
    [
      "a range with a header",
      [
        ["Setting", "Value", ""],
        ["scheme", "cn", 0],
        ["timesteps", "1000", 0],
      ],
    ],
    [
      "a range laid across",
      [
        ["scheme", "timesteps"],
        ["cn", 1000],
      ],
    ],
  ])("are read from %s", async (_, settings) => {
    expect(await methodOf(settings)).toEqual({ scheme: "crank-nicolson", timesteps: 1000 });
  });

  it.each([...BLANKS, "default", " DEFAULT "])("all take %j for their default under auto", async (blank) => {
    const range = NAMED_OPTIONS.map(({ name }) => [name, blank]);
    expect(await requestOf({ settings: range })).toEqual(await requestOf({}));
  });

  it("keep 0 as damping and smin, but not where the grid cannot start at 0", async () => {
    expect(await methodOf("scheme=rannacher; grid=uniform; damping=0; smin=0; smax=0; theta=0")).toEqual({
      scheme: "rannacher",
      grid: "uniform",
      damping: 0,
      smin: 0,
    });
    expect((await methodOf("scheme=cn; grid=log; smin=0")).smin).toBeUndefined();
  });

  it("take TRUE and FALSE for on and off", async () => {
    const range = [
      ["scheme", "cn"],
      ["smoothing", true],
      ["upwind", false],
    ];
    expect(await methodOf(range)).toMatchObject({ smoothing: "on", upwind: "off" });
  });

  it("let terms win, even to restore a default", async () => {
    expect(await methodOf("tolerance=1e-4", "tolerance=1e-8")).toEqual({
      ...AUTO,
      tolerance: 1e-8,
      strict: true,
    });
    expect(await methodOf("scheme=cn", [["scheme", "default"]])).toEqual(AUTO);
  });

  it.each(BLANKS)("read a list from the cells to the right, past the blank %j", async (blank) => {
    const terms = [
      ["exercise", "3M", blank, TODAY + 73],
      ["today", TODAY, blank, blank],
    ];
    expect((await requestOf({ type: "bermudan put", terms })).terms.exercise).toEqual([0.2, 0.25, 1]);
  });

  it("are ignored by a function that has no use for them", async () => {
    expect(await methodOf("forward=density; solver=iqi; smoothness=1; style=american; expiry=1Y")).toEqual(
      AUTO,
    );
    const settings = "spacesteps=50; tolerance=1e-3";
    expect(await BSPRICE(...option({ settings }))).toEqual(await BSPRICE(...option()));
  });

  it("let auto be asked for what it does anyway", async () => {
    expect(await methodOf("american=exact; knockout=absorb; forward=dupire")).toEqual(AUTO);
  });

  it.each([
    ["american=psor", "american is a grid option"],
    ["tolerence=1e-4", 'settings has the unknown option "tolerence". Did you mean "tolerance"?'],
    ["__proto__=1", "unknown option"],
    ["cn", 'Write it as "scheme=cn"'],
    ["scheme=crank-nicholson", 'Did you mean "crank-nicolson"?'],
    ["scheme=cn timesteps=5", "semicolon"],
    ["timesteps=100", "timesteps is a grid option, but scheme is auto"],
    ["scheme=cn; timesteps=10.5", "whole number"],
    ["scheme=theta; theta=2", "theta is 2, and the limit is 1"],
    ["scheme=cn; smin=200; smax=100", "must be below smax"],
    ["tolerance=-1", "must be positive"],
    ["tolerance=1e-4; tolerance=1e-5", "twice"],
    ["today=12", "not a date"],
    ["monitoring=montly", 'Did you mean "monthly"?'],
    ["monitoring=0.25,0.5", "a comma and a space"],
    [[["tolerance", 1e-4, 1e-5]], "takes one value"],
    [[["tolerance", DIV0]], "tolerance is the error #DIV/0!"],
    [DIV0, "settings is the error #DIV/0!"],
    [90, "settings has 90 where an option's name should be"],
  ])("refuse the whole call for %j", async (settings, message) => {
    await expect(FDPRICE(...option({ settings }))).rejects.toMatchObject({
      code: "#VALUE!",
      message: expect.stringContaining(message),
    });
  });
});

describe("a column of terms", () => {
  const payouts = async (strike, terms) =>
    (await requestsOf(...option({ type: "digital call", strike, terms }))).map(({ terms }) => terms.payout);

  it.each(BLANKS)(
    "gives one text to each option when it is as tall as the book (blank %j)",
    async (blank) => {
      expect(await payouts(column(90, 100, 110), column("payout=2", blank, "payout=3"))).toEqual([2, 1, 3]);
      expect(await payouts(row(90, 100), row(blank, "payout=3"))).toEqual([1, 3]);
    },
  );

  it("is otherwise read together", async () => {
    expect(await payouts(column(90, 100, 110), column("payout=2", "tolerance=1e-4"))).toEqual([2, 2, 2]);
  });

  it("is not mistaken for a name and its value", async () => {
    expect(await payouts(row(90, 100), row("payout", 2))).toEqual([2, 2]);
    expect(await payouts(column(90, 100), column("payout", 2))).toEqual([2, 2]);
  });

  it("can give each option its own today", async () => {
    const terms = column(`today=${TODAY}`, `today=${TODAY + 73}`);
    const requests = await requestsOf(...option({ spot: column(100, 101), expiry: TODAY + 365, terms }));
    expect(requests.map(({ terms }) => terms.expiry)).toEqual([1, 0.8]);
  });

  it("spoils one option only with a bad text", async () => {
    const call = FDPRICE(...option({ strike: column(90, 100), terms: column("tolerance=1e-4", "oops=1") }));
    expect((await call)[0]).toEqual([expect.any(Number)]);
    expect(await refusalOf(call)).toContain('terms has the unknown option "oops"');
  });
});
