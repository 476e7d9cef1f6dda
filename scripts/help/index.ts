/** help.html: the whole manual on one page, so that the browser's Find searches it all. It has no script. */
import { readFileSync } from "node:fs";
import { type Article, renderArticle } from "./article";
import { examplesPage } from "./examples";
import { isFunctionPage, readPages } from "./pages";

const HELP = "help.html";

/** `site` ends with a slash. */
export function helpUrl(site: string, functionName: string): string {
  return `${site}${HELP}#${functionName.toLowerCase()}`;
}

function linksTo(articles: readonly Article[]): string {
  return articles
    .map(
      ({ page: { id }, title }) => `<li><a href="#${id}">${id === "about" ? "About " : ""}${title}</a></li>`,
    )
    .join("\n");
}

function pageOf(articles: readonly Article[]): string {
  const functions = articles.filter(({ page }) => isFunctionPage(page));
  functions.sort((a, b) => a.page.id.localeCompare(b.page.id));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Strikegrid help</title>
<link rel="icon" href="assets/icon-32.png">
<style>${readFileSync(new URL("help.css", import.meta.url), "utf8")}</style>
</head>
<body>
<nav id="index" aria-label="Index">
<h1><img src="assets/icon-64.png" alt="" width="28" height="28">Strikegrid help</h1>
<p>To see why a cell is an error, select it with the pane open.</p>
<h2>Manual</h2>
<ul>${linksTo(articles.filter(({ page }) => !isFunctionPage(page)))}</ul>
<h2>Functions</h2>
<ul class="functions">${linksTo(functions)}</ul>
</nav>
<main>
${articles.map(({ html }) => html).join("\n")}
<a class="to-index" href="#index">Index</a>
</main>
</body>
</html>
`;
}

/** The page and its pictures, by their addresses in the site. `root` holds README.md and docs/. */
export function helpFiles(root: string): Map<string, string | Buffer> {
  const pages = [examplesPage(), ...readPages(root)];
  const articles = pages.map((page) => renderArticle(page, pages, root));
  return new Map<string, string | Buffer>([
    [HELP, pageOf(articles)],
    ...articles.flatMap(({ pictures }) => [...pictures]),
  ]);
}
