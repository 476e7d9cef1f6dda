/** What the lines around and between a chain's rows say: the spot, the date, an expiry or a side. */
import type { Side } from "../../src/analytic/black";
import type { Block } from "../cells/values";
import { wordsOf } from "../market/quotes/headings";
import { cleanText, isBlankOrZero } from "../cells/cell";
import { showDate } from "../cells/date";
import { looseNumber, numberReadings } from "../cells/number";
import type { Line } from "../tables/block";
import { findDates, serialOfNumber, type FoundDate } from "../tables/dates";

const MOST_CELLS = 30;
const LONGEST_CELL = 400;
const EXPIRY_LABEL =
  /\b(exp\b|expir|matur|verfall|f[aä]llig|[eé]ch[eé]ance|vencim|scadenz|(calls|puts) for)[^\d]{0,20}$/i;
const TODAY_LABEL =
  /(date|datum|fecha|data|as o[fn]|today|stand|quoted?|time(stamp)?)\W{0,4}(\p{L}{3,10}\W{1,3})?$/iu;
const NUMBER = String.raw`(\d[\d.,']{0,20}\d|\d)(?![\d:%/-])`;
/** In order of trust. A name may stand between the label and its number, as in "Underlying Index: NIFTY 24,500.35". */
const SPOT_LABELS = [
  new RegExp(String.raw`\b(?:spot|underlying|last|ltp|kurs|cours|ultimo)\b[^\d]{0,30}${NUMBER}`, "giu"),
  new RegExp(String.raw`\b(?:price|close|index|level|stock)\b[^\d]{0,20}${NUMBER}`, "giu"),
  new RegExp(String.raw`\b(?:spot|underlying)\b[^\d]{0,30}\d{2,4}[^\d.,]{1,10}${NUMBER}`, "giu"),
];

/** A row as one line. A number becomes a date where it follows a date's label, or starts the row. */
function lineOf(row: Line): string {
  const cells = row.filter((cell) => !isBlankOrZero(cell) && typeof cell !== "object").slice(0, MOST_CELLS);
  const texts = cells.map((cell) => cleanText(String(cell).slice(0, LONGEST_CELL)));
  const withDates = texts.map((text, i) => {
    const mayBeDate = i === 0 || TODAY_LABEL.test(texts[i - 1]) || EXPIRY_LABEL.test(texts[i - 1]);
    const serial = mayBeDate ? serialOfNumber(looseNumber(text)) : null;
    return serial === null ? text : showDate(serial);
  });
  return withDates.join(" ");
}

export interface LineFacts {
  readonly expiries: readonly string[];
  /** Dates that are labelled as the date of the quotes. */
  readonly todays: readonly string[];
  readonly otherDates: readonly string[];
  /** In the order in which the line names them. */
  readonly sides: readonly Side[];
}

export function readLine(row: Line): LineFacts {
  const line = lineOf(row);
  const dates = findDates(line);
  const kindOf = ({ label }: FoundDate): string =>
    EXPIRY_LABEL.test(label) ? "expiry" : TODAY_LABEL.test(label) ? "today" : "other";
  const ofKind = (kind: string): string[] =>
    dates.filter((date) => kindOf(date) === kind).map(({ text }) => text);
  const words = row.slice(0, 10 * MOST_CELLS).flatMap(wordsOf);
  const sides = words.flatMap((word) => /^(call|put)s?$/.exec(word)?.[1] ?? []) as Side[];
  return {
    expiries: ofKind("expiry"),
    todays: ofKind("today"),
    otherDates: ofKind("other"),
    sides: [...new Set(sides)],
  };
}

/** Figures that may be the spot, likeliest first: those with a label, and then those beside a lone name. */
export function statedSpots(titles: Block): number[] {
  const lines = titles
    .map(lineOf)
    .map((line) => findDates(line).reduce((rest, { text }) => rest.replace(text, " "), line));
  const labelled = SPOT_LABELS.flatMap((label) =>
    lines.flatMap((line) => [...line.matchAll(label)].flatMap((match) => numberReadings(match[1]))),
  );
  const besideNames = titles.flatMap((row) => {
    const names = row.filter((cell) => typeof cell === "string" && /\p{L}/u.test(cell));
    const isName = names.length === 1 && !/strike|forward|future|vol|size|date/i.test(String(names[0]));
    return isName ? row.slice(0, MOST_CELLS * 10).map(looseNumber) : [];
  });
  return [...labelled, ...besideNames].filter((spot) => spot > 0);
}
