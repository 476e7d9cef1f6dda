/** Finds the pages, and in them the formulas that have a value printed beside them. */
import { existsSync, readdirSync, readFileSync } from "node:fs";

const ROOT = new URL("../../", import.meta.url);

export const readPage = (path) => readFileSync(new URL(path, ROOT), "utf8").replaceAll("\r\n", "\n");

export const PAGES = [
  "README.md",
  ...readdirSync(new URL("docs", ROOT), { recursive: true }).map(
    (name) => `docs/${name.replaceAll("\\", "/")}`,
  ),
].filter((path) => path.endsWith(".md") && existsSync(new URL(path, ROOT)));

/** The cells of the table rows in some Markdown, without backticks, bold or escapes. */
export function tableRows(markdown) {
  return markdown
    .split("\n")
    .filter((line) => line.startsWith("|") && !/^[|\s:-]*-[|\s:-]*$/.test(line))
    .map((line) => line.split(/(?<!\\)\|/).slice(1, -1))
    .map((cells) =>
      cells.map((cell) =>
        cell
          .replace(/`|\*\*/g, "")
          .replace(/\\([\\|*_#])/g, "$1")
          .trim(),
      ),
    );
}

/**
 * A value is printed in one of three ways:
 * - in a fence tagged `excel`, after the formula and an arrow;
 * - as a table straight after such a fence, if it holds one formula and no arrow. It is the top left of the spill;
 * - as the second cell of a table row whose first cell is the formula.
 */
export function examplesIn(markdown) {
  const fenced = [...markdown.matchAll(/^```excel\n([^`]*)^```\n\s*((?:\|.*\n)*)/gm)].flatMap(
    ([, code, table]) => {
      const formulas = code
        .trim()
        .replace(/\n\s+/g, " ")
        .split("\n")
        .map((line) => line.split(/\s+→\s+/));
      if (formulas.length === 1 && formulas[0].length === 1 && table)
        return [{ formula: formulas[0][0], printed: tableRows(table) }];
      return formulas
        .filter((parts) => parts.length === 2)
        .map(([formula, value]) => ({ formula, printed: [[value]] }));
    },
  );
  const tabled = tableRows(markdown)
    .filter(([formula, value]) => /^=[A-Z]/.test(formula) && printedNumber(value ?? ""))
    .map(([formula, value]) => ({ formula, printed: [[value]] }));
  return [...fenced, ...tabled];
}

/** A printed number, and one unit of its last digit. A whole number is exact. */
export function printedNumber(text) {
  const parts = /^(-?\d[\d,]*(?:\.(\d+))?)(?:e([+-]?\d+))?(%?)$/.exec(text.replaceAll("−", "-"));
  if (!parts) return null;
  const [, digits, decimals = "", exponent, percent] = parts;
  const scale = 10 ** (Number(exponent ?? 0) - (percent ? 2 : 0));
  const isWhole = decimals === "" && exponent === undefined && !percent;
  return {
    value: Number(digits.replaceAll(",", "")) * scale,
    unit: isWhole ? 1e-9 : scale / 10 ** decimals.length,
  };
}
