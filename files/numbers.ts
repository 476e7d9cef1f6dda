/**
 * Turns the fields of a text file into numbers. "1,250" has two readings, and so has "1.250" in a file
 * with decimal commas. The rest of the column decides, or else the rest of the file. Failing that it stays text.
 */
import { cleanText } from "../functions/cells/cell";
import { numberReadings } from "../functions/cells/number";
import type { FileCell } from "./contents";

type Mark = "." | ",";

/** Percents and money keep their signs, which mean something to the functions. 007 and long ids are labels. */
const PLAIN = /^[+-]?(?!0\d|\d{16,}$)[\d.,][\d.,'’ ]*(e[+-]?\d+)?$/i;
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** The decimal mark that a field gives away, if it does. */
function markIn(field: string): Mark | null {
  const text = field.replace(/ ?%$/, "");
  if (!PLAIN.test(text) || TWO_READINGS.test(text) || numberReadings(text).length !== 1) return null;
  const marks = (text.match(/[.,]/g) ?? []) as Mark[];
  const last = marks.at(-1) ?? null;
  const onlyGroups = marks.length > 1 && marks.every((mark) => mark === last);
  return onlyGroups ? (last === "." ? "," : ".") : last;
}

function only(marks: ReadonlySet<Mark> | undefined): Mark | null {
  return marks?.size === 1 ? [...marks][0] : null;
}

export interface Converted {
  readonly rows: FileCell[][];
  readonly warnings: string[];
}

export function convertFields(fields: readonly string[][]): Converted {
  const cleaned = fields.map((row) => row.map(cleanText));
  const inColumn: Set<Mark>[] = [];
  for (const row of cleaned) {
    row.forEach((field, column) => {
      const mark = markIn(field);
      if (mark) (inColumn[column] ??= new Set()).add(mark);
    });
  }
  const inFile = new Set(inColumn.flatMap((marks) => [...marks]));
  const unsure: string[] = [];

  function convert(field: string, row: number, column: number): FileCell {
    if (field === "") return null;
    const separator = TWO_READINGS.exec(field)?.[1];
    if (!separator)
      return (PLAIN.test(field) ? numberReadings(field)[0] : null) ?? fields[row][column].trim();
    // As everywhere else, a point is decimal where nothing says otherwise.
    const decimal = only(inColumn[column] ?? inFile) ?? (separator === "." && inFile.size === 0 ? "." : null);
    if (decimal) return Number(field.replace(separator, separator === decimal ? "." : ""));
    unsure.push(`"${field}" in row ${row + 1}, column ${column + 1}`);
    return field;
  }

  const rows = cleaned.map((row, r) => row.map((field, c) => convert(field, r, c)));
  return { rows, warnings: unsure.length > 0 ? [warningAbout(unsure)] : [] };
}

function warningAbout([first, ...others]: string[]): string {
  const more = others.length > 0 ? `, with ${others.length} more like it` : "";
  return `${first} could have a decimal mark or a thousands separator, so it is left as text${more}. Save the file without thousands separators.`;
}
