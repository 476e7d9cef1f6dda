/** Drives the pane in the playground, by the labels that a user sees. */
import type { Locator } from "playwright-core";
import type { Playground } from "../support/playground";

export const TABS = ["Price", "Grid", "Risk", "Surface", "Settings", "Examples"];

export class Pane {
  constructor(private readonly playground: Playground) {}

  role(role: Parameters<Locator["getByRole"]>[0], name?: string | RegExp): Locator {
    return this.playground.pane.getByRole(role, { name, exact: true });
  }

  field(label: string): Locator {
    return this.playground.pane.getByLabel(label, { exact: true });
  }

  async open(tab: string): Promise<void> {
    await this.role("tab", tab).click();
  }

  /** Types in each field, and leaves it. */
  async fill(fields: Record<string, string>): Promise<void> {
    for (const [label, text] of Object.entries(fields)) {
      await this.field(label).fill(text);
      await this.field(label).blur();
    }
  }

  /** Clicks a button once it is on. */
  async press(name: string | RegExp): Promise<void> {
    await this.role("button", name).and(this.playground.pane.locator(":not([aria-disabled=true])")).click();
  }

  /** Presses a button that asks for a file, and gives it one. */
  async openFile(button: string, name: string, contents: string | Buffer): Promise<void> {
    const chooser = this.playground.page.waitForEvent("filechooser");
    await this.press(button);
    await (await chooser).setFiles({ name, mimeType: "text/csv", buffer: Buffer.from(contents) });
  }

  /** Chooses from the menu of the line that names the market. */
  async change(item: string): Promise<void> {
    await this.press("Change");
    await this.role("menuitem", item).click();
  }

  marketLine(): Promise<string> {
    return this.role("region", "Market").locator("p").innerText();
  }

  /** A named figure, such as a Greek. */
  async figure(name: string): Promise<string> {
    await this.idle();
    return this.playground.pane.locator(`dt:text-is("${name}") + dd`).first().innerText();
  }

  /** Waits for a text to be shown. */
  async says(text: string | RegExp): Promise<void> {
    await this.playground.pane.getByText(text).first().waitFor();
  }

  /** Waits until nothing is being calculated and every chart is drawn. */
  async idle(): Promise<void> {
    await this.playground.pane.waitForFunction(
      () =>
        document.querySelector("[role=tabpanel] :is(h2, [aria-busy], [role=alert])") &&
        !document.querySelector("[aria-busy=true]") &&
        [...document.querySelectorAll("div[role=img]")].every((chart) => chart.querySelector(".main-svg")),
    );
  }

  /** The traces that a chart has been given. */
  async traces(
    label: string | RegExp,
  ): Promise<{ name?: string; x: number[]; y: number[]; z: number[][] }[]> {
    await this.role("img", label).locator(".main-svg").first().waitFor();
    await this.idle();
    return this.role("img", label).evaluate((chart) =>
      JSON.parse(JSON.stringify(Reflect.get(chart, "data"))),
    );
  }

  async price(): Promise<number> {
    await this.idle();
    return Number((await this.playground.pane.locator("output").innerText()).replaceAll(",", ""));
  }
}
