/** Launches a headless Chromium: the machine's own, or else one from npm or from Playwright. */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type Browser, chromium, type LaunchOptions } from "playwright-core";

const FLAGS = [
  // WebGL with no graphics card, for the 3-D chart.
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // All else is drawn faster without that stand-in for a card.
  "--disable-gpu-compositing",
  "--disable-gpu-rasterization",
  "--disable-accelerated-2d-canvas",
];
const LINUX_PATHS = ["/usr/bin/chromium", "/usr/bin/chromium-browser"];

const { resolve } = createRequire(import.meta.url);

/** The package holds a Chromium for x64 Linux. */
async function unpacked(): Promise<LaunchOptions> {
  // It also holds the libraries that a bare machine lacks, but unpacks them only where it takes this for Lambda.
  process.env.AWS_LAMBDA_JS_RUNTIME ??= "nodejs20.x";
  const { default: packed } = await import("@sparticuz/chromium");
  return { executablePath: await packed.executablePath() };
}

function downloaded(): LaunchOptions {
  const cli = join(dirname(resolve("playwright-core/package.json")), "cli.js");
  execFileSync(process.execPath, [cli, "install", "chromium-headless-shell"], { stdio: "inherit" });
  return {};
}

async function* candidates(): AsyncGenerator<LaunchOptions> {
  const { CHROMIUM } = process.env;
  if (CHROMIUM) return yield CHROMIUM === "packaged" ? unpacked() : { executablePath: CHROMIUM };
  for (const executablePath of LINUX_PATHS.filter(existsSync)) yield { executablePath };
  yield* [{ channel: "chrome" }, { channel: "msedge" }];
  yield process.platform === "linux" && process.arch === "x64" ? unpacked() : downloaded();
}

/** The variable CHROMIUM chooses the browser: a path, or "packaged" for the one from npm. */
export async function launchChromium(): Promise<Browser> {
  const failures: string[] = [];
  for await (const options of candidates()) {
    try {
      return await chromium.launch({ ...options, args: FLAGS });
    } catch (error) {
      failures.push(String(error));
    }
  }
  throw new Error(
    `No Chromium would start. Install one, and set CHROMIUM to its path.\n${failures.join("\n")}`,
  );
}
