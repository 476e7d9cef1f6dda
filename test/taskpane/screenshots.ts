/** Makes the pictures in docs/images from the build. Given a folder, it puts every tab there instead, for review. */
import { mkdirSync } from "node:fs";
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

async function shootFit(playground: Playground): Promise<Buffer> {
  const pane = new Pane(playground);
  await pane.open("Surface");
  await pane.role("radio", "Fit").check();
  await playground.select("SX5E!K5:M160");
  await pane.press("Use selection");
  await pane.fill({ Spot: "2772.7", Rate: "0%" });
  await pane.says("RMS error");
  await pane.open("Heat map");
  return shoot(playground, "Surface");
}

async function shootNamedScheme(playground: Playground): Promise<Buffer> {
  const pane = new Pane(playground);
  await pane.open("Settings");
  await pane.field("Scheme").selectOption("tr-bdf2");
  await pane.field("Grid").and(pane.role("combobox")).selectOption("sinh");
  await pane.fill({ "Space steps": "80" });
  await pane.says("81 nodes");
  return shoot(playground, "Settings");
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
  const light = await openPlayground(site, { viewport: { width: 1440, height: 850 } });
  await light.select("D5");
  await rest(light);
  await light.page.screenshot({ path: "docs/images/playground.png" });
  await light.page.setViewportSize({ width: 1440, height: 870 });
  await light.setPaneWidth(340);
  const tabs = [await shoot(light, "Price"), await shoot(light, "Grid"), await shoot(light, "Surface")];
  await sideBySide(site, tabs, "docs/images/pane.png");
  await light.close();

  const dark = await openPlayground(site, { colorScheme: "dark", viewport: { width: 1440, height: 960 } });
  await sideBySide(site, [await shootFit(dark), await shootNamedScheme(dark)], "docs/images/pane-dark.png");
}

async function forReview(site: Site, folder: string): Promise<void> {
  for (const colorScheme of ["light", "dark"] as const) {
    for (const paneWidth of [320, 720]) {
      const playground = await openPlayground(site, { colorScheme, paneWidth });
      const shots = [];
      for (const tab of TABS) shots.push(await shoot(playground, tab));
      shots.push(await shootFit(playground), await shootNamedScheme(playground));
      await sideBySide(site, shots.slice(0, 4), `${folder}/${colorScheme}-${paneWidth}-a.png`);
      await sideBySide(site, shots.slice(4), `${folder}/${colorScheme}-${paneWidth}-b.png`);
      await playground.close();
    }
  }
}

const folder = process.argv[2];
mkdirSync(folder ?? "docs/images", { recursive: true });
const site = await openSite();
try {
  await (folder ? forReview(site, folder) : forDocs(site));
} finally {
  await site.close();
}
