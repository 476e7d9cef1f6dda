/**
 * Turns what is typed in the pane into the cells that stand for it. A preview is calculated from the same
 * cells that Insert writes, so the two agree. Whatever is not plainly a number stays text, for the function
 * to read or to refuse.
 */
import { cleanText } from "../../functions/cells/cell";

export type Typed = number | string;

const MOST_ENTRIES = 200;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;
const PERCENT = /^([+-]?(?:\d+\.?\d*|\.\d+)) ?%$/;

export function typedCell(typed: string): Typed {
  const text = cleanText(typed);
  if (NUMBER.test(text)) return Number(text);
  const percent = PERCENT.exec(text)?.[1];
  // A function takes "650%" at its word, and would refuse the number 6.5 as a likely slip.
  return percent && Math.abs(Number(percent)) < 100 ? Number(`${percent}e-2`) : text;
}

/** One cell, in which a percent stays text: it is a share of some level, and not a small price. */
export function typedShare(typed: string): Typed[][] {
  const text = cleanText(typed);
  return [[text.endsWith("%") ? text : typedCell(text)]];
}

/** Rows of name and value, from "rebate=2; monitoring=daily". */
export function typedOptions(typed: string): Typed[][] {
  const pairs = typed.split(";").map(cleanText).filter(Boolean);
  const rows = pairs.map((pair) => {
    const mark = pair.indexOf("=");
    if (mark < 1) throw new Error(`More terms has "${pair}". Write each as name=value, with ; between them.`);
    return [pair.slice(0, mark).trim(), typedShare(pair.slice(mark + 1))[0][0]];
  });
  return rows.length > 0 ? rows : [["", ""]];
}

function ladder(first: number, last: number, step: number, name: string): number[] {
  if (!(step > 0 && last >= first)) throw new Error(`${name} must go upwards, as in "80 to 120 by 5".`);
  const length = Math.min(Math.floor((last - first) / step + 1e-9), MOST_ENTRIES) + 1;
  return Array.from({ length }, (_, i) => Number((first + i * step).toPrecision(12)));
}

/** With `shares`, percents stay text. */
function entries(text: string, name: string, shares: boolean): Typed[] {
  const parts = /^(\S+) +to +(\S+) +by +(\S+)$/i.exec(text)?.slice(1);
  if (shares && parts?.some((part) => PERCENT.test(part))) {
    const [first, last, step] = parts.map((part) => Number(part.replace(/%$/, "")));
    if (parts.slice(0, 2).every((part) => PERCENT.test(part)))
      return ladder(first, last, step, name).map((n) => `${n}%`);
    throw new Error(
      `${name} is "${text}". Give both ends as percents, as in "80% to 120% by 5%", or neither.`,
    );
  }
  const ends = parts?.map(typedCell);
  if (ends?.every((end) => typeof end === "number")) return ladder(ends[0], ends[1], ends[2], name);
  if (/\bto\b/i.test(text))
    throw new Error(`${name} is "${text}". Write a range with three numbers, as in "80 to 120 by 5".`);
  if (/^\d+,\d+$/.test(text)) {
    throw new Error(
      `${name} is "${text}", which could be one number or two. Put a space after the comma, or use a decimal point.`,
    );
  }
  return text.split(separatorOf(text)).map((part) => (shares ? typedShare(part)[0][0] : typedCell(part)));
}

/** A date has spaces in it and a number may have commas, so those part a list only where nothing else does. */
function separatorOf(text: string): RegExp {
  if (/;|, /.test(text) || !/^[\d.]+[dwmy%]?([ ,][\d.]+[dwmy%]?)+$/i.test(text)) return /;|, /;
  return text.includes(" ") ? / / : /,/;
}

/** One row, from "1M, 3M, 6M" or "80 to 120 by 5". */
export function typedList(typed: string, name: string, shares = false): Typed[][] {
  const list = entries(cleanText(typed).replace(/[,;]$/, ""), name, shares).filter((entry) => entry !== "");
  if (list.length > MOST_ENTRIES) {
    throw new Error(`${name} has more than ${MOST_ENTRIES} entries. Type fewer, or take them from cells.`);
  }
  return [list.length > 0 ? list : [""]];
}

/** One row of levels, which may be percents of the spot: "80% to 120% by 5%". */
export function typedLevels(typed: string, name: string): Typed[][] {
  return typedList(typed, name, true);
}

/** Rows of time and cash amount, from "3M 1.5; 9M 1.5". */
export function typedDividends(typed: string): Typed[][] {
  const items = cleanText(typed).split(/;|, /).map(cleanText).filter(Boolean);
  const rows = items.map((item) => {
    const parts = /^(.*\S) +(\S+)$/.exec(item);
    if (!parts)
      throw new Error(`dividends has "${item}". Give each a time and an amount, as in "3M 1.5; 9M 1.5".`);
    const [, time, amount] = parts;
    return amount.endsWith("%")
      ? [typedCell(time), 0, typedCell(amount)]
      : [typedCell(time), typedCell(amount), 0];
  });
  if (rows.length === 0) return [[""]];
  return rows.some((row) => row[2] !== 0) ? rows : rows.map((row) => row.slice(0, 2));
}
