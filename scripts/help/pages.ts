/** Finds the manual's pages, and puts them in the order in which the README links to them. */
import { marked, type Token } from "marked";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

export interface Page {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  /** Its anchor in help.html. */
  readonly id: string;
  readonly markdown: string;
}

const README = "README.md";
const FUNCTIONS = "docs/functions/";
export const FUNCTION_INDEX = `${FUNCTIONS}README.md`;

export function isFunctionPage({ path }: Page): boolean {
  return path.startsWith(FUNCTIONS) && path !== FUNCTION_INDEX;
}

/** docs/pane.md is "pane", docs/functions/README.md "functions", and docs/functions/fdprice.md "fdprice". */
function idOf(path: string): string {
  if (path === README) return "about";
  const name = path.replace(/(\/README)?\.md$/, "").replace(/^docs\/(functions\/)?/, "");
  return name.toLowerCase().replace(/[^a-z\d]+/g, "-");
}

/** The file and the anchor that a page's relative link means. */
export function resolveLink(from: Page, href: string): { path: string; anchor: string } {
  const [file, anchor = ""] = decodeURI(href).split("#");
  return { path: file ? posix.join(posix.dirname(from.path), file) : from.path, anchor };
}

/** The files that a page's tables link to. */
function listedIn(page: Page | undefined): string[] {
  if (!page) return [];
  const paths: string[] = [];
  const tables = marked.lexer(page.markdown).filter(({ type }) => type === "table");
  void marked.walkTokens(tables, (token: Token) => {
    if (token.type === "link") paths.push(resolveLink(page, token.href).path);
  });
  return paths;
}

/** Pages that no table lists come after those that one does, and the README itself is last. */
export function readPages(root: string): Page[] {
  const docs = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll("\\", "/")}`)
    .sort();
  const pages = new Map(
    [...docs, README].map((path) => [
      path,
      { path, id: idOf(path), markdown: readFileSync(join(root, path), "utf8") },
    ]),
  );
  const inOrder = (index: string): Page[] =>
    [...new Set([...listedIn(pages.get(index)), ...pages.keys()])].flatMap((path) => pages.get(path) ?? []);
  const functions = inOrder(FUNCTION_INDEX).filter(isFunctionPage);
  return inOrder(README)
    .filter((page) => !isFunctionPage(page))
    .flatMap((page) => (page.path === FUNCTION_INDEX ? [page, ...functions] : page));
}
