/**
 * Makes the pictures in docs/images from the build. Given a folder and a chain's file, it saves that chain as the
 * market and puts every tab in the folder instead, for review.
 */
import { mkdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { openSite, type Site } from "../support/browser";
import { openPlayground, type Playground } from "../support/playground";
import { Pane, TABS } from "./driver";

/** Long enough for a tab's underline to slide, and for WebGL to paint. */
const ANIMATION_MS = 900;

async function rest(playground: Playground): Promise<void> {
  await playground.settled();
  await new Pane(playground).idle();
  await playground.page.mouse.move(0, 0);
  await playground.page.waitForTimeout(ANIMATION_MS);
  await new Pane(playground).idle();
}

async function shoot(playground: Playground, tab: string): Promise<Buffer> {
  await new Pane(playground).open(tab);
  await rest(playground);
  return (await playground.pane.frameElement()).screenshot();
}

async function saveMarket(playground: Playground): Promise<void> {
  const pane = new Pane(playground);
  await pane.press("Save market");
  await pane.says("Every tab now prices on");
  await playground.settled();
}

/** The Euro Stoxx 50 of 1 March 2010, from the example's published quotes. */
async function saveSx5e(playground: Playground): Promise<void> {
  const pane = new Pane(playground);
  await pane.open("Surface");
  await pane.role("radio", "Fit").check();
  await playground.select("SX5E!K5:M160");
  await pane.press("Use selection");
  await pane.fill({
    Name: "Euro Stoxx 50",
    Spot: "2772.7",
    Rate: "0%",
    Yield: "0%",
    "Quote date": "2010-03-01",
  });
  await saveMarket(playground);
}

async function shootContract(playground: Playground, terms: Record<string, string>): Promise<Buffer> {
  const pane = new Pane(playground);
  await pane.open("Price");
  await pane.fill(terms);
  return shoot(playground, "Price");
}

async function sideBySide(site: Site, shots: Buffer[], path: string): Promise<void> {
  const page = await site.browser.newPage({ viewport: { width: 4000, height: 1400 } });
  const images = shots.map((shot) => `<img src="data:image/png;base64,${shot.toString("base64")}">`);
  await page.setContent(
    `<style>div { display: inline-flex; gap: 16px } img { border: 1px solid #8888 }</style><div>${images.join("")}</div>`,
  );
  await page.locator("div").screenshot({ path, omitBackground: true });
  await page.close();
}

async function forDocs(site: Site): Promise<void> {
  const playground = await openPlayground(site, { viewport: { width: 1440, height: 850 } });
  const { page } = playground;
  await saveSx5e(playground);
  await playground.select("SX5E!E10");
  await shoot(playground, "Price");
  await shoot(playground, "Surface");
  await page.screenshot({ path: "docs/images/playground.png" });

  await page.setViewportSize({ width: 1440, height: 900 });
  await playground.setPaneWidth(350);
  const knockIn = await shootContract(playground, { Type: "down-and-in put" });
  const tabs = [await shoot(playground, "Surface"), knockIn, await shoot(playground, "Risk")];
  await sideBySide(site, tabs, "docs/images/pane.png");

  await page.emulateMedia({ colorScheme: "dark" });
  const autocall = await shootContract(playground, { Type: "autocall", "Knock-in": "80%" });
  await new Pane(playground).open("Grid");
  await new Pane(playground).field("Output").selectOption("implied");
  await sideBySide(site, [autocall, await shoot(playground, "Grid")], "docs/images/pane-dark.png");
}

async function forReview(site: Site, folder: string, chain: string): Promise<void> {
  const playground = await openPlayground(site, { empty: true, viewport: { width: 1440, height: 1150 } });
  const pane = new Pane(playground);
  await pane.openFile("Open quotes…", basename(chain), readFileSync(chain));
  await saveMarket(playground);
  await pane.open("Price");
  await pane.fill({ Type: "down-and-in put" });
  for (const colorScheme of ["light", "dark"] as const) {
    await playground.page.emulateMedia({ colorScheme });
    for (const width of [320, 720]) {
      await playground.setPaneWidth(width);
      const shots = [];
      for (const tab of TABS) shots.push(await shoot(playground, tab));
      const across = width > 400 ? 3 : shots.length;
      for (let first = 0; first < shots.length; first += across)
        await sideBySide(
          site,
          shots.slice(first, first + across),
          `${folder}/${colorScheme}-${width}-${first}.png`,
        );
    }
  }
}

const [folder, chain] = process.argv.slice(2);
if (folder && !chain) throw new Error("Give a folder and then a chain's file, or neither.");
mkdirSync(folder ?? "docs/images", { recursive: true });
const site = await openSite();
try {
  await (folder ? forReview(site, folder, chain) : forDocs(site));
} finally {
  await site.close();
}
