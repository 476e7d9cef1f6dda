/** Remembers the errors that went to each cell, since Excel gives an add-in only their codes back. */
import { LRUCache } from "lru-cache";
import type { CellError } from "../cells/values";

export interface PlacedError {
  readonly row: number;
  readonly column: number;
  readonly error: CellError;
}

interface FailedCall {
  readonly name: string;
  readonly errors: readonly PlacedError[];
}

const MOST_ERRORS = 50_000;

/** By address, the latest call first. Where calls are nested, that is the outermost. */
const failures = new LRUCache<string, readonly FailedCall[]>({
  maxSize: MOST_ERRORS,
  sizeCalculation: (calls) => calls.reduce((count, { errors }) => count + errors.length, 0),
});

/** A sheet's name may or may not be quoted, and may follow the workbook's. */
function keyOf(address: string): string {
  return address.replace(/'|\[.*\]/g, "").toLowerCase();
}

export function rememberErrors(address: string, name: string, errors: readonly PlacedError[]): void {
  const others = failures.get(keyOf(address))?.filter((call) => call.name !== name) ?? [];
  failures.set(keyOf(address), [{ name, errors }, ...others]);
}

/** Call it as a call starts. Were it to wait for success, a call could wipe out the error of one beside it. */
export function forgetErrors(address: string, name: string): void {
  if (failures.size === 0) return;
  const others = failures.get(keyOf(address))?.filter((call) => call.name !== name);
  if (others?.length) failures.set(keyOf(address), others);
  else failures.delete(keyOf(address));
}

/** `address` is the formula's cell, as in "Sheet1!B2". `row` and `column` count from there into its spill. */
export function errorAt(
  address: string,
  row: number,
  column: number,
): { name: string; error: CellError } | undefined {
  for (const { name, errors } of failures.get(keyOf(address)) ?? []) {
    const found = errors.find((placed) => placed.row === row && placed.column === column);
    if (found) return { name, error: found.error };
  }
  return undefined;
}
