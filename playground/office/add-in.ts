/** Runs the built add-in's page in a frame, with the playground's Office.js in place of Microsoft's. */
import { type BehaviorSubject, skip } from "rxjs";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { CustomFunctionsHost, type Metadata } from "./custom-functions";
import { createExcel } from "./excel";
import type { Quirks } from "./quirks";

/** Where the build puts them, beside the playground's own page. */
const PAGE = "taskpane.html";
const METADATA = "functions.json";
const STAND_IN = "playground/office.js";

/** The newest version of each requirement set that the playground stands in for. */
const REQUIREMENT_SETS: Readonly<Record<string, string>> = {
  excelapi: "1.20",
  sharedruntime: "1.1",
  customfunctionsruntime: "1.3",
};

export interface AddIn {
  readonly page: string;
  readonly metadata: Metadata;
}

/** The Excel around the add-in. */
export interface Surroundings {
  readonly spreadsheet: Spreadsheet;
  readonly quirks: Quirks;
  readonly paneIsShown: BehaviorSubject<boolean>;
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

function createOffice(loaded: Promise<unknown>, { quirks, paneIsShown }: Surroundings): object {
  const info = { host: "Excel", platform: "OfficeOnline" };
  const sets: Record<string, string> = { ...REQUIREMENT_SETS };
  if (quirks.has("excelapi-1.12")) Object.assign(sets, { excelapi: "1.12", customfunctionsruntime: "1.2" });
  const diagnostics = quirks.has("excel2021")
    ? { ...info, platform: "PC", version: "16.0.14332.20011" }
    : { ...info, version: "16.0.0.0" };
  const isSetSupported = (name: string, version = "1.1"): boolean =>
    (sets[name.toLowerCase()] ?? "").localeCompare(version, "en", { numeric: true }) >= 0;
  const visibility = (): object => ({ visibilityMode: paneIsShown.value ? "Taskpane" : "Hidden" });
  return {
    HostType: { Excel: "Excel" },
    context: { ...diagnostics, diagnostics, requirements: { isSetSupported } },
    addin: {
      onVisibilityModeChanged: async (handler: (message: object) => void): Promise<() => Promise<void>> => {
        const subscription = paneIsShown.pipe(skip(1)).subscribe(() => handler(visibility()));
        return async () => subscription.unsubscribe();
      },
    },
    onReady: async (callback?: (ready: object) => unknown): Promise<object> => {
      await loaded;
      const ready = { ...info, addin: visibility() };
      callback?.(ready);
      return ready;
    },
  };
}

/** Resolves once the page has run its scripts. */
export function hostAddIn(frame: HostFrame, addIn: AddIn, surroundings: Surroundings): Promise<unknown> {
  const { spreadsheet, quirks } = surroundings;
  const loaded = new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  const customFunctions = new CustomFunctionsHost(spreadsheet, addIn.metadata, loaded, quirks);
  spreadsheet.functions.register(customFunctions.functions());
  frame.officeGlobals = ({ Error }) => ({
    Office: createOffice(loaded, surroundings),
    CustomFunctions: customFunctions.api,
    Excel: createExcel({ spreadsheet, quirks, protectedSheets: new WeakSet(), Error }),
  });
  frame.srcdoc = withStandIn(addIn.page);
  return loaded;
}
