import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ARBCHECK, IMPCURVE, OPTIONCHAIN } from "../../../functions/node";
import { cboe, LAYOUTS, ROWS } from "./layouts";

const WORDS = [
  ...[
    "",
    " ",
    "-",
    "N/A",
    "unch",
    "call",
    "PUT",
    "strike",
    "expiry",
    "bid",
    "ask",
    "vol",
    "date",
    "forward",
    "weight",
    "K\\T",
  ],
  ...[
    "1,250",
    "0,25",
    "25%",
    "−3",
    "1e308",
    "1e-320",
    "3M",
    "200Y",
    "03/04/2027",
    "2027-02-30",
    "9999-12-31",
    "June-2027",
    "ATM",
  ],
  ...[
    "SPY270219C00000000",
    "SPY270219P99999999",
    "BTC-31FEB27-5-C",
    "Last: 1e9",
    "Expiry: 2020-01-01",
    "9".repeat(5000),
    "a ".repeat(5000),
  ],
];
const cell = fc.oneof(
  fc.constantFrom(...WORDS),
  fc.constantFrom(
    0,
    -1,
    1e-300,
    1e300,
    NaN,
    Infinity,
    46401,
    20270114,
    null,
    undefined,
    true,
    { code: "#N/A" },
    { code: "#REF!" },
  ),
  fc.double({ min: 0, max: 300, noNaN: true }),
  fc.integer({ min: 1, max: 400 }),
  fc.string({ unit: "binary", maxLength: 12 }),
);
const optional = (...likely) =>
  fc.oneof({ weight: 8, arbitrary: fc.constantFrom(null, ...likely) }, { weight: 1, arbitrary: cell });
const noise = fc.array(fc.array(cell, { maxLength: 6 }), { minLength: 1, maxLength: 6 });

const EDITS = [
  (table, row, column, value) =>
    table.with(
      row,
      table[row].map((old, i) => (i === column ? value : old)),
    ),
  (table, row, column, value) =>
    table.map((cells, j) => cells.map((old, i) => (i === column && j >= row ? value : old))),
  (table, row) => table.slice(0, row + 1),
  (table, row) => table.filter((_, j) => j !== row % 3 || table.length === 1),
  (table, _, column) => table.map((cells) => cells.filter((_, i) => i !== column)),
  (table, _, column) => table.map((cells) => [...cells, cells[column]]),
];

function damaged(tables) {
  const edit = fc.tuple(fc.constantFrom(EDITS[0], EDITS[0], ...EDITS), fc.nat(), fc.nat(), cell);
  return fc
    .tuple(fc.constantFrom(...tables), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([table, edits]) =>
      edits.reduce(
        (rows, [change, row, column, value]) =>
          change(rows, row % rows.length, column % (rows.at(-1).length || 1), value),
        table,
      ),
    );
}

/** The rows under the header, or none after a refusal, which must be one that the function meant. */
async function rowsOf(worksheetFunction, ...args) {
  try {
    const [, ...rows] = await worksheetFunction(...args);
    for (const value of rows.flat()) expect(typeof value === "string" || Number.isFinite(value)).toBe(true);
    return rows;
  } catch (error) {
    if (error.cause || !error.code) throw error.cause ?? error;
    // A message may quote a NaN that it was given, and no other.
    if (!args.flat(2).includes(NaN)) expect(error.message).not.toMatch(/\b(NaN|undefined)\b/);
    return [];
  }
}

describe("under fuzzing", () => {
  it("OPTIONCHAIN gives sound quotes that ARBCHECK and IMPCURVE accept, or a reason", async () => {
    const chains = [...Object.values(LAYOUTS).map(({ chain }) => chain), cboe(ROWS.slice(2, 7), "ABC")];
    const terms = optional("today=2027-01-14", "today=2027-01-14; expiry=1M");
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(damaged(chains), damaged(chains), noise),
        optional(200),
        optional(0.04),
        terms,
        async (...args) => {
          const rows = await rowsOf(OPTIONCHAIN, ...args);
          for (const [expiry, strike, vol, bid, ask, forward, spot] of rows) {
            expect(Math.min(expiry, strike, vol, forward, spot)).toBeGreaterThan(0);
            expect(bid === "" || (bid > 0 && bid <= vol && vol <= ask)).toBe(true);
          }
          const table = [
            ["expiry", "strike", "vol", "bid vol", "ask vol", "forward", "spot", "rate", "style"],
            ...rows,
          ];
          await rowsOf(ARBCHECK, table);
          await rowsOf(IMPCURVE, table);
        },
      ),
      { seed: 10, numRuns: 500 },
    );
  });

  it("ARBCHECK and IMPCURVE give finite cells, or a reason", async () => {
    const list = ROWS.map(({ days, strike, vol }) => [days / 365, strike, vol]);
    const matrix = [
      ["", "3M", "1Y"],
      [180, 24, 23],
      [200, 22, 21.5],
      [220, 20, 20.5],
    ];
    const tables = fc.oneof(damaged([list, matrix, await OPTIONCHAIN(cboe())]), noise);
    const dividends = optional([[0.2, 1]], [[0.2, 300]]);
    await fc.assert(
      fc.asyncProperty(
        tables,
        optional(200, 200),
        optional(0.04, 0),
        optional(),
        dividends,
        async (table, spot, rate, income, paid) => {
          for (const [kind, , , size] of await rowsOf(
            ARBCHECK,
            table,
            spot,
            rate,
            income,
            "today=46401",
            paid,
          )) {
            expect(kind === "none" || size > 0).toBe(true);
          }
          await rowsOf(IMPCURVE, table, spot, rate, "today=46401", paid);
        },
      ),
      { seed: 11, numRuns: 500 },
    );
  });
});
