/** Turns one page of Markdown into an article of help.html, where all the pages share one set of anchors. */
import GithubSlugger from "github-slugger";
import { Marked, Renderer, type Tokens } from "marked";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isFunctionPage, type Page, resolveLink } from "./pages";

export interface Article {
  readonly page: Page;
  /** Both are HTML. */
  readonly title: string;
  readonly html: string;
  /** By their addresses in the site. */
  readonly pictures: ReadonlyMap<string, Buffer>;
}

const EXTERNAL = /^[a-z]+:/i;

export function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}

/** With its size known, a picture that loads late does not push the reader off an anchor. */
function sizeOf(picture: Buffer): string {
  const isPng = picture.toString("latin1", 1, 4) === "PNG";
  const size = isPng
    ? [picture.readUInt32BE(16), picture.readUInt32BE(20)]
    : /viewBox="0 0 (\d+) (\d+)"/.exec(picture.toString())?.slice(1);
  return size ? ` width="${size[0]}" height="${size[1]}"` : "";
}

export function renderArticle(page: Page, pages: readonly Page[], root: string): Article {
  const slugger = new GithubSlugger();
  const pictures = new Map<string, Buffer>();
  let title: string | undefined;

  function heading(this: Renderer, { tokens, depth }: Tokens.Heading): string {
    const html = this.parser.parseInline(tokens);
    const slug = slugger.slug(this.parser.parseInline(tokens, this.parser.textRenderer));
    const level = Math.min(depth + 1, 6);
    // A function's name in capitals is an anchor too.
    const alias = !title && isFunctionPage(page) ? `<span id="${page.id.toUpperCase()}"></span>` : "";
    title ??= html;
    const id = escaped(`${page.id}--${slug}`);
    return `${alias}<h${level} id="${id}"><a href="#${id}">${html}</a></h${level}>\n`;
  }

  function link(this: Renderer, { href, tokens }: Tokens.Link): string {
    const text = this.parser.parseInline(tokens);
    if (EXTERNAL.test(href)) return `<a href="${escaped(href)}" target="_blank" rel="noreferrer">${text}</a>`;
    const { path, anchor } = resolveLink(page, href);
    const target = pages.find((each) => each.path === path);
    if (target) return `<a href="#${escaped(anchor ? `${target.id}--${anchor}` : target.id)}">${text}</a>`;
    // The site holds none of the project's other files. A link to no file at all stays, for the tests to find.
    if (existsSync(join(root, path))) return `<span title="${escaped(path)}, in the source">${text}</span>`;
    return `<a href="${escaped(href)}">${text}</a>`;
  }

  function image({ href, text }: Tokens.Image): string {
    const { path } = resolveLink(page, href);
    if (!existsSync(join(root, path))) return `<img src="${escaped(href)}" alt="${escaped(text)}">`;
    const [address, picture] = [`assets/${path}`, readFileSync(join(root, path))];
    pictures.set(address, picture);
    return `<img src="${escaped(address)}" alt="${escaped(text)}" loading="lazy"${sizeOf(picture)}>`;
  }

  /** A wide table scrolls by itself, from the keyboard too. */
  function table(this: Renderer, token: Tokens.Table): string {
    return `<div class="table" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>\n`;
  }

  const html = ({ text }: Tokens.HTML | Tokens.Tag): string =>
    /^<(!--|\/?(br|sub|sup|kbd)\b)/.test(text) ? text : escaped(text);

  const marked = new Marked({ renderer: { heading, link, image, table, html } });
  const body = marked.parse(page.markdown, { async: false });
  return { page, title: title ?? page.id, html: `<article id="${page.id}">\n${body}</article>`, pictures };
}
