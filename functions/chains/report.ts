/** Records which columns of a chain were used, each under the name of the term that overrules it. */
import type { Findings } from "../../src/calibration/chains/findings";
import { cleanText, isBlankOrZero } from "../cells/cell";
import type { ChainTable, Column } from "./columns";
import type { Legs } from "./legs";

const KNOWN_BY = { heading: "by heading", contents: "by content", terms: "as the terms say" };

export function noteColumns(
  findings: Findings,
  { header, isAcross }: ChainTable,
  term: string,
  ...given: (Column | undefined)[]
): void {
  const columns = given.filter((column) => column !== undefined);
  if (columns.length === 0) return;
  const headings = columns.map(({ index }) =>
    isBlankOrZero(header[index]) ? "(no heading)" : cleanText(String(header[index])),
  );
  const places = columns.map(({ index }) => index + 1).join(" and ");
  const kind = isAcross ? "Line" : "Column";
  findings.state(
    `${term} column`,
    [...new Set(headings)].join(" and "),
    `${kind}${columns.length > 1 ? "s" : ""} ${places}, ${KNOWN_BY[columns[0].knownBy]}`,
  );
}

export function noteLegs(findings: Findings, table: ChainTable, { legs, quotedAs }: Legs): void {
  for (const { side, bid, ask } of legs) {
    const prefix = side ? `${side} ` : "";
    noteColumns(findings, table, prefix + (bid === ask ? quotedAs : "bid"), bid);
    if (bid !== ask) noteColumns(findings, table, `${prefix}ask`, ask);
  }
}
