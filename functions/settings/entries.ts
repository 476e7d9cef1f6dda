/** Splits `settings` or `terms` into names and the cells that hold their values. */
import { InputError } from "../../src/failure";
import type { Block, InputCell } from "../cells/values";
import { cleanText, describe, isBlank, isBlankOrZero, keyOf, refuseError } from "../cells/cell";
import { transpose } from "../tables/block";
import { suggestion } from "../cells/word";
import { NAMED_OPTIONS } from "./table";

export type Source = "settings" | "terms";

export interface Entry {
  readonly option: (typeof NAMED_OPTIONS)[number];
  readonly cells: readonly InputCell[];
  readonly source: Source;
}

const NAMES = NAMED_OPTIONS.map(({ name }) => name);
const BY_KEY = new Map(
  NAMED_OPTIONS.flatMap((option) =>
    [option.name, ...(option.synonyms ?? [])].map((name) => [keyOf(name), option] as const),
  ),
);

const HEADER_NAME = /^(name|option|setting|term|parameter|key)s?$/;
/** Semicolons and line ends part the pairs, and so does a comma before another name. */
const SEPARATOR = /[;\r\n]|,(?=[a-z\s_-]{1,40}=)/i;
const LONGEST_TEXT = 500_000;

function findOption(cell: InputCell): Entry["option"] | undefined {
  return typeof cell === "string"
    ? (BY_KEY.get(cell) ?? BY_KEY.get(keyOf(cell).replace(/[:=]$/, "")))
    : undefined;
}

function optionNamed(cell: InputCell, source: Source): Entry["option"] {
  const option = findOption(cell);
  if (option) return option;
  refuseError(cell, `A cell of ${source}`);
  if (typeof cell !== "string" || isBlank(cell)) {
    throw new InputError(
      `${source} has ${isBlank(cell) ? "a blank" : describe(cell)} where an option's name should be. ` +
        `Give text such as "scheme=cn", or a range of names with their values to the right.`,
    );
  }
  const hint = suggestion(cell, NAMES) || " The help lists every setting and term.";
  throw new InputError(`${source} has the unknown option ${describe(cell)}.${hint}`);
}

function refuseBareText(text: string, source: Source): never {
  const owner = NAMED_OPTIONS.find(({ values = [], valueSynonyms = {} }) =>
    [...values, ...Object.keys(valueSynonyms)].some((word) => keyOf(word) === keyOf(text)),
  );
  const example = owner ? `${owner.name}=${cleanText(text)}` : "scheme=cn; timesteps=100";
  throw new InputError(
    `${source} has ${describe(text)}, which is not a name and a value. Write it as "${example}".`,
  );
}

function entriesOfText(text: string, source: Source): Entry[] {
  if (text.length > LONGEST_TEXT) throw new InputError(`${source} is ${describe(text)}, which is too long.`);
  return text.split(SEPARATOR).flatMap((pair) => {
    if (isBlank(pair) || keyOf(pair) === "default") return [];
    const equals = pair.indexOf("=");
    if (equals < 0) refuseBareText(pair, source);
    return [{ option: optionNamed(pair.slice(0, equals), source), cells: [pair.slice(equals + 1)], source }];
  });
}

/** Whether a cell is text of the form name=value. */
export function isPairText(cell: InputCell): cell is string {
  return typeof cell === "string" && cell.includes("=");
}

function entriesOfRow(row: readonly InputCell[], source: Source): Entry[] {
  const option = row.length > 1 ? findOption(row[0]) : undefined;
  if (option) return [{ option, cells: row.slice(1), source }];
  const filled = row.filter((cell) => !isBlankOrZero(cell));
  if (
    filled.every((cell): cell is string => isPairText(cell) || (row.length === 1 && typeof cell === "string"))
  ) {
    return filled.flatMap((text) => entriesOfText(text, source));
  }
  if (typeof row[0] === "string" && HEADER_NAME.test(keyOf(row[0]))) return [];
  return [{ option: optionNamed(row[0], source), cells: row.slice(1), source }];
}

/** Whether the names run along the first row, with the values under them. */
function isAcross(block: Block): boolean {
  const isNameOrBlank = (cell: InputCell): boolean => findOption(cell) !== undefined || isBlankOrZero(cell);
  if (block.length < 2 || !findOption(block[0][0]) || !block[0].every(isNameOrBlank)) return false;
  const namesAcross = block[0].filter(findOption).length;
  const namesDown = block.filter(([cell]) => findOption(cell)).length;
  return block[0].length === 1
    ? !block.some(([cell]) => isPairText(cell)) && namesDown === 1
    : namesAcross > namesDown;
}

export function readEntries(block: Block, source: Source): Entry[] {
  const entries: Entry[] = [];
  for (const row of isAcross(block) ? transpose(block) : block) {
    // Most rows of the pane's range are untouched, and in `settings` they have nothing to override.
    const isUntouched =
      source === "settings" && row.length === 2 && row[1] === "default" && findOption(row[0]);
    if (!isUntouched) for (const entry of entriesOfRow(row, source)) entries.push(entry);
  }
  return entries;
}
