import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { BSPRICE } from "../../functions/node";
import { openSite, type Site } from "../support/browser";
import { openPlayground, type Playground, type PlaygroundOptions } from "../support/playground";
import { Pane } from "./driver";

/** The workbook and the pane that a file's tests share. Each test goes on from where the last one ended. */
export let book: Playground;
export let pane: Pane;

/** Opens an empty workbook for the file's tests, and fails any test that leaves an uncaught exception. */
export function startOnEmptyWorkbook(options: PlaygroundOptions = {}): void {
  let site: Site;
  beforeAll(async () => {
    site = await openSite();
    book = await openPlayground(site, { empty: true, ...options });
    pane = new Pane(book);
  });
  afterEach(() => expect(book.errors).toEqual([]));
  afterAll(() => site.close());
}

/** A price from its closed form. */
export async function exact(...args: Parameters<typeof BSPRICE>): Promise<number> {
  return (await BSPRICE(...args))[0][0] as number;
}
