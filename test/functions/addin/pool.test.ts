import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { GRACE_MS, OVERRUN_MS, TIME_LIMIT_MS } from "../../../functions/addin/pool/pool";
import { solveBatch } from "../../../functions/addin/pool/solve";
import { FDPRICE } from "../../../functions/node";
import { type FakeBatch, fakeWorkers, until } from "./fake-workers";

const put = (strike, settings = null) => ["american put", 100, strike, 1, 0.03, 0.2, null, settings] as const;
const strikes = (count) => Array.from({ length: count }, (_, i) => [80 + (40 * i) / count]);
const SLOW = "scheme=cn; spacesteps=20000; timesteps=25000";
const QUOTES = [0.5, 1].flatMap((expiry) =>
  [90, 100, 110].map((strike) => [expiry, strike, 0.3 - strike / 1000]),
);

const isSlow = ({ inputs }: FakeBatch) => inputs.some(({ method }) => method?.scheme === "crank-nicolson");
const hasStrike = (strike) => (batch: FakeBatch) => batch.inputs.some(({ terms }) => terms.strike === strike);

// The clock stands still, so no turn ends early and no batch overruns unless a test says so.
beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => void vi.useRealTimers());

describe("batching", () => {
  it("solves calls that arrive together in a few batches, with the bits of one book", async () => {
    const { call, batches } = fakeWorkers();
    const tables = await Promise.all(strikes(600).map(([strike]) => call("FDPRICE", ...put(strike))));
    expect(tables.flat()).toEqual(await FDPRICE(...put(strikes(600))));
    expect(batches).toHaveLength(3);
  });

  it("spreads a book over the workers, and reports progress", async () => {
    const { start, running, batches } = fakeWorkers({ holds: () => batches.length <= 2 });
    const book = start("FDPRICE", ...put(strikes(600)));
    await until(() => running().length === 2);
    for (const batch of running().reverse()) batch.finish();
    expect(await book.result).toEqual(await FDPRICE(...put(strikes(600))));
    expect(book.progress).toEqual([256, 512, 600].map((done) => [done, 600]));
  });

  it("keeps blank and refused elements in their places", async () => {
    const column = [[""], [90], ["x"], [null], [110], [-1]];
    const { call } = fakeWorkers();
    expect(await call("FDPRICE", ...put(column))).toEqual(await FDPRICE(...put(column)));
    expect(await call("FDPRICE", ...put([[""], [""]]))).toEqual([[""], [""]]);
  });

  it("lets a fault in the solver spoil one input only", () => {
    const carry = { spot: 100, rate: 0, yield: 0, dividends: [] };
    const outcomes = solveBatch("arbitrages", [{ quotes: [], carry }, null]);
    expect(outcomes).toEqual([
      [],
      { failure: "no-answer", message: expect.stringContaining("fault of its own") },
    ]);
  });
});

describe("the cache", () => {
  it("solves equal calls once, whether they come together or later", async () => {
    const { call, solved } = fakeWorkers();
    const [first, second] = await Promise.all([call("FDPRICE", ...put(100)), call("FDPRICE", ...put(100))]);
    expect([second, await call("FDPRICE", ...put(100))]).toEqual([first, first]);
    expect(solved()).toBe(1);
  });

  it("forgets the oldest results when it is full", async () => {
    const { call, solved } = fakeWorkers({ cacheBytes: 5000 });
    for (const [strike] of strikes(40)) await call("FDPRICE", ...put(strike));
    await call("FDPRICE", ...put(119));
    expect(solved()).toBe(40);
    await call("FDPRICE", ...put(80));
    expect(solved()).toBe(41);
  });

  it("gives different calls one calibration, which outlives the call that began it", async () => {
    const { start, batches, running } = fakeWorkers({ holds: ({ kind }) => kind === "calibrate" });
    const [first, second] = ["", "scheme=auto"].map((settings) =>
      start("LOCALVOL", QUOTES, 100, 0.03, 0, settings),
    );
    await until(() => running().length === 1);
    first.cancel();
    vi.advanceTimersByTime(GRACE_MS);
    batches[0].finish();
    expect((await second.result)[0][0]).toMatch(/^local/);
    expect(batches).toHaveLength(1);
  });
});

describe("a slow call", () => {
  it("holds up no quick one, however many there are", async () => {
    const { start, call, running } = fakeWorkers({ holds: isSlow });
    for (const [strike] of strikes(20)) start("FDPRICE", ...put(strike, SLOW));
    expect(await call("FDPRICE", ...put(100))).toEqual(await FDPRICE(...put(100)));
    await until(() => running().length === 2);
    expect(await call("FDPRICE", ...put(101))).toEqual(await FDPRICE(...put(101)));
  });

  it("lets a small call in after one batch of a large book", async () => {
    const { start, call, solved } = fakeWorkers({ size: 1 });
    const book = start("FDPRICE", ...put(strikes(20_000)));
    await call("FDPRICE", ...put(100));
    expect(solved()).toBeLessThan(1000);
    book.cancel();
  });

  it("that was taken for quick is parted from the calls in its batch", async () => {
    const { start, call, running } = fakeWorkers({ size: 1, holds: hasStrike(77) });
    const [slow, quick] = [start("FDPRICE", ...put(77)), call("FDPRICE", ...put(100))];
    await until(() => running().length === 1);
    expect(running()[0].inputs).toHaveLength(2);
    let isDone = false;
    void quick.then(() => (isDone = true));
    await until(() => vi.advanceTimersByTime(OVERRUN_MS) && isDone);
    await until(() => running().length === 1);
    running()[0].finish();
    expect(await slow.result).toEqual(await FDPRICE(...put(77)));
  });

  it("that never ends fails at the time limit", async () => {
    const { call, running } = fakeWorkers({ holds: () => true });
    const result = call("FDPRICE", ...put(100));
    await until(() => running().length === 1);
    vi.advanceTimersByTime(OVERRUN_MS + TIME_LIMIT_MS);
    await expect(result).rejects.toMatchObject({
      code: "#N/A",
      message: expect.stringContaining("10 minutes"),
    });
    expect(running()).toEqual([]);
  });

  it("is refused where only the page could solve it", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const { call } = fakeWorkers({ starts: false });
    await expect(call("FDPRICE", ...put(100, SLOW))).rejects.toThrow(/no workers here.*too long/);
    expect(await call("FDPRICE", ...put(strikes(300)))).toEqual(await FDPRICE(...put(strikes(300))));
    expect(warn).toHaveBeenCalledOnce();
  });
});

describe("cancelling", () => {
  it("stops the workers of a book, and solves no more of it", async () => {
    const { start, call, running, batches } = fakeWorkers({ holds: ({ inputs }) => inputs.length > 1 });
    const book = start("FDPRICE", ...put(strikes(5000)));
    await until(() => running().length === 2);
    book.cancel();
    vi.advanceTimersByTime(GRACE_MS);
    await call("FDPRICE", ...put(100));
    expect(batches.map(({ state }) => state)).toEqual(["stopped", "stopped", "done"]);
  });

  it("spares a call that shares the batch, and one that has the same arguments", async () => {
    const { start, running } = fakeWorkers({ holds: () => true });
    const [gone, twin, alsoGone] = [90, 90, 110].map((strike) => start("FDPRICE", ...put(strike)));
    await until(() => running().length === 1);
    gone.cancel();
    alsoGone.cancel();
    vi.advanceTimersByTime(GRACE_MS);
    running()[0].finish();
    expect(await twin.result).toEqual(await FDPRICE(...put(90)));
  });

  it("leaves no work, timer or argument behind after a storm of edits", async () => {
    const { start, call, running, living, batches } = fakeWorkers({
      holds: (batch) => !hasStrike(55)(batch),
    });
    const edit = async (count: number) => {
      const column = strikes(count % 3 === 0 ? 2 : 300 + count);
      const { cancel } = start("FDPRICE", ...put(column, count % 3 === 0 ? SLOW : null));
      if (count % 2 === 0) await until(() => running().length > 0);
      cancel();
      vi.advanceTimersByTime(GRACE_MS / 2);
      return new WeakRef(column);
    };
    const columns = [];
    for (let count = 0; count < 300; count++) columns.push(await edit(count));
    vi.advanceTimersByTime(GRACE_MS);
    await call("FDPRICE", ...put(55));

    expect(running()).toEqual([]);
    expect(batches.filter(({ state }) => state === "done")).toHaveLength(1);
    expect(vi.getTimerCount()).toBe(0);
    expect(living.size).toBeLessThanOrEqual(2);
    batches.length = 0;
    setFlagsFromString("--expose-gc");
    runInNewContext("gc")();
    expect(columns.filter((column) => column.deref())).toEqual([]);
  });
});

describe("when a worker dies", () => {
  it("its batch goes to another", async () => {
    const { call, running, batches } = fakeWorkers({ holds: () => batches.length <= 2 });
    const result = call("FDPRICE", ...put(strikes(600)));
    await until(() => running().length === 2);
    for (const batch of running()) batch.die();
    expect(await result).toEqual(await FDPRICE(...put(strikes(600))));
  });
});
