import { readFileSync } from "node:fs";
import type { BrowserContext } from "playwright-core";

/** The content security policy that the docs promise. */
export const POLICY = /```csp\n([^`]*)```/
  .exec(readFileSync("docs/deploy.md", "utf8"))[1]
  .replaceAll("\n", " ");

/** A list that grows with each violation that a page reports. */
export function watchViolations(context: BrowserContext): string[] {
  const violations: string[] = [];
  context.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) violations.push(message.text());
  });
  return violations;
}
