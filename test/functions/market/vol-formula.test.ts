import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BSPRICE, FDPRICE } from "../../../functions/node";
import { parseFormula } from "../../../src/market/formula-parsing";
import { surfaceOf } from "../../../src/market/surface";
import { option, refusalOf } from "../../support/calls";

const [S, t] = [3, 0.5];

describe("a vol formula", () => {
  it.each([
    ["(1+t/30)*(0.1+0.4*EXP(-S/50))", (1 + t / 30) * (0.1 + 0.4 * Math.exp(-S / 50))],
    ["10-S^2", 1],
    ["10+-S^2", 1],
    ["(-S)^2", 9],
    ["2*S^2/6", 3],
    ["S^-1", 1 / 3],
    ["(2^S)^2", 64],
    ["2^(S^2)", 512],
    ["12/S/2-t-1", 0.5],
    ["20% + 5 %*s", 0.35],
    ["2.5E-1*S + 1e1%", 0.85],
    ["--S", 3],
    ["=Ln(S)+LOG10 (100)+Sqrt(4)+abs(-t)+TANH(0)", Math.log(3) + 4.5],
    ["max(0.1,min(S,t,2))", 0.5],
    ["MAX(0,1-t)", 0.5],
  ])("reads %j", (text, value) => expect(surfaceOf(parseFormula(text)).at(S, t)).toBeCloseTo(value, 13));

  it.each([
    ["S^2^3", "a^b^c"],
    ["2^-S^2", "a^b^c"],
    ["0.2+T", "capital T"],
    ["log(S)", "ln or log10"],
    ["sin(S)", 'unknown function "sin"'],
    ["0.2*K", 'unknown name "K"'],
    ["true+S", 'unknown name "true"'],
    ["2S", "no operator"],
    ["2(S)", "no operator"],
    ["(S)(t)", "no operator"],
    ["S t", "no operator"],
    ["max(S t)", "no operator"],
    ["S(t)", "Write * to multiply"],
    ["S%", "% that does not follow a number"],
    ["0,2*S", "decimals with a point"],
    ["max(0,1,S)", "decimal comma"],
    ["max(S;1)", "semicolon"],
    ["max(S,)", "comma"],
    ["exp()", "needs one value"],
    ["min(S)", "at least two"],
    ["(S", "never closes"],
    ["S+", "incomplete"],
    ["S**2", "vol formula"],
    ["1e999*S", "too large"],
    ["S.constructor", "not one expression"],
    ["process.exit(1)", "vol formula"],
    ["S['a']", 'character "["'],
  ])("refuses %j", (text, message) => expect(() => parseFormula(text)).toThrow(message));

  it("gives a whole grid the values that it gives each point", () => {
    const { formula } = fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("S", "t", "2", "0.5", "exp(-S)", "(1+t)", "sqrt(S+t)"),
        fc
          .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "*"), tie("formula"))
          .map((parts) => `(${parts.join("")})`),
        fc.tuple(tie("formula"), fc.constantFrom("S", "(1+t)", "3")).map((parts) => `(${parts.join("/")})`),
      ),
    }));
    const spots = Float64Array.of(0.5, 0.9, 1.3);
    fc.assert(
      fc.property(formula, fc.boolean(), (text, moving) => {
        const surface = surfaceOf(parseFormula(`1+${text}/1e6`));
        const volsAt = surface.along(spots, moving);
        for (const time of [0, 0.3]) {
          volsAt(time).forEach((vol, i) => expect(vol).toBeCloseTo(surface.at(spots[i], time), 13));
        }
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("may be 2,000 characters long and 50 deep, and no more", () => {
    const nested = (depth) => `${"(".repeat(depth)}S${")".repeat(depth)}`;
    expect(parseFormula(nested(50)).formula).toBe("S");
    expect(() => parseFormula(nested(51))).toThrow("50 deep");
    expect(surfaceOf(parseFormula(`+S${"+S".repeat(999)}`)).at(1, 0)).toBe(1000);
    expect(parseFormula(`${"-".repeat(1998)}S`).formula).toBe("S");
    expect(() => parseFormula(`S${"+S".repeat(1000)}`)).toThrow("limit is 2,000");
  });

  it("is a constant vol, with a closed form, if it has no S or t", async () => {
    expect(await BSPRICE(...option({ vol: "sqrt(0.0625)" }))).toEqual(
      await BSPRICE(...option({ vol: 0.25 })),
    );
  });

  it("is refused if it gives percents for fractions, unless it says so", async () => {
    expect(await refusalOf(FDPRICE(...option({ vol: "20*(100/S)^0.5" })))).toContain("which means 2000%");
    expect(await refusalOf(FDPRICE(...option({ vol: "20%*(100/S)^0.5" })))).toBe("no refusal");
  });
});
