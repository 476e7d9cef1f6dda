/**
 * The built add-in on Microsoft's own office.js, over a stand-in for the Excel process. The protocol between
 * them is undocumented, which is why the package's version is pinned.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { BrowserContext, Page } from "playwright-core";
import type { Site } from "./browser";

const OFFICE_JS = join(
  dirname(createRequire(import.meta.url).resolve("@microsoft/office-js/package.json")),
  "dist",
);
export const CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";

/** What reaches Excel: a value, or an error's number and message. */
export type Sent = { value: unknown[][] } | { errorCode: number; message: string };
export const [NOT_AVAILABLE, INVALID_VALUE] = [1, 7];

interface ExcelProcess {
  ready: Promise<void>;
  send(type: number, message: unknown): void;
  waiting: Map<number, (sent: Sent) => void>;
}

declare const excelProcess: ExcelProcess;

/** Runs in the page, before office.js. */
function standInForExcel(version: string) {
  const list = (items: unknown[]) => ({ toArray: () => items, dimensions: () => 1 });
  let onMessage: (event: number, entries: unknown) => void;
  let onReady: () => void;
  const excelProcess: ExcelProcess = {
    ready: new Promise((resolve) => (onReady = resolve)),
    send: (type, message) => onMessage(33, list([list([1, type, "", JSON.stringify(message), ""])])),
    waiting: new Map(),
  };
  const sets = {
    excelapi: "1.12",
    customfunctions: "1.7",
    customfunctionsruntime: "1.3",
    sharedruntime: "1.1",
    settings: "1.1",
  };
  const context = {
    GetAppType: 1,
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetHostFullVersion: version,
    GetActivationMode: 2,
    GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US",
    GetSolutionRef: "strikegrid",
    GetSolutionToken: "",
    GetDocUrl: "",
    GetAppCapabilities: 0,
    GetControlIntegrationLevel: 0,
    GetSettings: { Read() {}, Write() {} },
    GetOfficeThemeInfo: JSON.stringify({ bodyBackgroundColor: 0xffffff }),
    GetSupportedMatrix: JSON.stringify(sets),
  };
  const receive = (request: string) => {
    for (const { Name = "", ArgumentInfo } of JSON.parse(request).Actions) {
      if (Name.includes("ReadyForCustomFunctions")) onReady();
      if (Name !== "SetInvocationArrayResults") continue;
      for (const [id, succeeded, value, errorCode] of ArgumentInfo.Arguments[0]) {
        excelProcess.waiting.get(id)?.(succeeded ? { value } : { errorCode, message: value });
      }
    }
  };
  const external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetContext: () => Object.fromEntries(Object.entries(context).map(([name, value]) => [name, () => value])),
    RegisterEvent(
      event: number,
      _target: string,
      handler: typeof onMessage,
      done: (answer: unknown) => void,
    ) {
      if (event === 33) onMessage = handler;
      done(list([0]));
    },
    Execute(method: number, parameters: string[][], done: (answer: unknown) => void) {
      if (method === 93) receive(parameters[0][4]);
      const response = list([200, list([]), '{"Results":[],"TraceIds":[]}']);
      setTimeout(() => done(list(method === 93 ? [0, response] : [0])));
    },
  };
  Object.defineProperty(window, "external", { value: external });
  Object.assign(window, { excelProcess });
}

export interface Call {
  readonly result: Promise<Sent>;
  cancel(): Promise<void>;
}

export interface Excel {
  readonly page: Page;
  /** Every address that the page or a worker has asked for. */
  readonly requests: string[];
  /** As Excel does, it makes each argument a matrix, and pads with null. */
  start(name: string, ...args: unknown[]): Call;
  call(name: string, ...args: unknown[]): Promise<Sent>;
  /** A call from the same cell as the last, as the outer of two nested calls is. */
  callAround(name: string, ...args: unknown[]): Promise<Sent>;
  close(): Promise<void>;
}

export interface ExcelOptions {
  /** Sets up routes and scripts before the page loads. */
  readonly prepare?: (context: BrowserContext) => Promise<unknown>;
  readonly showPane?: boolean;
  /** Excel's own, with its build. */
  readonly version?: string;
}

export async function openExcel(
  site: Site,
  { prepare, showPane = false, version = "16.0.19127.20000" }: ExcelOptions = {},
): Promise<Excel> {
  const context = await site.browser.newContext({ viewport: { width: 400, height: 800 } });
  const requests: string[] = [];
  context.on("request", (request) => requests.push(request.url()));
  await context.route(
    (url) => !url.href.startsWith(site.url),
    (route) => {
      const url = route.request().url();
      if (!url.startsWith(CDN)) return route.abort();
      return route.fulfill({
        contentType: "text/javascript",
        body: readFileSync(join(OFFICE_JS, url.slice(CDN.length))),
      });
    },
  );
  await context.addInitScript(standInForExcel, version);
  if (!showPane) await context.addInitScript("window.innerWidth = 0");
  await prepare?.(context);

  const { functions } = await (await fetch(`${site.url}functions.json`)).json();
  const page = await context.newPage();
  await page.goto(`${site.url}taskpane.html`);
  await page.evaluate(() => excelProcess.ready);

  let [lastId, lastRow] = [0, 0];
  const startAt = (row: number, name: string, ...args: unknown[]): Call => {
    const id = ++lastId;
    const { parameters } = functions.find((entry: { id: string }) => entry.id === name);
    const matrices = parameters.map((_: unknown, i: number) =>
      args[i] === undefined || args[i] === null ? null : Array.isArray(args[i]) ? args[i] : [[args[i]]],
    );
    const cancelableAndAllowsErrors = 1 | 4;
    const result = page.evaluate(
      (message) =>
        new Promise<Sent>((resolve) => {
          excelProcess.waiting.set(message[0], resolve);
          excelProcess.send(1000, message);
        }),
      [id, name, matrices, `Sheet1!A${row}`, cancelableAndAllowsErrors],
    );
    return {
      result,
      cancel: () => page.evaluate((invocationId) => excelProcess.send(1001, { invocationId }), id),
    };
  };
  return {
    page,
    requests,
    start: (...call) => startAt(++lastRow, ...call),
    call: (...call) => startAt(++lastRow, ...call).result,
    callAround: (...call) => startAt(lastRow, ...call).result,
    close: () => context.close(),
  };
}
