/** What the lines around and between a chain's rows say: the spot, the date, an expiry and its market, or a side. */
import type { Side } from "../../src/analytic/black";
import type { StatedSpot } from "../../src/calibration/chains/listed";
import { cleanText, describe, isBlankOrZero } from "../cells/cell";
import { showDate } from "../cells/date";
import { looseNumber, numberReadings } from "../cells/number";
import type { Block } from "../cells/values";
import { wordsOf } from "../market/quotes/headings";
import { filledIn, type Line } from "../tables/block";
import { findDates, serialOfNumber, type FoundDate } from "../tables/dates";
import { isWords } from "../tables/lines";

const MOST_CELLS = 30;
const LONGEST_CELL = 400;
const EXPIRY_LABEL =
  /(\b(exp\b|expir|matur|verfall|f[aä]llig|[eé]ch[eé]ance|vencim|scadenz|(calls|puts) for)|到期日)[^\d]{0,20}$/i;
const TODAY_LABEL =
  /(date|datum|fecha|data|as o[fn]|today|stand|quoted?|time(stamp)?)\W{0,4}(\p{L}{3,10}\W{1,3})?$/iu;
/** The date of something else than the quotes. */
const EVENT_LABEL =
  /\b(ex|(ex)?div|dividends?|earnings?|theo|record|pay(ment|able)?|split|ipo|listing|inception|next|delivery|high|low)\b[^\d]{0,12}$/i;
/** Right after an expiry's date, as in "(31)", "(367d)", "Fri: 31 days" and "剩余99个自然日". */
const DAYS_LEFT =
  /^\W{0,3}(?:(?:mon|tue|wed|thu|fri|sat)\w*\W{1,3})?(?:\((\d{1,4}) ?d?\)|(\d{1,4}) ?(?:dte|days)\b|剩余(\d{1,4})(?:个自然日|天))/i;
const NUMBER = String.raw`(\d[\d.,']{0,20}\d|\d)(?![\d:%/-])`;
const FORWARD = new RegExp(String.raw`\b(?:i?fwd|forward)(?: price)?[ :=]{1,3}${NUMBER}`, "i");
/** Bloomberg's "R 5.35" is in percent. Under any other label a rate must show its unit. */
const RATE =
  /; R (-?\d{0,2}[.,]?\d+)|\b(?:interest|risk[ -]?free)(?: rate)?[ :=]{1,3}(-?\d{0,2}[.,]?\d+) ?%/i;
/** In order of trust. A name may stand between the label and its number, as in "Underlying Index: NIFTY 24,500.35". */
const SPOT_LABELS = [
  String.raw`(?:spot|underlying|last|ltp|kurs|cours|ultimo)\b[^\d]{0,30}`,
  String.raw`(?:price|close|index|level|stock)\b[^\d]{0,20}`,
  String.raw`(?:spot|underlying)\b[^\d]{0,30}\d{2,4}[^\d.,]{1,10}`,
].map((label) => new RegExp(String.raw`(?:\b[\p{L}\d]+ )?\b${label}${NUMBER}`, "giu"));
const NOT_THE_SPOT =
  /high|\blow|52 ?(w|low)|\b(open|size|theo|strike|change|chg|net|volume|updated?|div|dividend|target|average|avg|multiplier|forward|future)s?\b/i;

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

export const showLine = (row: Line): string => describe(lineOf(row));

/** A line of labels over a line of their values is a small table. Each of its columns becomes a line of its own. */
export function withValuesBesideLabels(lines: Block): Block {
  const isOver = (labels: Line | undefined, values: Line | undefined): boolean => {
    if (!labels || !values || filledIn(labels).length < 2 || !filledIn(labels).every(isWords)) return false;
    const words = filledIn(values).filter(isWords);
    const isLabelled = words.some(
      (word) => TODAY_LABEL.test(word) || /^(spot|last|price|expiry)\W*$/i.test(word),
    );
    const isHeaded = values.every((cell, i) => isBlankOrZero(cell) || !isBlankOrZero(labels[i]));
    return (
      isHeaded && !isLabelled && filledIn(values).length > 1 && 2 * words.length <= filledIn(values).length
    );
  };
  return lines.flatMap((line, i) => {
    if (isOver(lines[i - 1], line)) return [];
    if (!isOver(line, lines[i + 1])) return [line];
    return line.flatMap((label, j) => (isBlankOrZero(label) ? [] : [[label, lines[i + 1][j]]]));
  });
}

export interface LineFacts {
  readonly expiries: readonly string[];
  /** Dates that are labelled as the date of the quotes. */
  readonly todays: readonly string[];
  readonly otherDates: readonly string[];
  /** In the order in which the line names them. */
  readonly sides: readonly Side[];
  /** The days to the expiry that it names, and that expiry's market. */
  readonly days?: number;
  readonly forward?: number;
  readonly rate?: number;
}

function figureAfter(pattern: RegExp, text: string, unit = ""): number | undefined {
  const digits = pattern.exec(text)?.slice(1).find(Boolean);
  return digits === undefined ? undefined : numberReadings(digits + unit).at(0);
}

export function readLine(row: Line): LineFacts {
  const line = lineOf(row);
  const dates = findDates(line);
  const last = dates.at(-1)?.text;
  const days = last ? figureAfter(DAYS_LEFT, line.slice(line.lastIndexOf(last) + last.length)) : undefined;
  const kindOf = ({ label, text }: FoundDate): string => {
    if (EXPIRY_LABEL.test(label)) return "expiry";
    if (EVENT_LABEL.test(label)) return "event";
    return TODAY_LABEL.test(label) ? "today" : days !== undefined && text === last ? "expiry" : "other";
  };
  const ofKind = (kind: string): string[] =>
    dates.filter((date) => kindOf(date) === kind).map(({ text }) => text);
  const words = row.slice(0, 10 * MOST_CELLS).flatMap(wordsOf);
  const sides = words.flatMap((word) => /^(call|put)s?$/.exec(word)?.[1] ?? []) as Side[];
  const expiries = ofKind("expiry");
  return {
    expiries,
    todays: ofKind("today"),
    otherDates: ofKind("other"),
    sides: [...new Set(sides)],
    days: expiries[0] === last ? days : undefined,
    forward: figureAfter(FORWARD, line),
    rate: figureAfter(RATE, line, "%"),
  };
}

/** Figures that may be the spot, likeliest first: those with a label, and then those beside a lone name. */
export function spotsInTitles(titles: Block): StatedSpot[] {
  const rows = withValuesBesideLabels(titles);
  const sourceOf = (row: Line): string => `The title ${showLine(row)}`;
  const lines = rows
    .map(lineOf)
    .map((line) => findDates(line).reduce((rest, { text }) => rest.replace(text, " "), line));
  const labelled = SPOT_LABELS.flatMap((label) =>
    lines.flatMap((line, i) =>
      [...line.matchAll(label)]
        .filter(([text]) => !NOT_THE_SPOT.test(text))
        .flatMap(([, digits]) => numberReadings(digits))
        .map((level) => ({ level, source: sourceOf(rows[i]), isNamed: true })),
    ),
  );
  const besideNames = rows.flatMap((row) => {
    const names = row.filter((cell) => typeof cell === "string" && /\p{L}/u.test(cell));
    const name = String(names[0]);
    if (names.length !== 1 || NOT_THE_SPOT.test(name) || /vol|date/i.test(name)) return [];
    // The underlying's name opens a file, or has its ticker in brackets, and its price comes next.
    const isUnderlying =
      titles.includes(row) && (row === titles[0] || name.includes("(")) && filledIn(row)[0] === names[0];
    const levels = filledIn(row).slice(0, MOST_CELLS).map(looseNumber);
    return levels.map((level, i) => ({ level, source: sourceOf(row), isNamed: isUnderlying && i === 1 }));
  });
  return [...labelled, ...besideNames].filter(({ level }) => level > 0);
}
