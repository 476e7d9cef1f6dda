import type { BrowserContext } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { openSite, type Site } from "../support/browser";
import {
  type Excel,
  type ExcelOptions,
  NOT_AVAILABLE,
  openExcel,
  type Sent,
} from "../support/office-runtime";
import { POLICY, watchViolations } from "../support/policy";

const BOOK = ["american put", 100, Array.from({ length: 40 }, (_, i) => [80 + i]), 1, 0.03, 0.2];
const WORKER = "**/chunks/worker.*.js";
const SOLVER = "**/chunks/solver.*.js";
const SURFACES = "**/chunks/surfaces.*.js";
const PANE = "**/chunks/pane.*.js";

let site: Site;
let excel: Excel | undefined;
let prices: Sent;

async function open(options: ExcelOptions) {
  return (excel = await openExcel(site, options));
}

/** Runs `code` in a worker before its own, in the first `times` workers. */
function inWorkers(code: string, times?: number) {
  return (context: BrowserContext) =>
    context.route(
      WORKER,
      async (route) => {
        const response = await route.fetch();
        await route.fulfill({ response, body: `${code};\n${await response.text()}` });
      },
      { times },
    );
}

function onBatch(fault: string) {
  return `addEventListener("message", (event) => {
    if (!event.data.path.includes("solveBatch")) return;
    event.stopImmediatePropagation();
    ${fault};
  })`;
}

function under(policy: string) {
  return (context: BrowserContext) =>
    context.route(`${site.url}**`, async (route) => {
      const response = await route.fetch();
      await route.fulfill({
        response,
        headers: { ...response.headers(), "content-security-policy": policy },
      });
    });
}

beforeAll(async () => {
  site = await openSite();
  const sound = await openExcel(site);
  prices = await sound.call("FDPRICE", ...BOOK);
  expect(prices.value.flat().filter(Number.isFinite)).toHaveLength(40);
  await sound.close();
});
afterEach(() => excel?.close());
afterAll(() => site?.close());

describe("the same prices arrive, to the last bit,", () => {
  it.each<[string, ExcelOptions["prepare"]]>([
    ["when a worker dies of an error", inWorkers(onBatch("throw new Error('broken')"), 1)],
    ["when a worker dies without a word", inWorkers(onBatch("close()"), 1)],
    ["when a worker fails as it starts", inWorkers("throw new Error('broken')")],
    ["when the worker's script does not load", (context) => context.route(WORKER, (route) => route.abort())],
    ["with no Web Workers", (context) => context.addInitScript("delete window.Worker")],
    ["with no Web Locks", inWorkers("delete WorkerNavigator.prototype.locks")],
    ["with no WebAssembly", inWorkers("delete self.WebAssembly")],
    [
      "with no SIMD",
      inWorkers("WebAssembly.Module = function () { throw new WebAssembly.CompileError('SIMD') }"),
    ],
    [
      "under a policy that forbids WebAssembly",
      (context) => under(POLICY.replace("'wasm-unsafe-eval'", ""))(context),
    ],
  ])("%s", async (_, prepare) => {
    const { call } = await open({ prepare });
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
  });

  it("after an idle worker has died", async () => {
    const { call, page } = await open({});
    await call("FDPRICE", "call", 100, 100, 1, 0.03, 0.2);
    await Promise.all(page.workers().map((worker) => worker.evaluate("close()").catch(() => undefined)));
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
  });
});

describe("a cell says why, and the next call tries again,", () => {
  it("when worker after worker dies", async () => {
    const { call } = await open({ prepare: inWorkers(onBatch("close()"), 3) });
    expect(await call("FDPRICE", ...BOOK)).toEqual({
      errorCode: NOT_AVAILABLE,
      message: expect.stringContaining("died 3 times"),
    });
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
  });

  it("when a worker can't load the code for a grid, though it still prices", async () => {
    const grid = [100, [[90], [110]], 1, 0.03, 0.2];
    const { call, page } = await open({
      prepare: (context) => context.route(SURFACES, (route) => route.abort()),
    });
    expect(await call("DUPIREGRID", ...grid)).toEqual({
      errorCode: NOT_AVAILABLE,
      message: expect.stringMatching(/did not load, so check the connection/),
    });
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
    await page.context().unroute(SURFACES);
    expect(await call("DUPIREGRID", ...grid)).toHaveProperty("value");
  });

  it("when neither the worker nor the page's solver loads", async () => {
    const block = (context: BrowserContext) =>
      Promise.all([WORKER, SOLVER].map((file) => context.route(file, (route) => route.abort())));
    const { call, page } = await open({ prepare: block });
    expect(await call("FDPRICE", ...BOOK)).toEqual({
      errorCode: NOT_AVAILABLE,
      message: expect.stringMatching(/could not start a worker.*Check the connection/),
    });
    await page.context().unroute(SOLVER);
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
  });
});

describe("the page", () => {
  it("calculates when the pane's chunk fails to load, and loads it on a second try", async () => {
    const prepare = (context: BrowserContext) => context.route(PANE, (route) => route.abort(), { times: 1 });
    const { call, page } = await open({ prepare, showPane: true });
    await page.getByText("The pane could not be loaded").waitFor();
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
    await page.getByRole("button", { name: "Try again" }).click();
    await page.getByRole("tab", { name: "Price" }).waitFor();
  });

  it("breaks no rule of the documented policy, which has no unsafe-eval", async () => {
    expect(POLICY).not.toContain("'unsafe-eval'");
    let violations: string[];
    const prepare = async (context: BrowserContext) => {
      violations = watchViolations(context);
      await under(POLICY)(context);
    };
    const { call, page } = await open({ prepare });
    expect(await call("FDPRICE", ...BOOK)).toEqual(prices);
    const local = await call("FDPRICE", "call", 100, 100, 1, 0.05, "0.2+0*S*t");
    expect(local).toEqual({ value: [[expect.closeTo(10.450583572, 3)]] });
    expect(page.workers()).not.toEqual([]);
    expect(violations).toEqual([]);
  });
});
