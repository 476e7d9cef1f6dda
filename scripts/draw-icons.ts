/** Draws assets/icon.svg at the sizes that Excel asks for. Run it after changing the icon. */
import { readFileSync } from "node:fs";
import { launchChromium } from "./chromium";

const browser = await launchChromium();
const page = await browser.newPage();
await page.setContent(`<body style="margin: 0">${readFileSync("assets/icon.svg", "utf8")}</body>`);
for (const size of [16, 32, 64, 80]) {
  await page.setViewportSize({ width: size, height: size });
  await page.screenshot({ path: `assets/icon-${size}.png`, omitBackground: true });
}
await browser.close();
