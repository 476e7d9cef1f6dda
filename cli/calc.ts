/** `strikegrid calc`: one formula in the playground's spreadsheet, with no screen, printed as CSV. */
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { MOST_BYTES } from "../files/contents";
import { readPickedFile, type SpreadsheetFile } from "../files/read";
import { toCsv } from "../files/write-csv";
import { isError, type Value } from "../playground/spreadsheet/values";
import { InputError } from "../src/failure";
import { evaluate } from "./calc-spreadsheet";

const MOST_MESSAGES = 20;

/** Prints the result, and resolves to the exit status: 1 if the file or any cell of the result is in error. */
export async function calc(formula: string, path?: string): Promise<number> {
  try {
    const file = path === undefined ? undefined : await readFileAt(path);
    for (const warning of file?.warnings ?? []) process.stderr.write(`Warning: ${warning}\n`);
    const rows = await evaluate(formula, file);
    const messages = errorMessages(rows);
    const failedWhole = messages.length > 0 && rows.length === 1 && rows[0].length === 1;
    if (!failedWhole) process.stdout.write(toCsv(rows));
    for (const message of messages) process.stderr.write(`${message}\n`);
    return messages.length > 0 ? 1 : 0;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    process.stderr.write(`${error.message}\n`);
    return 1;
  }
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder. Give a CSV or .xlsx file.",
  EACCES: "You have no permission to read the file.",
};

/** Reads no further than it takes to see that a file is too large, so a pipe is bounded too. */
async function readFileAt(path: string): Promise<SpreadsheetFile> {
  const bytes = await buffer(createReadStream(path, { end: MOST_BYTES })).catch(
    (error: NodeJS.ErrnoException) => {
      throw new InputError(`${path}: ${FILE_FAULTS[error.code ?? ""] ?? error.message}`);
    },
  );
  return readPickedFile(new File([bytes], basename(path)));
}

function errorMessages(rows: Value[][]): string[] {
  const isOneCell = rows.length === 1 && rows[0].length === 1;
  const messages = rows.flatMap((row, r) =>
    row.flatMap((cell, c) => {
      const where = isOneCell ? "" : `Row ${r + 1}, column ${c + 1}: `;
      return isError(cell) ? [`${where}${cell.code} ${cell.message ?? ""}`.trimEnd()] : [];
    }),
  );
  const more = messages.length - MOST_MESSAGES;
  return more > 0 ? [...messages.slice(0, MOST_MESSAGES), `${more} more cells are errors.`] : messages;
}
