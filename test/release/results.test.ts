/**
 * What the first release returned, for calls to each of its functions. Never record these again: a result may
 * move only within its tolerance, which is the solver's own, or the quotes' noise where a fit is behind it.
 */
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as functions from "../../functions/node";

const { inputs, cases } = JSON.parse(readFileSync("test/fixtures/release-1.json", "utf8"));

/** An argument is cells, the name of a shared input, or another call. */
async function run(call) {
  const args = call.args.map((arg) => (arg?.input ? inputs[arg.input] : arg?.function ? run(arg) : arg));
  return functions[call.function](...(await Promise.all(args)));
}

function expectSame(table, { result, absolute, relative, estimates = [] }) {
  expect(table.map((row) => row.length)).toEqual(result.map((row) => row.length));
  result.forEach((row, i) =>
    row.forEach((then, j) => {
      const [now, where] = [table[i][j], `row ${i + 1}, column ${j + 1}`];
      if (typeof then !== "number") return expect(now?.code ?? now, where).toBe(then.code ?? then);
      expect(now, where).toBeTypeOf("number");
      // An estimate of the error belongs to the grid that made it.
      if (estimates.includes(result[0][j])) return expect(now, where).toBeGreaterThanOrEqual(0);
      expect(Math.abs(now - then), where).toBeLessThanOrEqual(absolute + relative * Math.abs(then));
    }),
  );
}

/** A fit chooses its own levels, so only its corner, its times and the range of its vols are held. */
function expectSameFit([header, ...rows], { result, absolute }) {
  expect(header).toEqual(result[0]);
  const vols = (body) => body.flatMap((row) => row.slice(1));
  for (const end of [Math.min, Math.max]) {
    expect(Math.abs(end(...vols(rows)) - end(...vols(result.slice(1))))).toBeLessThanOrEqual(absolute);
  }
}

describe("the first release's results", () => {
  it("cover all sixteen of its functions", () => {
    expect(new Set(cases.map((call) => call.function)).size).toBe(16);
  });

  it.each(cases)("hold for $function: $name", async (call) => {
    const table = await run(call).catch((error) => [[error]]);
    (call.fitted ? expectSameFit : expectSame)(table, call);
  });
});
