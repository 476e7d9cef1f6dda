import fc from "fast-check";
import { afterEach, describe, expect, it } from "vitest";
import { BSPRICE, FDGREEKS, FDPRICE, IMPVOL } from "../../../functions/node";
import { simdLanes, useSimd } from "../../../src/kernel/simd";
import { valueOf } from "../../support/calls";
import { argumentsOf, asBook, between, draw, forAll, options } from "./random";

const TOLERANCE = 1e-6;
const price = (...args) => valueOf(FDPRICE(...argumentsOf(...args)));
const exact = (...args) => valueOf(BSPRICE(...argumentsOf(...args)));
const skewOf = ({ vol, spot }) => `${vol}*(1-0.3*tanh(ln(S/${spot})))*(1+0.05*t)`;
const dividendsOf = ({ spot, expiry }) => [
  [0.3 * expiry, 0.02 * spot, 0],
  [0.8 * expiry, 0, 0.03],
];

describe("over the whole range of inputs", () => {
  it.each([
    ["", null],
    ["asset-or-nothing", null],
    ["down-and-out", "lower"],
    ["up-and-out", "upper"],
    ["down-and-in", "lower"],
    ["up-and-in asset-or-nothing", "upper"],
  ])("a European %s option is within the tolerance of its closed form", (words, level) =>
    forAll(200, options, async (option) => {
      const rest = { barrier: level && option[level], terms: level && `rebate=${0.01 * option.spot}` };
      const miss = (await price(option, words, rest)) - (await exact(option, words, rest));
      expect(Math.abs(miss)).toBeLessThan(TOLERANCE * option.scale);
    }),
  );

  it("call less put is the forward less the strike, under constant and local vol", () =>
    forAll(150, options, fc.boolean(), async (option, local) => {
      const { spot, strike, expiry, rate, carried, scale } = option;
      const vol = local ? skewOf(option) : option.vol;
      const difference =
        (await price({ ...option, vol, side: "call" })) - (await price({ ...option, vol, side: "put" }));
      const parity = spot * Math.exp(-carried * expiry) - strike * Math.exp(-rate * expiry);
      expect(Math.abs(difference - parity)).toBeLessThan(TOLERANCE * scale);
    }));

  it("an American is worth at least its exercise value, and no more than what it delivers", () =>
    forAll(300, options, async (option) => {
      const { side, spot, strike, rate, expiry } = option;
      const value = await price(option, "american");
      expect(value).toBeGreaterThanOrEqual(Math.max(side === "call" ? spot - strike : strike - spot, 0));
      expect(value).toBeLessThanOrEqual(
        side === "call" ? spot : strike * Math.exp(Math.max(-rate * expiry, 0)),
      );
    }));

  it("an American put is the call with spot and strike, and rate and yield, swapped", () =>
    forAll(300, options, between(-0.04, 0.1), async (drawn, carried) => {
      const put = { ...drawn, carried, side: "put" };
      const call = {
        ...put,
        side: "call",
        spot: put.strike,
        strike: put.spot,
        rate: carried,
        carried: put.rate,
      };
      const miss = (await price(put, "american")) - (await price(call, "american"));
      expect(Math.abs(miss)).toBeLessThan(2 * TOLERANCE * put.scale);
    }));

  it("European ≤ Bermudan ≤ American, with and without dividends", () =>
    forAll(80, options, fc.boolean(), async (option, pays) => {
      const dividends = pays ? dividendsOf(option) : null;
      const terms = `exercise=${[0.25, 0.5, 0.75].map((share) => share * option.expiry).join(", ")}`;
      const bermudan = await price(option, "bermudan", { dividends, terms });
      const slack = 2 * TOLERANCE * option.scale;
      expect(await price(option, "european", { dividends })).toBeLessThan(bermudan + slack);
      expect(await price(option, "american", { dividends })).toBeGreaterThan(bermudan - slack);
    }));

  it("a vanilla is worth more at a higher vol", () =>
    forAll(200, options, fc.constantFrom("european", "american"), async (option, style) => {
      const higher = await price({ ...option, vol: 1.02 * option.vol }, style);
      expect(higher).toBeGreaterThan((await price(option, style)) - TOLERANCE * option.scale);
    }));

  it("a knock-in plus a knock-out is the vanilla, under local vol with dividends", () =>
    forAll(30, options, fc.boolean(), async (drawn, onDates) => {
      const option = { ...drawn, vol: skewOf(drawn) };
      const dividends = dividendsOf(option);
      const rest = {
        barrier: option.lower,
        dividends,
        terms: onDates ? `monitoring=${option.expiry / 2}, ${option.expiry}` : null,
      };
      const both = (await price(option, "down-and-in", rest)) + (await price(option, "down-and-out", rest));
      expect(Math.abs(both - (await price(option, "", { dividends })))).toBeLessThan(
        3 * TOLERANCE * option.scale,
      );
    }));

  it("a digital is the limit of a call spread, under local vol", () =>
    forAll(15, options, async (drawn) => {
      const option = { ...drawn, side: "call", vol: skewOf(drawn) };
      const gap = 0.01 * option.deviation * option.strike;
      const [below, above] = await Promise.all(
        [-gap, gap].map((move) =>
          price({ ...option, strike: option.strike + move }, "", { settings: "tolerance=1e-9" }),
        ),
      );
      expect(Math.abs((below - above) / (2 * gap) - (await price(option, "digital")))).toBeLessThan(1e-4);
    }));

  it("IMPVOL inverts FDPRICE wherever there is time value", () =>
    forAll(
      120,
      options,
      fc.constantFrom("european", "american"),
      fc.boolean(),
      async (option, style, pays) => {
        const rest = { dividends: pays ? dividendsOf(option) : null };
        const quote = await price(option, style, rest);
        const vega =
          ((quote - (await price({ ...option, vol: 0.9 * option.vol }, style, rest))) / option.vol) * 10;
        fc.pre(vega > 1e-3 * option.scale);
        const implied = await valueOf(IMPVOL(...argumentsOf({ ...option, vol: quote }, style, rest)));
        expect(Math.abs(implied - option.vol) * vega).toBeLessThan(2 * TOLERANCE * option.scale);
      },
    ));
});

describe("a price's bits", () => {
  afterEach(() => useSimd(true));

  const styles = [
    "american",
    "european",
    "digital",
    "american up-and-out",
    "down-and-in",
    "american down-and-in",
  ];
  const drawn = draw(90, 7).map((option) => ({
    ...option,
    lower: option.spot * 0.9,
    upper: option.spot * 1.2,
  }));
  const mixed = (rest) =>
    drawn.map((option, i) => {
      const words = styles[i % styles.length];
      const barrier = words.includes("up") ? option.upper : words.includes("down") ? option.lower : "";
      return argumentsOf({ ...option, vol: rest.vol ?? option.vol }, words, { ...rest, barrier });
    });

  it.each([
    ["constant vol", {}],
    ["local vol and dividends", { vol: "0.2+0.1*exp(-S/100)*(1+t/10)", dividends: [[0.1, 0, 0.02]] }],
  ])("are the same alone, in a book, with SIMD and without: %s", async (_, rest) => {
    expect(simdLanes()).not.toBeNull();
    const calls = mixed(rest);
    const book = asBook(calls);
    if (rest.vol) book[5] = rest.vol;
    const together = await FDGREEKS(...book);
    expect(
      together
        .slice(1)
        .flat()
        .filter((cell) => typeof cell !== "number"),
    ).toEqual([]);
    for (const [i, call] of calls.entries()) expect(await FDPRICE(...call)).toEqual([[together[i + 1][0]]]);
    useSimd(false);
    expect(await FDGREEKS(...book)).toEqual(together);
  });

  it("are not spoiled by a neighbour whose vol formula fails on its grid", async () => {
    const vol = "0.2+0.001*sqrt(150-S)";
    const [[good], [bad], [other]] = await FDPRICE("put", [[50], [140], [60]], 55, 0.25, 0.03, vol);
    expect(bad.code).toBe("#VALUE!");
    expect([[good, other]]).toEqual([
      [
        await valueOf(FDPRICE("put", 50, 55, 0.25, 0.03, vol)),
        await valueOf(FDPRICE("put", 60, 55, 0.25, 0.03, vol)),
      ],
    ]);
  });
});
