/** Keeps a chain to one underlying and, at each expiry, to one series. */
import { InputError } from "../../src/failure";
import { groupBy, leastBy } from "../../src/math/statistics";
import { describe } from "../cells/cell";
import type { ChainTable, Column } from "./columns";
import { distinctCells, type Rows } from "./rows";
import { readRoot } from "./symbols";

interface Rooted {
  readonly expiry: number;
  readonly root: string;
}

/** A column with more different names than this, and one for every few rows, holds each option's own code. */
const MOST_ROOTS = 4;
const ROWS_A_CODE = 3;

/**
 * The column that names the underlying, or its series. Until 2010 one underlying had many unlike roots, so those
 * are passed over where another column shows that it is one.
 */
export function rootColumn({ columns }: ChainTable, rows: Rows): Column | undefined {
  const namesIn = (column: Column): string[] => [...new Set(distinctCells(rows, column).map(readRoot))];
  const isOne = columns.some(
    (column) =>
      (column.field === "root" || column.field === "issuer") && distinctCells(rows, column).length === 1,
  );
  return columns.find((column) => {
    const names = column.field === "root" ? namesIn(column) : [];
    const areCodes = names.length > Math.max(MOST_ROOTS, rows.length / ROWS_A_CODE);
    return names.some(Boolean) && !areCodes && !(isOne && strangers(names));
  });
}

/** Two roots that don't start alike, if there are any. */
function strangers(names: readonly string[]): [string, string] | null {
  const roots = names.filter(Boolean).sort((a, b) => a.length - b.length || a.localeCompare(b));
  const stranger = roots.find((root) => !root.startsWith(roots[0].slice(0, 3)));
  return stranger ? [roots[0], stranger] : null;
}

/**
 * SPX and SPXW expire on the same day at different hours, so mixing them would make a ragged smile.
 * Each expiry keeps the root with the most quotes. A root that ends in a digit is an adjusted contract.
 */
export function oneRootEach<Listing extends Rooted>(listings: readonly Listing[]): Listing[] {
  const roots = [...new Set(listings.map(({ root }) => root))];
  const two = strangers(roots);
  if (two) {
    throw new InputError(
      `chain has options on both ${describe(two[0])} and ${describe(two[1])}. Select the rows of one underlying.`,
    );
  }
  const adjusted = new Set(roots.filter((root) => /\d$/.test(root) && roots.includes(root.slice(0, -1))));
  const standard = listings.filter(({ root }) => !adjusted.has(root));
  return [...groupBy(standard, ({ expiry }) => expiry).values()].flatMap((same) => {
    const byRoot = [...groupBy(same, ({ root }) => root)].sort(([a], [b]) => a.localeCompare(b));
    return leastBy(byRoot, ([, group]) => -group.length)[1];
  });
}
