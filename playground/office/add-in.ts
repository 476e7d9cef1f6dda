/** Runs the built add-in's page in a frame, with the playground's Office.js in place of Microsoft's. */
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { CustomFunctionsHost, type Metadata } from "./custom-functions";
import { createExcel } from "./excel";

/** Where the build puts them, beside the playground's own page. */
const PAGE = "taskpane.html";
const METADATA = "functions.json";
const STAND_IN = "playground/office.js";

/** The newest version of each requirement set that the playground stands in for. */
const REQUIREMENT_SETS: Readonly<Record<string, string>> = {
  excelapi: "1.12",
  sharedruntime: "1.1",
  customfunctionsruntime: "1.3",
};

export interface AddIn {
  readonly page: string;
  readonly metadata: Metadata;
}

/** The stand-in script looks for this on its frame. */
export interface HostFrame extends HTMLIFrameElement {
  officeGlobals?: (page: Window & typeof globalThis) => object;
}

async function fetchText(path: string): Promise<string> {
  const response = await fetch(path, { cache: "no-cache" });
  if (!response.ok) throw new Error(`The add-in's ${path} is missing. Run "npm run build", and reload.`);
  return response.text();
}

export async function fetchAddIn(): Promise<AddIn> {
  const [page, metadata] = await Promise.all([fetchText(PAGE), fetchText(METADATA)]);
  return { page, metadata: JSON.parse(metadata) };
}

function withStandIn(html: string): string {
  const page = new DOMParser().parseFromString(html, "text/html");
  const script = page.querySelector('script[src$="/office.js"]');
  if (!script) throw new Error(`The add-in's ${PAGE} does not load office.js.`);
  script.setAttribute("src", STAND_IN);
  return `<!doctype html>${page.documentElement.outerHTML}`;
}

function isSetSupported(name: string, version = "1.1"): boolean {
  const newest = REQUIREMENT_SETS[name.toLowerCase()];
  return newest !== undefined && newest.localeCompare(version, "en", { numeric: true }) >= 0;
}

function createOffice(loaded: Promise<unknown>): object {
  const info = { host: "Excel", platform: "OfficeOnline" };
  return {
    HostType: { Excel: "Excel" },
    context: { ...info, requirements: { isSetSupported } },
    onReady: async (callback?: (ready: object) => unknown): Promise<object> => {
      await loaded;
      callback?.(info);
      return info;
    },
  };
}

/** Resolves once the page has run its scripts. */
export function hostAddIn(frame: HostFrame, addIn: AddIn, spreadsheet: Spreadsheet): Promise<unknown> {
  const loaded = new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  const customFunctions = new CustomFunctionsHost(spreadsheet, addIn.metadata, loaded);
  spreadsheet.functions.register(customFunctions.functions());
  frame.officeGlobals = ({ Error }) => ({
    Office: createOffice(loaded),
    CustomFunctions: customFunctions.api,
    Excel: createExcel({ spreadsheet, protectedSheets: new WeakSet(), Error }),
  });
  frame.srcdoc = withStandIn(addIn.page);
  return loaded;
}
