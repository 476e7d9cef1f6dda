import { AxeBuilder } from "@axe-core/playwright";
import { afterAll, beforeAll, expect, it } from "vitest";
import { openSite, type Site } from "../support/browser";
import { POLICY, watchViolations } from "../support/policy";

let site: Site;

beforeAll(async () => void (site = await openSite()));
afterAll(() => site?.close());

it.each([
  { width: 320, colorScheme: "dark", background: "rgb(31, 31, 31)" },
  { width: 1280, colorScheme: "light", background: "rgb(255, 255, 255)" },
] as const)(
  "opens at a function's helpUrl under the documented policy, $width px wide and $colorScheme",
  async ({ width, colorScheme, background }) => {
    const context = await site.browser.newContext({ viewport: { width, height: 700 }, colorScheme });
    const violations = watchViolations(context);
    await context.route("**/help.html", async (route) => {
      const headers = { "Content-Type": "text/html", "Content-Security-Policy": POLICY };
      await route.fulfill({ response: await route.fetch(), headers });
    });
    const { functions } = await (await fetch(`${site.url}functions.json`)).json();
    const page = await context.newPage();
    await page.goto(functions.find(({ name }) => name === "IMPVOL").helpUrl);

    const { y } = await page.getByRole("heading", { name: "IMPVOL", exact: true }).boundingBox();
    expect(Math.abs(y)).toBeLessThan(60);
    const seen = await page.evaluate(async () => {
      for (const picture of document.images) picture.loading = "eager";
      await Promise.all([...document.images].map((picture) => picture.decode()));
      return [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor];
    });
    expect(seen).toEqual([width, background]);
    expect(violations).toEqual([]);

    const axe = await new AxeBuilder({ page }).include("nav").include("#fdstrategy").analyze();
    expect(axe.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    await context.close();
  },
);
