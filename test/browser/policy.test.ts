import { Workbook } from "exceljs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Pane, TABS } from "../taskpane/driver";
import { openSite, type Site } from "../support/browser";
import { openPlayground } from "../support/playground";
import { POLICY, watchViolations } from "../support/policy";

let site: Site;

beforeAll(async () => void (site = await openSite()));
afterAll(() => site?.close());

it("runs every tab of the pane under the documented policy, and asks no other site for anything", async () => {
  const book = await openPlayground(site, { empty: true });
  const context = book.page.context();
  await context.route("**/taskpane.html", async (route) => {
    const page = await (await route.fetch()).text();
    const meta = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
    await route.fulfill({ contentType: "text/html", body: page.replace("<head>", `<head>${meta}`) });
  });
  const violations = watchViolations(context);
  const requests: string[] = [];
  context.on("request", (request) => requests.push(request.url()));
  await book.reload();
  expect(await book.pane.locator("meta[http-equiv]").count()).toBe(1);

  const pane = new Pane(book);
  for (const tab of TABS) {
    await pane.open(tab);
    if (tab !== "Examples") await pane.idle();
  }
  await pane.open("Surface");
  await pane.role("radio", "Formula").check();
  await pane.role("img", "Local volatility as a surface").locator("canvas").first().waitFor();

  expect(await book.pane.getByText("could not be drawn").count()).toBe(0);

  const file = new Workbook();
  file.addWorksheet("Chain").addRow(["no chain"]);
  await pane.role("radio", "Fit").check();
  await book.pane
    .getByRole("tabpanel", { name: "Surface" })
    .locator("input[type=file]")
    .setInputFiles({ name: "a.xlsx", mimeType: "", buffer: Buffer.from(await file.xlsx.writeBuffer()) });
  await pane.says("Read as");

  expect([...violations, ...book.errors]).toEqual([]);
  expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(site.url))).toEqual([]);
});
