/** The one reader of CSV and .xlsx files. What a file is comes from its bytes, not from its name. */
import { InputError } from "../src/failure";
import { checkByteCount, type FileSheet, type SpreadsheetFile } from "./contents";
import { readCsv } from "./csv";
import { decodeText, startsWith } from "./encoding";

export type { FileCell, FileSheet, SpreadsheetFile } from "./contents";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** The container of an .xls file, and of an encrypted .xlsx. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

/** The sheet of a CSV file is called `name`. Throws an InputError that says what is wrong with the file. */
export async function readSpreadsheetFile(bytes: Uint8Array, name = "Sheet1"): Promise<SpreadsheetFile> {
  checkByteCount(bytes.length);
  if (startsWith(bytes, COMPOUND_FILE)) {
    throw new InputError(
      "The file is an .xls workbook, or has a password. Save it as .xlsx or CSV, with none.",
    );
  }
  const file = startsWith(bytes, ZIP)
    ? await (await import("./xlsx")).readXlsx(bytes)
    : readCsv(decodeText(bytes), name);
  if (file.sheets.every(({ rows }) => rows.length === 0)) throw new InputError("The file is empty.");
  return file;
}

/** Reads a file that a user chose, unless it is too large to. A message starts with the file's name. */
export async function readPickedFile(
  file: Pick<File, "name" | "size" | "arrayBuffer">,
): Promise<SpreadsheetFile> {
  try {
    checkByteCount(file.size);
    return await readSpreadsheetFile(
      new Uint8Array(await file.arrayBuffer()),
      file.name.replace(/\.\w+$/, ""),
    );
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file.name}: ${error.message}`) : error;
  }
}

/** The sheet to use where only one is wanted: the first with a value, of those on show if there is any. */
export function mainSheet({ sheets }: SpreadsheetFile): FileSheet {
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  return filled.find(({ hidden }) => !hidden) ?? filled[0];
}
