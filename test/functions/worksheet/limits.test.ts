import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { callFunction } from "../../../functions/worksheet/call";
import { column, option, refusalOf } from "../../support/calls";
import { daily, OVER_LIMIT, tall, upTo } from "./over-limit";

/** A limit is checked at once only if the call never gets as far as this engine. */
const solving = () => Promise.reject(new Error("it began to solve"));
const refusalBeforeSolving = (name, args) =>
  refusalOf(callFunction(name, args, { map: solving, one: solving, shared: solving }));

describe("each limit refuses before anything is solved", () => {
  it.each(OVER_LIMIT)("%s", async (_, name, args, message) => {
    const refusal = await refusalBeforeSolving(name, args);
    expect(refusal).toMatch(/^#VALUE!/);
    expect(refusal).toContain(message);
  });
});

it("each limit refuses within a heap of 160 MB, most of which holds the arguments", () => {
  const url = (path) => JSON.stringify(new URL(path, import.meta.url));
  const script = `
    import * as functions from ${url("../../../functions/node.ts")};
    import { OVER_LIMIT } from ${url("./over-limit.ts")};
    for (const [, name, args] of OVER_LIMIT) await functions[name](...args).catch(({ code }) => console.log(code));`;
  const flags = ["--max-old-space-size=160", "--import=tsx", "--input-type=module", "--eval", script];
  const codes = execFileSync(process.execPath, flags, { encoding: "utf8" }).trim().split(/\s+/);
  expect(codes).toEqual(OVER_LIMIT.map(() => "#VALUE!"));
});

describe("the limits let through", () => {
  it.each([
    ["a full book of Americans", "FDPRICE", option({ type: "american put", strike: tall(100_000) })],
    ["a full book of implied vols", "IMPVOL", option({ type: "american put", vol: tall(100_000) })],
    [
      "European implied vols at any tolerance",
      "IMPVOL",
      option({ vol: tall(100_000), settings: "tolerance=1e-12" }),
    ],
    ["a full table of Greeks", "FDGREEKS", option({ strike: tall(14_284) })],
    [
      "a full book on a named scheme's own grid",
      "FDPRICE",
      option({ strike: tall(100_000), settings: "scheme=cn" }),
    ],
    ["the largest grid", "FDGREEKS", option({ settings: "scheme=cn; spacesteps=20000; timesteps=25000" })],
    [
      "a tall range with few options in it",
      "FDPRICE",
      option({ ...daily, strike: column(100, ...upTo(50_000, () => "")) }),
    ],
  ])("%s", async (_, name, args) => {
    expect(await refusalBeforeSolving(name, args)).toContain("it began to solve");
  });
});
