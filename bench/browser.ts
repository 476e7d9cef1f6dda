/** What a trader feels: the built add-in in Chromium, from a function's call to its result, on real workers. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { serveFolder } from "../cli/server";
import { ROOT } from "../scripts/bundle-node";
import { launchChromium } from "../scripts/chromium";
import { buildStale } from "../scripts/targets";
import { median } from "../src/math/statistics";
import { recalculate, standInForOffice, type Timing, type Work } from "./browser-page";
import { inTurns, printTable, showTime } from "./measure";

const SITE = join(ROOT, ".cache", "bench-site");
const ROUNDS = 11;
const WARM_UP_ROUNDS = 3;

type Job = readonly [page: Page, work: Work, count: number];

let round = 0;

async function openAddIn(browser: Browser, url: string, workers: number): Promise<Page> {
  const page = await browser.newPage();
  await page.route("**/office.js", (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  await page.addInitScript(standInForOffice, workers);
  await page.goto(`${url}taskpane.html`);
  return page;
}

interface Rounds extends Omit<Timing, "longestGap"> {
  readonly gaps: readonly number[];
}

/** The best times of each job, and its longest gap in each round. The jobs take turns, to meet the same noise. */
async function timeJobs(jobs: readonly Job[], rounds: number): Promise<Rounds[]> {
  const timings = jobs.map((): Timing[] => []);
  for (let i = 0; i < rounds; i++) {
    for (const [place, [page, work, count]] of jobs.entries()) {
      timings[place].push(await page.evaluate(recalculate, [work, count, round++] as [Work, number, number]));
    }
  }
  return timings.map((all) => ({
    first: Math.min(...all.map(({ first }) => first)),
    again: Math.min(...all.map(({ again }) => again)),
    gaps: all.map(({ longestGap }) => longestGap),
  }));
}

/**
 * The peak memory of the largest page's process, which holds its workers too. Linux alone records it.
 * Chromium's own program counts as resident in every process that maps it, so it is shown apart.
 */
async function peakMemory(browser: Browser): Promise<string> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const [largest] = processInfo
    .filter(({ type, id }) => type === "renderer" && existsSync(`/proc/${id}/status`))
    .map(({ id }) => readFileSync(`/proc/${id}/status`, "utf8"))
    .map((status) => ({ peak: megabytes(status, "VmHWM"), program: megabytes(status, "RssFile") }))
    .sort((a, b) => b.peak - a.peak);
  if (!largest) return "not measured";
  return `${largest.peak - largest.program} MB (and ${largest.program} MB of Chromium's program)`;
}

function megabytes(status: string, field: string): number {
  return Math.round(Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) * 1024e-6);
}

function ratio(one: number, other: number): string {
  return `${(one / other).toFixed(2)} (${showTime(one)} / ${showTime(other)})`;
}

async function scaleRows(browser: Browser, url: string): Promise<string[][]> {
  const page = await openAddIn(browser, url, 2);
  const small: Job = [page, "book", 10_000];
  await timeJobs([small], WARM_UP_ROUNDS);
  const [huge] = await timeJobs([[page, "book", 100_000]], 1);
  const memory = await peakMemory(browser);
  const [book, again] = await timeJobs([small, [page, "book", 100_000]], 2);
  await page.close();
  return [
    ["100,000 options against 10,000", ratio(Math.min(huge.first, again.first), book.first), "at most 11"],
    ["Peak memory of the page and its workers, with 100,000", memory, "under 300 MB"],
    ["Longest block of the page, with 100,000", showTime(Math.max(...huge.gaps, ...again.gaps)), ""],
  ];
}

async function recalculationRows(browser: Browser, url: string): Promise<string[][]> {
  const [one, two] = [await openAddIn(browser, url, 1), await openAddIn(browser, url, 2)];
  const jobs: Job[] = [
    [two, "calls", 2000],
    [two, "book", 2000],
    [one, "book", 10_000],
    [two, "book", 10_000],
  ];
  await timeJobs(jobs, WARM_UP_ROUNDS);
  const timings = await timeJobs(jobs, ROUNDS);
  const [calls, rows, onOne, onTwo] = timings;
  const blocks = calls.gaps.map((_, i) => Math.max(...timings.map(({ gaps }) => gaps[i])));
  await Promise.all([one.close(), two.close()]);
  return [
    ["2,000 American calls against one call of 2,000 rows", ratio(calls.first, rows.first), "at most 1.5"],
    ["10,000 options on one worker against two", ratio(onOne.first, onTwo.first), "at least 1.6"],
    ["That book against its repeat, from the cache", ratio(onTwo.first, onTwo.again), "at least 10"],
    ["The 2,000 calls against their repeat", ratio(calls.first, calls.again), "at least 10"],
    ["Longest block of the page, in the median round", showTime(median(blocks)), "under 50 ms"],
    [`The same, in the worst of ${ROUNDS} rounds`, showTime(Math.max(...blocks)), "under 50 ms"],
  ];
}

/** Each visit has an empty cache, and opens on the example sheets. */
async function openingRow(browser: Browser, url: string): Promise<string[]> {
  const [{ time }] = await inTurns([
    async (): Promise<{ time: number }> => {
      const page = await browser.newPage();
      const start = performance.now();
      await page.goto(url);
      await page.locator("#grid canvas").first().waitFor();
      await page.frameLocator("#pane").getByRole("tab", { name: "Price" }).waitFor();
      const time = performance.now() - start;
      await page.close();
      return { time };
    },
  ]);
  return ["Opening the playground, until the grid and the pane show", showTime(time), "about 5 s"];
}

function downloadRow(): string[] {
  const worker = readdirSync(join(SITE, "chunks")).filter((name) => /^worker\..*js$/.test(name));
  const files = [
    "taskpane.html",
    "functions.json",
    "functions.js",
    ...worker.map((name) => `chunks/${name}`),
  ];
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(SITE, file))).length, 0);
  return [
    "What a formula needs before it calculates, gzipped",
    `${Math.round(bytes / 1000)} KB`,
    "under 250 KB",
  ];
}

export async function browserSection(): Promise<void> {
  await buildStale(SITE, ["addin", "playground"]);
  const browser = await launchChromium();
  const { url, close } = await serveFolder(SITE, 0);
  try {
    const rows = [...(await recalculationRows(browser, url)), ...(await scaleRows(browser, url))];
    rows.push(await openingRow(browser, url), downloadRow());
    printTable(`The add-in in Chromium ${browser.version()}`, ["Work", "Measured", "Goal"], rows);
  } finally {
    await browser.close();
    await close();
  }
}
