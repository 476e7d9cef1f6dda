/** Remembers the errors that went to each cell, since Excel gives an add-in only their codes back. */
import { LRUCache } from "lru-cache";
import { type Argument, type Block, type CellError, isErrorCell } from "../cells/values";

export interface PlacedError {
  readonly row: number;
  readonly column: number;
  readonly error: CellError;
}

interface FailedCall {
  readonly name: string;
  readonly errors: readonly PlacedError[];
  /** By `Date.now()`. */
  readonly time: number;
}

const MOST_ERRORS = 50_000;

/** Excel calls an outer function straight after an inner one. An older failure may be another formula's. */
const NESTED_WITHIN_MS = 10_000;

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
  failures.set(keyOf(address), [{ name, errors, time: Date.now() }, ...others]);
}

/** Call it as a call starts. Were it to wait for success, a call could wipe out the error of one beside it. */
export function forgetErrors(address: string, name: string): void {
  if (failures.size === 0) return;
  const others = failures.get(keyOf(address))?.filter((call) => call.name !== name);
  if (others?.length) failures.set(keyOf(address), others);
  else failures.delete(keyOf(address));
}

function holdsErrorsOf({ errors }: FailedCall, argument: Argument): argument is Block {
  if (!Array.isArray(argument) || (argument as Block).flat().filter(isErrorCell).length !== errors.length)
    return false;
  return errors.every(({ row, column, error }) => argument[row]?.[column]?.code === error.code);
}

/**
 * In FDPRICE(…, LOCALVOL(…)), Excel hands the outer call only the code of the inner one's error. Both calls have
 * one address, so the message is put back, where just one argument has the errors of the cell's last failure.
 */
export function withInnerCauses(address: string, args: Argument[]): Argument[] {
  const inner = failures.size > 0 ? failures.get(keyOf(address))?.[0] : undefined;
  if (!inner || Date.now() - inner.time > NESTED_WITHIN_MS) return args;
  const matches = args.filter((argument) => holdsErrorsOf(inner, argument));
  if (matches.length !== 1) return args;
  const rows = matches[0].map((row) => [...row]);
  for (const { row, column, error } of inner.errors)
    rows[row][column] = { code: error.code, message: error.message };
  return args.map((argument) => (argument === matches[0] ? rows : argument));
}

/**
 * `address` is the formula's cell, as in "Sheet1!B2". `row` and `column` count from there into its spill.
 * With `called`, only that function's call is looked at.
 */
export function errorAt(
  address: string,
  row: number,
  column: number,
  called?: string,
): { name: string; error: CellError } | undefined {
  for (const { name, errors } of failures.get(keyOf(address)) ?? []) {
    if (called !== undefined && name !== called) continue;
    const found = errors.find((placed) => placed.row === row && placed.column === column);
    if (found) return { name, error: found.error };
  }
  return undefined;
}
