/** Calls beside puts, where each half of a row has its own type or symbol. */
import type { Side } from "../../src/analytic/black";
import type { ChainTable } from "./columns";
import type { OptionRow, Rows } from "./rows";
import { readSide } from "./symbols";

type SideOf = (row: OptionRow) => Side | null | undefined;

export interface SideColumn {
  readonly sideOf: SideOf;
  /** The side of most of its rows, and their share of those that name one. */
  readonly usual: Side | null;
  readonly share: number;
}

function tallied(rows: Rows, sideOf: SideOf): SideColumn {
  const sides = rows.map(sideOf);
  const [calls, puts] = ["call", "put"].map((side) => sides.filter((own) => own === side).length);
  const usual = calls === puts ? null : calls > puts ? "call" : "put";
  return { sideOf, usual, share: Math.max(calls, puts) / (calls + puts) };
}

export function typeColumns({ columns }: ChainTable, rows: Rows): SideColumn[] {
  return columns
    .filter(({ field }) => field === "side")
    .map(({ index }) => tallied(rows, ({ cells }) => readSide(cells[index])));
}

export function symbolColumns(rows: Rows): SideColumn[] {
  return (rows.at(0)?.symbols ?? []).map((_, i) => tallied(rows, ({ symbols }) => symbols[i]?.side));
}

/** Whether one column is mostly of calls, and the other mostly of puts. */
export function areHalves(columns: readonly SideColumn[]): boolean {
  return columns.length === 2 && columns.every(({ usual }) => usual) && columns[0].usual !== columns[1].usual;
}

/** Marks a row with a call among the puts, or a put among the calls. Neither half of it can be trusted. */
export function oddRowTest(table: ChainTable, rows: Rows): (row: OptionRow) => boolean {
  const halves = [typeColumns(table, rows), symbolColumns(rows)].filter(areHalves).flat();
  return (row) => halves.some(({ sideOf, usual }) => (sideOf(row) ?? usual) !== usual);
}
