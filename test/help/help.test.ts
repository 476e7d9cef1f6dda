import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { LOCAL_URL } from "../../cli/manifest";
import { helpFiles } from "../../scripts/help";
import { siteFiles } from "../../scripts/site-files";
import { EXAMPLES } from "../../taskpane/examples";
import { PAGES } from "../docs/markdown";

const all = (html, pattern) => [...html.matchAll(pattern)].map(([, found]) => found);

describe("the help that is built from the docs", () => {
  const files = siteFiles(".");
  const html = files.get("help.html") as string;
  const ids = all(html, / id="([^"]*)"/g);

  it("has every page and every example, each in the index", () => {
    const articles = all(html, /<article id="([^"]*)"/g);
    expect(articles).toHaveLength(PAGES.length + 1);
    expect(all(html.split("</nav>")[0], /href="#([^"]*)"/g).sort()).toEqual(articles.sort());
    for (const { title } of EXAMPLES) expect(html).toContain(`>${title}</a></h3>`);
  });

  it("has no anchor twice, and no link or picture that leads nowhere", () => {
    expect(ids.filter((id, i) => ids.indexOf(id) !== i)).toEqual([]);
    const links = all(html, /<a [^>]*href="([^"]*)"/g).filter((href) => !href.startsWith("https://"));
    expect(links.filter((href) => !href.startsWith("#") || !ids.includes(href.slice(1)))).toEqual([]);
    const pictures = all(html.split("</nav>")[1], /<img src="([^"]*)"/g);
    expect(pictures.length).toBeGreaterThan(0);
    expect(pictures.filter((address) => !files.has(address))).toEqual([]);
  });

  it("has an anchor for each function's helpUrl, and for its name", () => {
    for (const { name, helpUrl } of JSON.parse(files.get("functions.json") as string).functions) {
      const [page, anchor] = helpUrl.split("#");
      expect(page).toBe(`${LOCAL_URL}help.html`);
      expect(ids).toEqual(expect.arrayContaining([anchor, name]));
    }
  });
});

it("takes in new pages, in the README's order, with their headings linked as on GitHub", () => {
  const root = mkdtempSync(join(tmpdir(), "strikegrid-test-"));
  const pages = {
    "README.md": "# Project\n\n| Page |\n| - |\n| [Zed](docs/zed.md) |\n",
    "docs/zed.md":
      "# Zed\n\n[There](more/new.md#the-atm-vol-1), [here](#zed), [source](../LICENSE) and <spot>.",
    "docs/more/new.md": "# New\n\n## The `ATM` vol\n\n## The ATM vol?\n\n[Lost](lost.md)",
    LICENSE: "",
  };
  for (const [path, text] of Object.entries(pages)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const html = helpFiles(root).get("help.html");
  rmSync(root, { recursive: true });
  expect(all(html, /<article id="([^"]*)"/g)).toEqual(["example-sheets", "zed", "more-new", "about"]);
  expect(html).toContain('<a href="#more-new--the-atm-vol-1">There</a>, <a href="#zed--zed">here</a>');
  expect(html).toContain('<h3 id="more-new--the-atm-vol-1">');
  expect(html).toContain("source</span> and &lt;spot>");
  expect(html).toContain('<a href="lost.md">');
});
