/** Delimited text, as spreadsheets and brokers write it. */
import Papa from "papaparse";
import { InputError } from "../src/failure";
import { checkCellCount, toRectangle, type SpreadsheetFile } from "./contents";
import { findDelimiter } from "./delimiter";
import { convertFields } from "./numbers";

/** A first line by which a file tells Excel its delimiter. */
const DECLARATION = /^"?sep=(.)"?[,;\t ]*\n/i;

export function readCsv(whole: string, name: string): SpreadsheetFile {
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(whole)) {
    throw new InputError("The file is a web page or XML, and not CSV. Download it again, or save it as CSV.");
  }
  const declared = DECLARATION.exec(whole)?.[1];
  const text = whole.replace(DECLARATION, "");
  const { rows, warnings } = convertFields(splitFields(text, declared ?? findDelimiter(text)));
  const sheet = { name, rows: toRectangle(rows), formulas: [], numberFormats: [], hidden: false };
  return { sheets: [sheet], names: {}, warnings };
}

function splitFields(text: string, delimiter: string): string[][] {
  const rows: string[][] = [];
  let cells = 0;
  Papa.parse<string[]>(withoutSpaceBeforeQuotes(text, delimiter), {
    delimiter,
    newline: "\n",
    step: ({ data, errors }) => {
      if (errors.length > 0) {
        throw new InputError(
          `Row ${rows.length + 1} has a quotation mark with no partner. Remove it, or double it.`,
        );
      }
      checkCellCount((cells += data.length));
      rows.push(data);
    },
  });
  return rows;
}

/** In `a, "1,5"` the quotes are meant to hold the field together, though a space comes first. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  const separator = `[\\n\\u{${delimiter.charCodeAt(0).toString(16)}}]`;
  return text.replace(new RegExp(`(^|${separator}) *("[^"]*(?:""[^"]*)*")`, "gu"), "$1$2");
}
