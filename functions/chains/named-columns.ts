/** The terms that name a chain's columns, and overrule what their headings suggest. */
import type { Side } from "../../src/analytic/black";
import { InputError } from "../../src/failure";
import { describe, isBlankOrZero, keyOf } from "../cells/cell";
import type { InputCell } from "../cells/values";
import { suggestion } from "../cells/word";
import { wordsOf } from "../market/quotes/headings";
import { COLUMN_OPTIONS } from "../settings/declared/chain";
import type { Options } from "../settings/read";
import type { Line } from "../tables/block";
import type { Column } from "./columns";
import { EXPIRY_FIELDS, type Field } from "./headings";

export interface NamedColumn {
  readonly term: string;
  readonly field: Field;
  readonly side: Side | null;
  /** A heading, a number or a letter. */
  readonly value: string;
}

/** By the word before "column" in a term's name. */
const FIELDS: Readonly<Record<string, Field>> = {
  strike: "strike",
  expiry: "expiry",
  days: "days",
  type: "side",
  symbol: "symbol",
  bid: "bid",
  ask: "ask",
  price: "middle",
  vol: "vol",
  date: "quoteDate",
  spot: "spot",
  forward: "forward",
  rate: "rate",
};

/** Naming one of a group sets the others aside. */
const RIVALS: readonly (readonly Field[])[] = [
  EXPIRY_FIELDS,
  ["spot", "underlying", "underlyingSide"],
  ["side", "isCall"],
];

export function namedColumns(terms: Options): NamedColumn[] {
  return COLUMN_OPTIONS.flatMap(({ name }): NamedColumn[] => {
    const value = terms.get(name)?.replace(/^["'](.*)["']$/, "$1");
    const [first, ...rest] = name.split(" ");
    const side = first === "call" || first === "put" ? first : null;
    return value ? [{ term: name, field: FIELDS[side ? rest[0] : first], side, value }] : [];
  });
}

/** The columns with this heading. A header of two rows was joined, so failing that, either row's heading will do. */
export function headedBy(header: Line, value: string): number[] {
  const where = (test: (cell: InputCell) => boolean): number[] =>
    header.flatMap((cell, i) => (typeof cell === "string" && test(cell) ? [i] : []));
  const exact = where((cell) => keyOf(String(cell)) === keyOf(value));
  const words = wordsOf(value).join(" ");
  if (exact.length > 0 || words === "" || /^(\d+|[a-z])$/i.test(value)) return exact;
  const ends = (test: (own: string) => boolean): number[] => where((cell) => test(wordsOf(cell).join(" ")));
  return (
    [
      ends((own) => own === words),
      ends((own) => own.endsWith(` ${words}`)),
      ends((own) => own.startsWith(`${words} `)),
    ].find(({ length }) => length > 0) ?? []
  );
}

function positionOf(value: string): number {
  if (/^\d+$/.test(value)) return Number(value);
  const letters = /^\$?([a-z]{1,2})(:\$?\1)?$/i.exec(value)?.[1].toUpperCase() ?? "";
  return [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);
}

function indicesOf({ term, value }: NamedColumn, header: Line): number[] {
  const headed = /^\d+$/.test(value) ? [] : headedBy(header, value);
  const position = positionOf(value);
  if (headed.length > 0) return headed;
  if (position >= 1 && position <= header.length) return [position - 1];
  const headings = header.filter((cell) => !isBlankOrZero(cell)).map(String);
  throw new InputError(
    `${term} is ${describe(value)}, which is no heading of the chain, and not one of its ${header.length} columns by number or letter.` +
      (headings.length > 0 ? suggestion(value, headings) : ""),
  );
}

/** Where a heading stands twice, it names both columns, and their prices tell the calls from the puts. */
export function withNames(columns: readonly Column[], header: Line, names: readonly NamedColumn[]): Column[] {
  const named = new Map<number, NamedColumn>();
  for (const name of names) {
    const indices = indicesOf(name, header);
    for (const index of indices) {
      const other = named.get(index);
      if (other && (other.field !== name.field || indices.length === 1)) {
        throw new InputError(
          `${other.term} and ${name.term} both name column ${index + 1}. Give each its own.`,
        );
      }
      named.set(index, indices.length > 1 ? { ...name, side: columns[index].side } : name);
    }
  }
  const isOverruled = ({ field, side }: Column): boolean =>
    names.some(
      (name) =>
        (name.field === field && !(name.side && side && name.side !== side)) ||
        RIVALS.some((group) => group.includes(name.field) && group.includes(field)),
    );
  return columns.map((column): Column => {
    const name = named.get(column.index);
    if (name) return { ...column, field: name.field, side: name.side, key: "", knownBy: "terms" };
    return isOverruled(column) ? { ...column, field: "unnamed", side: null } : column;
  });
}
