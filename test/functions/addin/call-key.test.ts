import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, it } from "vitest";
import { callKey } from "../../../functions/addin/call-key";

it("gives two calls one key exactly when their arguments are equal", () => {
  const cells = [0, 1, 1 + 2 ** -52, "", "1", "\u0002", "\u0007\u0008", true, false, null];
  const cell = fc.constantFrom(...cells, { code: "#N/A" }, { code: "#REF!" }, '["#N/A",null]');
  const block = fc.array(fc.array(cell, { maxLength: 2 }), { maxLength: 2 });
  const lists = fc.sample(fc.array(fc.oneof(cell, block), { maxLength: 3 }), { seed: 1, numRuns: 20_000 });
  const seen = new Map();
  for (const args of lists) {
    const key = callKey("F", args);
    expect(callKey("F", structuredClone(args))).toBe(key);
    if (seen.has(key)) expect(isDeepStrictEqual(seen.get(key), args)).toBe(true);
    seen.set(key, args);
  }
  expect(seen.size).toBeGreaterThan(2000);
});

it("tells apart the functions, and large ranges that differ in one bit", () => {
  const column = (middle) => Array.from({ length: 50_000 }, (_, i) => [i === 25_000 ? middle : i]);
  expect(callKey("FDGREEK", [1])).not.toBe(callKey("FDGREEKS", [1]));
  expect(callKey("F", [column(1)]) === callKey("F", [column(1 + 2 ** -52)])).toBe(false);
});
