/** Finds what separates the fields of a text file. Title rows and decimal commas must not mislead it. */
import Papa from "papaparse";
import { numberReadings } from "../functions/cells/number";
import { InputError } from "../src/failure";

/** Where two fit equally well the earlier wins, since a comma is the likeliest to be part of a value. */
const DELIMITERS = ["\t", ";", "|", ","];
/** Two numbers in one field show that the line was split at the wrong mark. */
const UNSPLIT = /\d[\t;] *-?\d/;
const ROWS_TO_SAMPLE = 300;
const CHARACTERS_TO_SAMPLE = 200_000;

interface Trial {
  readonly delimiter: string;
  readonly rows: string[][];
  /** How many fields are numbers. */
  readonly numbers: number;
  /** How many rows have the commonest number of fields, where that is more than one. */
  readonly alike: number;
}

function attempt(text: string, delimiter: string): Trial {
  const options = { delimiter, newline: "\n", preview: ROWS_TO_SAMPLE, skipEmptyLines: "greedy" } as const;
  const rows = Papa.parse<string[]>(text, options).data;
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  const wellSplit = rows.filter((row) => !row.some((field) => UNSPLIT.test(field)));
  const numbers = wellSplit.flat().filter((field) => numberReadings(field).length > 0).length;
  return { delimiter, rows, numbers, alike: Math.max(0, ...counts.values()) };
}

export function findDelimiter(text: string): string {
  const sample = text.trimStart().slice(0, CHARACTERS_TO_SAMPLE);
  const trials = DELIMITERS.map((delimiter) => attempt(sample, delimiter));
  const commas = trials[trials.length - 1];
  const splitting = trials.filter(({ alike }) => alike > 0);
  const [best = commas] = splitting.sort((a, b) => b.numbers - a.numbers || b.alike - a.alike);
  return best === commas ? oneColumnOr(commas) : best.delimiter;
}

/** Lines such as `0,25` are two columns of whole numbers, or one column with decimal commas. */
function oneColumnOr({ rows }: Trial): string {
  const isDigits = (row: string[]): boolean =>
    row.length <= 2 && /^\s*-?\d+(,\d+%?)?\s*$/.test(row.join(","));
  const body = rows.slice(Math.max(rows.findIndex(isDigits), 0));
  const headings = rows.slice(0, rows.length - body.length);
  const pairs = body.filter(({ length }) => length === 2);
  if (pairs.length === 0 || !body.every(isDigits) || (headings.at(-1)?.length ?? 1) > 1) return ",";
  if (pairs.some(([, second]) => /^0\d/.test(second)) || pairs.every(([first]) => Number(first) === 0))
    return ";";
  if (headings.length === 0 && pairs.length === body.length) return ",";
  throw new InputError(
    `The line "${pairs[0].join(",")}" could be two numbers, or one with a decimal comma. ` +
      'Add the first line "sep=," for two, or "sep=;" for one.',
  );
}
