import { resolve } from "node:path";
import type { Browser } from "playwright-core";
import { serveFolder } from "../../cli/server";
import { launchChromium } from "../../scripts/chromium";

/** The build under test. */
export const DIST = resolve(process.env.STRIKEGRID_DIST ?? "dist");

export interface Site {
  readonly browser: Browser;
  /** The playground's address, with a slash at its end. */
  readonly url: string;
  close(): Promise<void>;
}

/** A headless Chromium, and the build served on a free port. */
export async function openSite(folder = DIST): Promise<Site> {
  const browser = await launchChromium();
  const server = await serveFolder(folder, 0);
  return {
    browser,
    url: server.url,
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
