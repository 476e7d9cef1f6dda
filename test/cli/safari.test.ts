/** Excel for Mac runs the add-in in the system's Safari. One piece of unknown syntax there stops a whole file. */
import { parse } from "acorn";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { DIST } from "../support/browser";

/**
 * Safari 15.4 has all the syntax of ES2022 but lookbehind and static blocks. Text is searched as well as
 * patterns, because the minifier turns a pattern that its target lacks into a call of `RegExp`.
 */
function unknownSyntaxIn(code: string): string[] {
  const found: string[] = [];
  let previous;
  const onToken = (token) => {
    const { type, value, start } = token;
    const text = type.label === "regexp" ? value.pattern : value;
    const hasLookbehind = typeof text === "string" && /\(\?<[=!]/.test(text);
    const isStaticBlock =
      type.label === "{" && previous?.type.label === "name" && previous.value === "static";
    if (hasLookbehind || isStaticBlock) found.push(code.slice(Math.max(start - 20, 0), start + 100));
    previous = token;
  };
  try {
    parse(code, { ecmaVersion: 2022, onToken });
  } catch (error) {
    found.push(`${error.message}: ${code.slice(error.pos, error.pos + 100)}`);
  }
  const unicodeSets = /RegExp\((?:"(?:\\.|[^"\\])*"|`[^`]*`),"[a-z]*v[a-z]*"\)/g;
  return [...found, ...(code.match(unicodeSets) ?? [])];
}

it.each([
  "/(?<=a)b/",
  'new RegExp("(?<!a)b")',
  "new RegExp(String.raw`${a}(?<!\\d)`)",
  "class A { static {} }",
  "/[a--b]/v",
  'new RegExp("[a--b]","gv")',
  "{ using a = b; }",
])("knows that Safari 15.4 lacks %s", (code) => {
  expect(unknownSyntaxIn(code)).toHaveLength(1);
});

it("knows what it has", () => {
  expect(unknownSyntaxIn("class A { static #a = /(?<name>a)(?=b)\\p{L}/du; b = this.c?.d ?? 1 }")).toEqual(
    [],
  );
});

it("finds no such syntax in any script that a browser loads, dependencies included", () => {
  const scripts = readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter(
    (name) => name.endsWith(".js") && !name.startsWith("node"),
  );
  expect(scripts.join()).toMatch(/worker.*plotly|plotly.*worker/);
  const found = scripts.flatMap((name) =>
    unknownSyntaxIn(readFileSync(join(DIST, name), "utf8")).map((piece) => `${name}: ${piece}`),
  );
  expect(found).toEqual([]);
});
