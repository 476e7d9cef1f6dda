/** Finds a table by delta in a range, whichever way it is laid, and says what each of its columns holds. */
import { InputError } from "../../src/failure";
import { describe, isBlankOrZero, refuseError } from "../cells/cell";
import { looseNumber } from "../cells/number";
import { isSerial, isTimeText } from "../cells/time";
import { isErrorCell, type Block, type InputCell } from "../cells/values";
import { isExpiryAgain, isForward } from "../market/quotes/edges";
import { cellsAt, filledIn, isFilled, showShape, transpose, type Line } from "../tables/block";
import { findBody, likelier } from "../tables/body";
import { isWords } from "../tables/lines";
import { findTable, type FoundTable } from "../tables/table";
import { isSuspect, isWorded, readHeading, sideOfBare, type Heading } from "./headings";
import { findList } from "./list";
import { withDeltasJoined } from "./two-rows";

export interface Column extends Heading {
  /** The heading as a message shows it. */
  readonly label: string;
  readonly cells: Line;
}

export interface Layout {
  readonly tenors: Line;
  readonly tenorHeading: string;
  readonly columns: readonly Column[];
  /** All the words of the titles and the header. */
  readonly words: string;
}

type Found = Pick<FoundTable, "titles" | "header" | "rows">;

/** The corner of a matrix whose figures are no deltas, however like them they look. */
const BY_STRIKE = /^(?!.*delta).*(strike|moneyness|\bk\b)/i;
const TENOR_HEADING = /tenor|term|expir|matur|period|\b(exp|t|time|years?|months?|weeks?|days?|dte)\b/i;

/** A header is the better for each quote that it names, and for each that it calls bid, ask, mid or spread. */
function score(line: Line): number {
  const headings = line.slice(1).filter(isWorded);
  return headings.length + headings.filter((cell) => readHeading(cell, "call")?.price).length / 2;
}

const sideOf = (rows: Block): Line => cellsAt(rows.slice(1), 0);
const isTenor = (cell: InputCell): boolean => isTimeText(cell) || isSerial(cell);
const isDeltaEdge = (rows: Block): boolean =>
  filledIn(rows[0].slice(1)).every(
    (cell) => readHeading(cell, "call") ?? (isForward(cell) || isExpiryAgain(cell)),
  ) && !sideOf(rows).every(isWords);

/** Deltas run as far above 50 as below it. */
function isLadder([edge]: Block): boolean {
  const sizes = edge.slice(1).map((cell) => readHeading(cell, "call")?.size ?? NaN);
  return (
    sizes.length > 1 && sizes.every((size, i) => Math.abs(size + sizes[sizes.length - 1 - i] - 1) < 1e-9)
  );
}

/** A matrix whose deltas are figures, such as 10, 25, 50, 75, 90, or look like days, as 25D does. */
function findMatrix(block: Block): Found | null {
  const body = findBody(block);
  if (body === null || body.rows.length < 2 || body.rows[0].length < 2) return null;
  // A figure or a tenor in the corner starts a row of vols, whose header was left out.
  const corner = body.rows[0][0];
  if (!(isBlankOrZero(corner) || isWords(corner)) || BY_STRIKE.test(String(corner))) return null;
  const [down, across] = [body.rows, transpose(body.rows)];
  if (!isDeltaEdge(down) && !isDeltaEdge(across)) return null;
  const rows = likelier(down, across, [
    isDeltaEdge,
    (reading) => sideOf(reading).some((cell) => isTenor(cell) && !readHeading(cell, "call")),
    (reading) => reading[0].slice(1).some((cell) => looseNumber(cell) < 0),
    (reading) => isLadder(reading) && reading[0].slice(1).every((cell) => looseNumber(cell) >= 1),
    isLadder,
  ]);
  if (rows === null) {
    throw new InputError(
      `table has figures along both edges that could be deltas. Write the tenors as "1M" and "1Y", or the deltas as "25D Call".`,
    );
  }
  return { titles: body.titles, header: rows[0], rows: rows.slice(1) };
}

function find(block: Block): Found {
  if (block.every((row) => row.every(isErrorCell))) refuseError(block[0][0], "table");
  const found = findList(block) ?? findTable(withDeltasJoined(block), { score }) ?? findMatrix(block);
  if (found !== null) return found;
  throw new InputError(
    `table is a range of ${showShape(block)} with no deltas for a header. Give tenors against "ATM", "25D RR" and ` +
      `"25D BF", or against vols such as "25D Put" and "25D Call", or a list headed tenor, delta and vol.`,
  );
}

export function readLayout(block: Block): Layout {
  const { titles, header, rows } = find(block);
  const labels = header.map((cell) => (typeof cell === "string" ? cell : ""));
  const bare = sideOfBare([...titles, header]);
  const used = [...header.keys()].filter((i) => !isBlankOrZero(header[i]) || isFilled(cellsAt(rows, i)));
  if (rows.length === 0)
    throw new InputError("table has a header and no rows. Select the tenors under it too.");
  const tenorAt =
    used.find((i) => TENOR_HEADING.test(labels[i]) && !isWorded(header[i])) ??
    used.find((i) => cellsAt(rows, i).some(isTimeText)) ??
    used[0];
  if (isWorded(header[tenorAt]) && !cellsAt(rows, tenorAt).some(isTenor))
    throw new InputError(
      `table starts with ${describe(header[tenorAt])}, and has no tenors. Select them too.`,
    );
  const headings = header.map((cell, i) => (i === tenorAt ? null : readHeading(cell, bare)));
  const firstQuote = headings.findIndex((heading) => heading !== null);
  const others = used.filter((i) => i !== tenorAt && headings[i] === null);

  for (const i of others) {
    const isLost = isBlankOrZero(header[i]) ? i > firstQuote : isSuspect(header[i]);
    if (!isLost || !cellsAt(rows, i).some((cell) => Math.abs(looseNumber(cell)) > 0)) continue;
    throw new InputError(
      `table has figures under the heading ${describe(header[i])}, which names no quote. ` +
        `Write it as "ATM", "25D RR", "25D BF", "25D Put" or "25D Call", with Bid, Ask, Mid or Spread if need be.`,
    );
  }
  return {
    tenors: cellsAt(rows, tenorAt),
    tenorHeading: labels[tenorAt],
    columns: headings.flatMap((heading, i) =>
      heading
        ? [
            {
              ...heading,
              label: `${isWorded(header[i]) ? "" : "delta "}${describe(header[i])}`,
              cells: cellsAt(rows, i),
            },
          ]
        : [],
    ),
    words: [...titles.flat(), ...labels].join(" "),
  };
}
