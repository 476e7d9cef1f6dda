/** Workbooks store all of this. Add to it freely, but a change or a removal breaks someone's sheet. */
import { describe, expect, it } from "vitest";
import * as entry from "../../functions/node";
import { NAMED_OPTIONS } from "../../functions/settings/table";
import { SCHEDULES } from "../../functions/settings/declared/named-option";
import { readType } from "../../functions/book/type";
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { MEASURE_NAMES } from "../../functions/worksheet/common/measures";
import { column, option } from "../support/calls";
import { SAMPLES } from "../support/samples";

const OPTION = "type, spot, strike, expiry, rate, vol, [yield], [settings], [barrier], [dividends], [terms]";
const MARKET = "[spot], [rate], [yield], [settings], [dividends]";
const POSITION = "legs, spot, rate, vol, [yield], [settings], [dividends]";
const CHAIN = "chain, [spot], [rate], [terms], [dividends]";
const GREEKS = "price, delta, gamma, theta/day, vega/1%, rho/1%";

const SIGNATURES = {
  FDPRICE: OPTION,
  FDGREEKS: OPTION,
  FDGREEK: `measure, ${OPTION}`,
  BSPRICE: OPTION,
  BSGREEKS: OPTION,
  IMPVOL: OPTION.replace("vol", "price"),
  DUPIREGRID: "spot, strikes, expiries, rate, vol, [yield], [settings], [output], [dividends]",
  FDGRID: `times, ${OPTION}`,
  EXERCISEBOUNDARY: OPTION,
  FDSTRATEGY: POSITION,
  VEGAGRID: `${POSITION}, [strikes], [expiries]`,
  FDSCENARIO: `${POSITION}, [spotMoves], [volMoves], [measure]`,
  FDCONVERGE: `vary, steps, ${OPTION}`,
  OPTIONCHAIN: CHAIN,
  IMPCURVE: "quotes, [spot], [rate], [settings], [dividends]",
  DELTAQUOTES: "table, spot, rate, yield, [terms]",
  DELTASTRIKE: "type, spot, delta, expiry, rate, vol, [yield], [settings]",
  QUOTELIST: `quotes, ${MARKET}`,
  FDOUTCOMES: OPTION,
  CHAINREPORT: CHAIN,
  ARBCHECK: `quotes, ${MARKET}`,
  LOCALVOL: `quotes, ${MARKET}`,
  VOLFIT: `quotes, vol, ${MARKET}`,
};

const BASIS_WORDS = "continuous annual act/360 act/365 | actual/360 actual/365 annually";
const SCHEDULE_WORDS = "daily weekly monthly quarterly semiannual annual";

/** Each option's words, then after a bar the other spellings of its name and of its words. */
const OPTION_WORDS = {
  today: "| valuation date",
  sticky: "strike moneyness local",
  underlying: "spot future margined future | futures margined futures",
  "rate basis": BASIS_WORDS,
  "yield basis": BASIS_WORDS,
  settlement: "| spot date",
  delivery: "",
  horizon: "",
  payout: "",
  paid: "expiry hit | at expiry at hit",
  rebate: "",
  upper: "| upper barrier",
  monitoring: `continuous ${SCHEDULE_WORDS} expiry | semiannually annually yearly at expiry`,
  exercise: `${SCHEDULE_WORDS} | exercise dates semiannually annually yearly`,
  expiry: "",
  style: "european american",
  scheme:
    "auto explicit implicit crank-nicolson theta rannacher tr-bdf2 tpfa fitted keller-box compact fourth-order | cn",
  tolerance: "| tol",
  stepper: "implicit crank-nicolson tr-bdf2 bdf2 bdf3 bdf4 gauss-legendre pade12 pade22 | cn",
  theta: "",
  damping: "",
  spacesteps: "",
  timesteps: "",
  grid: "geometric uniform log sinh",
  smin: "",
  smax: "",
  stdevs: "",
  stretch: "",
  align: "none node midpoint",
  smoothing: "off on | 1 no false yes true",
  boundary: "dirichlet linear",
  upwind: "off on | upwinding 1 no false yes true",
  american: "exact psor projection",
  knockout: "absorb reset",
  forward: "dupire density",
  solver: "auto bisection iqi",
  smoothness: "auto",
  delta:
    "spot forward adjusted spot adjusted forward | fwd spot adjusted premium adjusted spot forward adjusted premium adjusted forward",
  butterfly: "broker smile | market",
  atm: "neutral forward | dns delta neutral atmf fwd",
  "forward beyond": "",
  window: "",
  fixings: "daily weekly monthly quarterly semiannual annual | fixing dates semiannually annually yearly",
  fixed: "",
  average: "",
  extreme: "",
  observations:
    "daily weekly monthly quarterly semiannual annual | observation dates semiannually annually yearly",
  trigger: "| triggers autocall barrier",
  coupon: "",
  "coupon barrier": "",
  memory: "off on | 1 no false yes true",
  missed: "",
  "knocked in": "off on | 1 no false yes true",
  "strike column": "",
  "expiry column": "| expiration column maturity column",
  "days column": "",
  "type column": "| side column",
  "symbol column": "",
  "bid column": "",
  "ask column": "",
  "price column": "| last column mid column mark column",
  "vol column": "| iv column",
  "call bid column": "",
  "call ask column": "",
  "call price column": "| call column call last column",
  "call vol column": "| call iv column",
  "put bid column": "",
  "put ask column": "",
  "put price column": "| put column put last column",
  "put vol column": "| put iv column",
  "date column": "| today column",
  "spot column": "| underlying column",
  "forward column": "",
  "rate column": "",
};

const headerOf = async (name, args = SAMPLES[name]) => (await entry[name](...args))[0];

describe("the public surface", () => {
  it("keeps each function's name and the order of its arguments", () => {
    const signatures = WORKSHEET_FUNCTIONS.map(({ name, parameters }) => [
      name,
      parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)).join(", "),
    ]);
    expect(Object.fromEntries(signatures)).toEqual(SIGNATURES);
  });

  it("exports those functions to Node, and nothing else", () => {
    expect(Object.keys(entry).sort()).toEqual(Object.keys(SIGNATURES).sort());
  });

  it("keeps the named options and their words", () => {
    const words = NAMED_OPTIONS.map(({ name, values = [], synonyms = [], valueSynonyms = {} }) => {
      const others = [...synonyms, ...Object.keys(valueSynonyms)];
      return [name, [...values, ...(others.length > 0 ? ["|", ...others] : [])].join(" ")];
    });
    expect(Object.fromEntries(words)).toEqual(OPTION_WORDS);
    expect(SCHEDULES).toEqual({
      daily: 252,
      weekly: 52,
      monthly: 12,
      quarterly: 4,
      semiannual: 2,
      annual: 1,
    });
  });

  it("keeps the words of type", () => {
    const withSide =
      "european american bermudan vanilla digital binary cash-or-nothing asset-or-nothing " +
      "down-and-out down-and-in up-and-out up-and-in double-knock-out double-knock-in";
    for (const word of withSide.split(" ")) {
      expect(["call", "c", "put", "p"].map((side) => readType(`${word} ${side}`).side)).toEqual([
        "call",
        "call",
        "put",
        "put",
      ]);
    }
    for (const direction of ["up", "down", "double"]) {
      expect(readType(`${direction} one-touch`).barrier).toEqual({ knock: "in", direction });
      expect(readType(`${direction} no-touch`).barrier).toEqual({ knock: "out", direction });
    }
  });

  it("keeps the measures", () => {
    expect(MEASURE_NAMES.join(" ")).toBe(
      "price delta gamma theta vega rho theta/day vega/1% rho/1% vanna volga error phi phi/1% par coupon",
    );
  });

  it.each([
    ["FDGREEKS", `${GREEKS}, error`],
    ["BSGREEKS", GREEKS],
    ["FDGRID", "value S\\t, 0.25, 0.5"],
    ["EXERCISEBOUNDARY", "time, lower, upper"],
    ["FDSTRATEGY", `leg, ${GREEKS}, error`],
    ["VEGAGRID", "vega/1% K\\T, 0.5, 1"],
    ["FDSCENARIO", "delta spot\\vol, -0.01, 0.02"],
    ["FDCONVERGE", "steps, price, error, order"],
    ["OPTIONCHAIN", "expiry, strike, vol, bid vol, ask vol, forward, spot, rate, style"],
    ["IMPCURVE", "expiry, rate, yield"],
    ["DELTAQUOTES", "expiry, strike, vol, bid vol, ask vol, forward, spot, rate, style"],
    ["QUOTELIST", "expiry, strike, vol, bid vol, ask vol, forward, spot, rate"],
    ["FDOUTCOMES", "time, called, coupon, loss"],
    ["CHAINREPORT", "item, value, source"],
    ["ARBCHECK", "kind, expiry, strike, size"],
    ["VOLFIT", "expiry, strike, market vol, model vol, error"],
  ])("keeps the header of %s", async (name, header) =>
    expect((await headerOf(name)).join(", ")).toBe(header),
  );

  it("keeps the labels of a strategy and of a local table", async () => {
    expect((await entry.FDSTRATEGY(...SAMPLES.FDSTRATEGY)).at(-1)[0]).toBe("total");
    expect((await headerOf("FDSTRATEGY", SAMPLES.FDSTRATEGY.with(1, column(90, 100))))[0]).toBe("spot");
    expect((await headerOf("LOCALVOL"))[0]).toMatch(/^local/);
  });

  it.each(["call", "put", "implied", "local", "density", "probability"])(
    "keeps the output %s of DUPIREGRID",
    async (output) => {
      expect(await headerOf("DUPIREGRID", SAMPLES.DUPIREGRID.with(7, output))).toEqual([
        `${output} K\\T`,
        0.5,
        1,
      ]);
    },
  );

  it.each(["space", "time", "both", "width"])("keeps vary %s of FDCONVERGE", async (vary) => {
    const [, first] = await entry.FDCONVERGE(
      vary,
      vary === "width" ? 4 : 20,
      ...option({ settings: "scheme=cn" }),
    );
    expect(first[1]).toBeCloseTo(9.41, -0.5);
  });

  it("keeps a local table's meaning: a column holds up to its own time, and ln σ is linear in ln S", async () => {
    const table = [
      ["local", 1, 2],
      [50, 0.4, 0.1],
      [200, 0.1, 0.1],
    ];
    const [, ...rows] = await entry.DUPIREGRID(
      100,
      column(25, 100, 400),
      [[0.5, 1, 1.5, 3]],
      0,
      table,
      null,
      null,
      "local",
    );
    const near = (cells) => cells.map((cell) => expect.closeTo(cell, 12));
    expect(rows).toEqual(
      [
        [25, 0.4, 0.4, 0.1, 0.1],
        [100, 0.2, 0.2, 0.1, 0.1],
        [400, 0.1, 0.1, 0.1, 0.1],
      ].map(near),
    );
  });
});
