/** A list with a row for each quote, turned into a table with a row for each tenor. */
import { InputError } from "../../src/failure";
import { describe, isBlankOrZero, refuseError } from "../cells/cell";
import { looseNumber } from "../cells/number";
import type { Block, InputCell } from "../cells/values";
import { isGap } from "../market/quotes/entries";
import { headingKey, HEADINGS, meaningOf } from "../market/quotes/headings";
import { columnOf } from "../market/quotes/list";
import { cellsAt, filledIn, type Line } from "../tables/block";
import { isWords } from "../tables/lines";
import { findTable, type FoundTable } from "../tables/table";
import { hasOwnUnit, powerUnder } from "../tables/units";
import { isWorded, namesInstrument, type Price, readHeading, sideOfBare, wordsOfHeading } from "./headings";

const UNIT = "(in)?(pct|percent|bps?|decimal|fraction)?";
const DELTA = new RegExp(`^(call|put|spot|forward|fwd)?(deltas?|δ)(bucket|pillar|point)?${UNIT}$`);
const KIND = /^(quote|option)?(type|kind|instrument|structure|strategy|pillar|point|label|quote|strike)$/;
const BARE_PRICE = new RegExp(`^(?:px)?(mid|bid|ask|offer|spread|value|quote|last)${UNIT}$`);
const TENOR = {
  years: HEADINGS.years,
  expiry: HEADINGS.expiry,
  days: HEADINGS.days,
  months: HEADINGS.months,
};

function priceOf(heading: InputCell): Price | null {
  const word = BARE_PRICE.exec(headingKey(heading))?.[1] ?? columnOf(heading) ?? "";
  if (/^(vol|mid|value|quote|last)$/.test(word)) return "mid";
  if (word === "spread") return word;
  return /^bid/.test(word) ? "bid" : /^(ask|offer)/.test(word) ? "ask" : null;
}

const tenorIn = (header: Line): number =>
  header.findIndex(
    (heading) => meaningOf(headingKey(heading), TENOR) !== null || headingKey(heading) === "time",
  );

function score(line: Line): number {
  const namesQuotes = line.some(
    (heading) => DELTA.test(headingKey(heading)) || KIND.test(headingKey(heading)),
  );
  const hasFigures = line.some((heading) => priceOf(heading) !== null);
  return Number(namesQuotes && hasFigures && tenorIn(line) >= 0 && !line.some(isWorded));
}

/** A row's quote as a heading would name it, from its delta and the words beside that. */
function labelOf(cells: Line, bare: "call" | "put", place: string): string {
  for (const cell of cells) refuseError(cell, place);
  const parts = filledIn(cells).filter((cell) => !isGap(cell));
  const label = [...new Set(parts)].join(" ");
  const heading = readHeading(parts.length === 1 ? parts[0] : label, bare);
  const isSigned = parts.some((cell) => looseNumber(cell) < 0);
  if (heading && !(isSigned && heading.instrument !== "put")) return wordsOfHeading(heading);
  throw new InputError(
    `${place} is ${describe(label)}, which names no quote. Write it as "ATM", "25D RR", "25D BF", "25D Put" or "25D Call".`,
  );
}

function pivoted(list: FoundTable, naming: readonly number[]): Pick<FoundTable, "header" | "rows"> {
  const { titles, header, rows, rowNumbers, isAcross } = list;
  const tenorAt = tenorIn(header);
  const prices = [...header.keys()].filter((i) => !naming.includes(i) && priceOf(header[i]) !== null);
  const bare = sideOfBare([...titles, header]);
  const byTenor = new Map<InputCell, Map<string, InputCell>>();
  const headings = new Set<string>();
  rows.forEach((row, r) => {
    if (prices.every((i) => isGap(row[i])) && isBlankOrZero(row[tenorAt])) return;
    const place = `table's delta in ${isAcross ? "column" : "row"} ${rowNumbers[r]}`;
    const cells = naming.map((i) => row[i]);
    const label = labelOf(cells, bare, place);
    const quotes = byTenor.get(row[tenorAt]) ?? new Map<string, InputCell>();
    byTenor.set(row[tenorAt], quotes);
    for (const i of prices) {
      const unit = powerUnder(String(header[i])) === -4 && !hasOwnUnit(row[i]) ? " bp" : "";
      const side = prices.length === 1 && priceOf(header[i]) === "mid" ? "" : ` ${priceOf(header[i])}`;
      const heading = label + side + unit;
      if (quotes.has(heading) && quotes.get(heading) !== row[i]) {
        throw new InputError(
          `table has both ${describe(quotes.get(heading))} and ${describe(row[i])} for ${describe(heading)} at ${describe(row[tenorAt])}. ` +
            `Keep one day's quotes on one underlying, and tell the wings apart as Put and Call.`,
        );
      }
      quotes.set(heading, row[i]);
      headings.add(heading);
    }
  });
  return {
    header: [header[tenorAt], ...headings],
    rows: [...byTenor].map(([tenor, quotes]) => [
      tenor,
      ...[...headings].map((heading) => quotes.get(heading)),
    ]),
  };
}

/** null for any other layout. The list's own header becomes a title, since it can state the unit. */
export function findList(block: Block): Pick<FoundTable, "titles" | "header" | "rows"> | null {
  const list = findTable(block, { score, enough: 1 });
  if (list === null) return null;
  const { titles, header, rows } = list;
  const isOfWords = (i: number): boolean => {
    const cells = filledIn(cellsAt(rows, i));
    const naming = cells.filter(
      (cell) => isWords(cell) && (namesInstrument(cell) || readHeading(cell, "call")),
    );
    return naming.length > cells.length / 2;
  };
  const naming = [...header.keys()].filter(
    (i) => i !== tenorIn(header) && (DELTA.test(headingKey(header[i])) || isOfWords(i)),
  );
  return naming.length === 0 ? null : { titles: [...titles, header], ...pivoted(list, naming) };
}
