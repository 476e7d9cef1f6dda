import { InsertRowMutation } from "@univerjs/sheets";
import { describe, expect, it, vi } from "vitest";
import type { AsyncFunction } from "../../playground/spreadsheet/async-functions";
import { parseRange } from "../../playground/spreadsheet/addresses";
import { openSheet } from "./sheet";

function withFunction(call: AsyncFunction["call"]) {
  const opened = openSheet();
  const parameters = ["a", "b", "c"].map((name) => ({ name, description: name, optional: true }));
  const spy = vi.fn(call);
  opened.spreadsheet.functions.register([{ name: "F", description: "", parameters, call: spy }]);
  return { ...opened, spy };
}

/** F answers with its first argument, once it is released. */
function withHeldFunction() {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  return { release, ...withFunction(([first]) => released.then(() => first!)) };
}

describe("an asynchronous function", () => {
  it("gets matrices, and null for an argument that was left out", async () => {
    const { set, read, spy } = withFunction(async () => [[1]]);
    set({ A1: "007", A3: true, B1: "=F(2,,A1:A3)", B2: "=F(A2)" });
    await read("B1");
    const calls = spy.mock.calls.map(([args]) => args);
    expect(calls).toContainEqual([[[2]], null, [["007"], [null], [true]]]);
    expect(calls).toContainEqual([[[null]], null, null]);
  });

  it("keeps text that it returns as text, and numbers to the last bit", async () => {
    const { set, read } = withFunction(async () => [["1e3", 0.1 + 0.2, "=1+1", Math.PI]]);
    set({ A1: "=F()" });
    expect(await read("A1:D1")).toEqual([["1e3", 0.1 + 0.2, "=1+1", Math.PI]]);
  });

  it("is called for every cell before any call has answered", async () => {
    const { set, peek, read, spy, release } = withHeldFunction();
    set(Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`A${i + 1}`, `=F(${i + 1})`])));
    set({ B1: "=SUM(A1:A200)" });
    await vi.waitFor(() => expect(peek("A200")).toMatchObject([[{ code: "#GETTING_DATA" }]]), 20_000);
    expect(spy).toHaveBeenCalledTimes(200);
    release();
    expect(await read("B1")).toEqual([[(200 * 201) / 2]]);
    expect(spy).toHaveBeenCalledTimes(200);
  });

  it("is given the message of a nested call that failed", async () => {
    const { set, read } = withFunction(async ([first]) => {
      if (first![0][0] === "bad") throw { code: "#VALUE!", message: "The cause." };
      return [[JSON.stringify(first)]];
    });
    set({ A1: '=F(F("bad"))' });
    expect(await read("A1")).toEqual([['[[{"code":"#VALUE!","message":"The cause."}]]']]);
  });

  it("fails in its own cell only, with its message", async () => {
    const { set, read } = withFunction(async ([first]) => {
      if (first![0][0] === 0) throw { code: "#N/A", message: "No answer." };
      return [[1], [{ code: "#VALUE!", message: "Second row." }]];
    });
    set({ A1: "=2*F(0)", B1: "=F(1)" });
    expect(await read("A1:B2")).toEqual([
      [{ code: "#N/A", message: "No answer." }, 1],
      [null, { code: "#VALUE!", message: "Second row." }],
    ]);
  });

  it("is not called while an argument is still being calculated", async () => {
    const { set, read, spy } = withFunction(async ([first]) => [[Number(first![0][0]) + 1]]);
    set({ A1: "=F(F(1))", A2: "=F(A1)" });
    expect(await read("A1:A2")).toEqual([[3], [4]]);
    expect(spy).toHaveBeenCalledTimes(3);
  });

  it("does not let IFERROR show a number while it runs", async () => {
    const { set, peek, read, release } = withHeldFunction();
    set({ A1: "=IFERROR(F(5),0)" });
    await vi.waitFor(() => expect(peek("A1")).toMatchObject([[{ code: "#GETTING_DATA" }]]), 20_000);
    release();
    expect(await read("A1")).toEqual([[5]]);
  });

  it.each([["=F(2)"], [7], [null]])("is cancelled when its cell becomes %s", async (replacement) => {
    const { set, spy } = withHeldFunction();
    set({ A1: "=F(1)" });
    await vi.waitFor(() => expect(spy).toHaveBeenCalled(), 20_000);
    set({ A1: replacement });
    await vi.waitFor(() => expect(spy.mock.calls[0][2].aborted).toBe(true), 20_000);
  });

  it("answers in the right cell when a row is inserted while it runs", async () => {
    const { spreadsheet, sheet, set, read, spy, release } = withHeldFunction();
    set({ A2: "=F({1;2})" });
    await vi.waitFor(() => expect(spy).toHaveBeenCalled(), 20_000);
    spreadsheet.run(InsertRowMutation, { range: parseRange("A1:Z1") }, sheet);
    release();
    expect(await read("A2:A5")).toEqual([[null], [1], [2], [null]]);
  });

  it("comes to an end when an argument is random", async () => {
    const { set, read, spy } = withFunction(async ([first]) => first!);
    set({ A1: "=RAND()", A2: "=F(A1)+F(RAND())*0" });
    const [[drawn], [echoed]] = await read("A1:A2");
    expect(echoed).toBe(drawn);
    expect(spy).toHaveBeenCalledTimes(2);
  });
});
