/** Reads the value of one named option, as its declaration says. undefined stands for the default. */
import { InputError } from "../../src/failure";
import type { InputCell } from "../cells/values";
import { checkDateCount, showCount } from "../limits";
import { cleanText, describe, isBlank, isBlankOrZero, keyOf, refuseError } from "../cells/cell";
import { isLabel } from "../tables/lines";
import { settleNotation } from "../tables/notation";
import { numberReadings, readLevel, readNumber } from "../cells/number";
import { isTimeText, readDay, readExpiry, readStamp, readTime, tenorYears, type Today } from "../cells/time";
import { findWord, listWords, readWord, suggestion } from "../cells/word";
import type { NamedOption } from "./declared/named-option";

export type Value = string | number | readonly InputCell[] | undefined;

/** A comma and a space part a list's items, except before the year of a date such as Jun 18, 2027. */
const LIST_SEPARATOR = /, (?!\d{4}(?:,|$))/;

function meansDefault(cell: InputCell, option: NamedOption): boolean {
  if (typeof cell !== "string") return option.takesZero ? isBlank(cell) : isBlankOrZero(cell);
  if (cell === "default") return true;
  const key = keyOf(cell);
  if (isBlank(cell) || key === "default" || (key === "0" && !option.takesZero)) return true;
  if (option.kind === "number" && option.values?.includes(key)) return true;
  return (option.default === "none" || option.default === "inferred") && key === option.default;
}

function readAmount(
  cell: InputCell,
  { name, kind, takesZero, max = Infinity }: NamedOption,
): number | undefined {
  // A count has no decimals, so "1,000" has one reading.
  const [grouped, decimal] = kind === "count" && typeof cell === "string" ? numberReadings(cell) : [];
  const value = decimal === undefined ? (readNumber(cell, name) ?? 0) : grouped;
  if (value === 0) return takesZero ? 0 : undefined;
  const refuse = (rule: string): never => {
    throw new InputError(`${name} is ${describe(value)}, ${rule}.`);
  };
  if (value < 0) refuse(takesZero ? "but can't be negative" : "but must be positive");
  if (kind === "count" && !Number.isInteger(value)) refuse("but must be a whole number");
  if (value > max) refuse(`and the limit is ${kind === "count" ? showCount(max) : max}`);
  return value;
}

/** "3M,6M" and "3M 6M" are two tenors, though they could be read as their sum. "1Y 6M" is one. */
function partTenors(item: string): string[] {
  const parts = item.split(/[, ]/);
  const years = parts.length > 1 ? parts.map(tenorYears) : [null];
  if (!years.every((each) => each !== null)) return [item];
  return item.includes(",") || years.some((each, i) => each >= years[i - 1]) ? parts : [item];
}

function readListItem(item: InputCell, { name, values = [] }: NamedOption, today: Today): number {
  if (isLabel(item)) {
    const rule = `must be a list of times${values.length > 0 ? `, or ${listWords(values)}` : ""}`;
    throw new InputError(`${name} has ${describe(item)}, but ${rule}.${suggestion(item, values)}`);
  }
  if (
    typeof item === "string" &&
    /\S[, ]\d/.test(item) &&
    numberReadings(item).length === 0 &&
    !isTimeText(item)
  ) {
    throw new InputError(
      `${name} has ${describe(item)}, which is not a time. Part a list's items with a comma and a space.`,
    );
  }
  return readTime(item, name, today) ?? 0;
}

function readTimes(cells: readonly InputCell[], option: NamedOption, today: Today): Value {
  const word =
    cells.length === 1 &&
    typeof cells[0] === "string" &&
    findWord(cells[0], option.values ?? [], option.valueSynonyms);
  if (word) return word;
  const items = cells.flatMap((cell): InputCell[] =>
    typeof cell === "string"
      ? cleanText(cell).replace(/,$/, "").split(LIST_SEPARATOR).flatMap(partTenors)
      : [cell],
  );
  checkDateCount(option.name, items.length);
  const [settled] = settleNotation([items]);
  const times = settled.map((item) => readListItem(item, option, today));
  return option.keepsOrder ? times : times.sort((a, b) => a - b);
}

function readSingle(cell: InputCell, option: NamedOption, today: Today): Value {
  const { name, kind } = option;
  if (typeof cell === "string" && cell.includes("=")) {
    throw new InputError(`${name} is ${describe(cell)}. Put a semicolon between one option and the next.`);
  }
  if (kind === "text") {
    refuseError(cell, name);
    return cleanText(String(cell));
  }
  if (kind === "word") {
    const isSwitch = (typeof cell === "boolean" || cell === 1) && option.values?.includes("on");
    return readWord(isSwitch ? String(cell) : cell, name, option.values ?? [], option.valueSynonyms);
  }
  if (kind === "date") return readStamp(cell, name) ?? undefined;
  if (kind === "time") return (option.isWholeDay ? readDay : readExpiry)(cell, name, today);
  return kind === "level" ? (readLevel(cell, name) ?? undefined) : readAmount(cell, option);
}

export function readValue(cells: readonly InputCell[], option: NamedOption, today: Today): Value {
  // A range as wide as its longest list has blanks, which may be 0, beside every other value.
  const given = cells.filter((cell, i) => !meansDefault(cell, option) && (i === 0 || cell !== 0));
  if (given.length === 0) return undefined;
  // "none" keeps its place in a list of levels, and so does a blank before the last.
  if (option.kind === "levels") return cells.slice(0, cells.map(isBlankOrZero).lastIndexOf(false) + 1);
  if (option.kind === "times" || option.kind === "span") return readTimes(given, option, today);
  if (given.length === 1) return readSingle(given[0], option, today);
  throw new InputError(
    `${option.name} has both ${describe(given[0])} and ${describe(given[1])} beside it, but takes one value. Select only the names and their values.`,
  );
}
