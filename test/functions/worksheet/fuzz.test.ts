/** Seeded fuzzing. A reader may return sound data or throw an InputError, and a call may do nothing foreign. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isErrorCell } from "../../../functions/cells/values";
import * as functions from "../../../functions/node";
import { readMethod } from "../../../functions/settings/method";
import { readOptions } from "../../../functions/settings/read";
import { NAMED_OPTIONS } from "../../../functions/settings/table";
import { readCurve } from "../../../functions/market/curve";
import { readDividends } from "../../../functions/market/dividends";
import { readLegs } from "../../../functions/book/legs";
import { readLocalTable } from "../../../functions/market/local-table";
import { readNumber } from "../../../functions/cells/number";
import { readExpiry } from "../../../functions/cells/time";
import { readType } from "../../../functions/book/type";
import { readVolCell } from "../../../functions/market/vol";
import { InputError } from "../../../src/failure";
import { parseFormula } from "../../../src/market/formula-parsing";
import { surfaceOf } from "../../../src/market/surface";
import { DIV0, option, TODAY } from "../../support/calls";
import { SAMPLES } from "../../support/samples";

/** FUZZ_RUNS=20 fuzzes twenty times as long, and FUZZ_SEED fuzzes elsewhere. */
const runs = (count) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20270115),
  numRuns: count * Number(process.env.FUZZ_RUNS ?? 1),
});

const oneOf = (words) => fc.constantFrom(...words.split(" "));
const joined = (piece, maxLength = 8) =>
  fc
    .array(fc.oneof({ arbitrary: piece, weight: 12 }, fc.string({ unit: "binary", maxLength: 2 })), {
      maxLength,
    })
    .map((pieces) => pieces.join(""));

const typeText = joined(
  oneOf(
    "call put c american bermudan digital asset or nothing down up double and in out knock one no touch - _ \u00a0",
  ).map((word) => `${word} `),
  5,
);
const timeText = joined(
  fc.constantFrom(..."0 1 2 12 31 2027 06 - / . , : % e T D M Y w Jun mai pm \u2212".split(" "), " "),
);
const formulaText = joined(
  fc.constantFrom(..."S t T 0.2 1 1e3 . + - * / ^ % ( ) , exp( ln( max( sqrt( this _".split(" "), " "),
  12,
);
const optionWord = fc.constantFrom(
  ...NAMED_OPTIONS.flatMap(({ name, values = [] }) => [name, ...values]),
  "default",
);
const optionName = fc.constantFrom(...NAMED_OPTIONS.map(({ name }) => name));
const optionText = fc
  .array(
    fc.tuple(optionName, fc.oneof(optionWord, timeText)).map((pair) => pair.join("=")),
    { maxLength: 3 },
  )
  .map((pairs) => pairs.join("; "));

const likelyCell = fc.constantFrom(0, null, "", 0.03, 0.2, 0.5, 1, 2, 90, 100, "6M", "2%", TODAY + 90);
const oddCell = fc.oneof(
  fc.constantFrom(
    undefined,
    true,
    DIV0,
    NaN,
    Infinity,
    -1,
    1e-300,
    1e300,
    5e-324,
    1e-12,
    1e12,
    0.999,
    4.999,
    -0.999,
  ),
  oneOf("local implied time rate yield cash fraction days quantity type strike expiry vol call grid"),
  fc.double(),
  timeText,
  optionWord,
);
const cell = fc.oneof({ arbitrary: likelyCell, weight: 3 }, oddCell);
const block = fc
  .integer({ min: 1, max: 5 })
  .chain((width) =>
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }),
  );

function holds(input, read, check, count = 1500) {
  const property = fc.property(input, (value) => {
    let result;
    try {
      result = read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toContain("[object");
      return;
    }
    check(result);
  });
  fc.assert(property, runs(count));
}

const ascends = (values) =>
  values.every((value, i) => Number.isFinite(value) && (i === 0 || value > values[i - 1]));

describe("a reader gives sound data or a refusal", () => {
  it("for types", () => {
    holds(typeText, readType, (type) =>
      expect(type === null || type.payoff !== "touch" || type.barrier !== null).toBe(true),
    );
  });

  it("for numbers, tenors and dates", () => {
    holds(
      timeText,
      (text) => readNumber(text, "spot") ?? 0,
      (value) => expect(Number.isFinite(value)).toBe(true),
    );
    holds(
      fc.oneof(timeText, cell),
      (value) => readExpiry(value, "expiry", TODAY),
      (years) => expect(years >= 0 && years <= 100).toBe(true),
    );
  });

  it("for vol formulas", () => {
    const read = (text) => surfaceOf(readVolCell(text)).at(100, 0.5);
    holds(formulaText, read, (vol) => expect(vol >= 0 && vol < Infinity).toBe(true), 3000);
  });

  it("for named options", () => {
    const read = (settings) => {
      const options = readOptions(settings);
      return [
        readMethod(options, "backward").scheme,
        ...NAMED_OPTIONS.map(({ name }) => options.get(name)),
      ].flat();
    };
    const range = fc
      .tuple(block, fc.array(optionName))
      .map(([cells, names]) => cells.map((line, i) => [names[i], ...line]));
    holds(
      fc.oneof(
        optionText.map((text) => [[text]]),
        block,
        range,
      ),
      read,
      (values) =>
        expect(values.filter((value) => typeof value === "number" && !Number.isFinite(value))).toEqual([]),
    );
  });

  it("for curves", () => {
    holds(
      block,
      (cells) => readCurve(cells, "rate", TODAY) ?? 0,
      (curve) => {
        const { times, zeroRates } = typeof curve === "number" ? { times: [1], zeroRates: [curve] } : curve;
        expect(
          times.length > 0 && ascends([0, ...times]) && zeroRates.every((rate) => Math.abs(rate) <= 5),
        ).toBe(true);
      },
    );
  });

  it("for dividends", () => {
    holds(
      block,
      (cells) => readDividends(cells, TODAY),
      (dividends) => {
        expect(ascends([0, ...dividends.map(({ time }) => time)])).toBe(true);
        expect(
          dividends.every(
            ({ cash, fraction }) => cash >= 0 && cash < Infinity && fraction >= 0 && fraction < 1,
          ),
        ).toBe(true);
      },
    );
  });

  it("for local tables", () => {
    holds(
      block,
      (cells) => readLocalTable(cells, TODAY),
      ({ times, columns }) => {
        expect(ascends(times) && times.length === columns.length).toBe(true);
        expect(
          columns.every(
            ({ levels, vols }) => ascends([0, ...levels]) && vols.length > 0 && vols.every((vol) => vol > 0),
          ),
        ).toBe(true);
      },
    );
  });

  it("for legs", () => {
    holds(block, readLegs, ({ quantities, columns }) => {
      expect(quantities.every(Number.isFinite) && quantities.length === columns.type.length).toBe(true);
    });
  });
});

it("a formula means what the same arithmetic means in JavaScript", () => {
  const leaf = fc.constantFrom(["S", 1.5], ["t", 0.25], ["2", 2], ["30%", 0.3]);
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.tuple(tie("term"), tie("term"), tie("term"), fc.nat(4)).map(
        ([[a, x], [b, y], [c, z], form]) =>
          [
            [`(${a}-${b}*${c})`, x - y * z],
            [`(${a}/${b}*${c})`, (x / y) * z],
            [`(${a}-${b}+${c})`, x - y + z],
            [`(-abs(${a})^tanh(${b})/${c})`, -(Math.abs(x) ** Math.tanh(y)) / z],
            [`MAX(${a}, -${b}, ${c})`, Math.max(x, -y, z)],
          ][form],
      ),
    ),
  }));
  const property = fc.property(term, ([text, value]) => {
    fc.pre(Number.isFinite(value) && text.length < 1900);
    expect(surfaceOf(parseFormula(`abs(${text})`)).at(1.5, 0.25)).toBe(Math.abs(value));
  });
  fc.assert(property, runs(300));
});

/** The cells of a call. A whole-call failure is one cell, and must be a refusal and not a fault. */
async function cellsOf(name, args) {
  const table = await functions[name](...args).catch((error) => {
    if (error.cause) throw error.cause;
    return [[error]];
  });
  for (const error of table.flat().filter(isErrorCell)) {
    expect(error.code).toMatch(/^#(VALUE!|N\/A)$/);
    expect(error.message).not.toMatch(/not a finite number|\[object/);
  }
  return table.flat();
}

describe("a whole call", () => {
  it.each(Object.keys(SAMPLES))(
    "of %s with a spoilt argument gives a table or a refusal",
    async (name) => {
      const spoil = fc.record({
        index: fc.nat(SAMPLES[name].length - 1),
        place: fc.nat(),
        cell,
        whole: fc.option(fc.oneof(block, optionText, formulaText, typeText), { freq: 2 }),
      });
      const property = fc.asyncProperty(spoil, async ({ index, place, cell, whole }) => {
        const given = SAMPLES[name][index];
        const size = Array.isArray(given) ? given.flat().length : 0;
        const changed = size
          ? given.map((line, i) => line.map((old, j) => (i * line.length + j === place % size ? cell : old)))
          : cell;
        await cellsOf(name, SAMPLES[name].with(index, whole ?? changed));
      });
      await fc.assert(property, runs(60));
    },
    600_000,
  );

  const between = (low, high) => fc.nat(1000).map((n) => low + ((high - low) * n) / 1000);
  const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);
  const contract = fc.record({
    side: oneOf("call put"),
    exercise: oneOf("european american bermudan"),
    payoff: oneOf("vanilla vanilla digital asset-or-nothing"),
    knock: fc.constantFrom(
      "",
      "",
      "down-and-out",
      "down-and-in",
      "up-and-out",
      "up-and-in",
      "double-knock-out",
      "double-knock-in",
    ),
    spot: logBetween(0.01, 1e5),
    moneyness: logBetween(0.2, 5),
    distance: logBetween(1e-4, 1),
    expiry: logBetween(1e-3, 30),
    rate: between(-0.05, 0.2),
    carried: between(-0.05, 0.2),
    vol: logBetween(1e-3, 3),
    skew: fc.constantFrom(0, 0, -0.5),
    dividend: fc.constantFrom(0, 0, 0.02, 1.5),
    monitoring: oneOf("continuous continuous annual"),
  });

  it("of FDPRICE on any sound contract stays within the no-arbitrage bounds", async () => {
    let priced = 0;
    const property = fc.asyncProperty(contract, async (draw) => {
      const { side, exercise, payoff, knock, spot, distance, expiry, rate, carried, vol, skew, dividend } =
        draw;
      const strike = spot * draw.moneyness;
      const [price] = await cellsOf(
        "FDPRICE",
        option({
          type: [side, exercise, payoff, knock].join(" "),
          spot,
          strike,
          expiry,
          rate,
          vol: skew ? `${vol}*100%*(1+${skew}*tanh(ln(S/${spot})))` : vol,
          yield: carried,
          settings: `exercise=annual; monitoring=${draw.monitoring}; upper=${spot * Math.exp(distance)}`,
          barrier: knock ? spot * Math.exp(knock.startsWith("up") ? distance : -distance) : null,
          dividends: [[expiry / 2, dividend * spot]],
        }),
      );
      if (isErrorCell(price)) return void expect(price.code, price.message).toBe("#N/A");
      priced++;

      const [bond, share] = [Math.exp(-rate * expiry), spot * Math.exp(-carried * expiry)];
      const early = exercise !== "european";
      const [mostCash, mostShare] = early ? [Math.max(bond, 1), Math.max(share, spot)] : [bond, share];
      const most =
        payoff === "digital"
          ? mostCash
          : payoff === "vanilla" && side === "put"
            ? strike * mostCash
            : mostShare;
      const sign = side === "call" ? 1 : -1;
      const isPlain = payoff === "vanilla" && !knock;
      const forwardValue = isPlain && !dividend ? sign * (share - strike * bond) : 0;
      const exerciseValue = isPlain && exercise === "american" ? sign * (spot - strike) : 0;
      const slack = 3e-6 * (payoff === "digital" ? 1 : Math.max(spot, strike));
      expect(price).toBeGreaterThanOrEqual(Math.max(0, forwardValue - slack, exerciseValue - slack));
      expect(price).toBeLessThanOrEqual(most + slack);
    });
    await fc.assert(property, runs(150));
    expect(priced).toBeGreaterThan(0.9 * runs(150).numRuns);
  }, 600_000);
});
