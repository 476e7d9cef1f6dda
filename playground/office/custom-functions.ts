/** `CustomFunctions`, and the calls that Excel makes to what an add-in associates through it. */
import type { Parameter } from "../../functions/worksheet/common/declaration";
import { showReference } from "../spreadsheet/addresses";
import type { AsyncFunction } from "../spreadsheet/async-functions";
import type { Place } from "../spreadsheet/calculation";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import { isError, rangeAt, type Value } from "../spreadsheet/values";
import type { Quirks } from "./quirks";

/** The part of functions.json that matters here. Every parameter and result is taken to be a matrix. */
export interface Metadata {
  readonly allowErrorForDataTypeAny?: boolean;
  readonly functions: readonly {
    readonly id: string;
    readonly name: string;
    readonly description: string;
    readonly parameters: readonly Parameter[];
    readonly options?: { readonly cancelable?: boolean; readonly requiresAddress?: boolean };
  }[];
}

type Entry = Metadata["functions"][number];
type Implementation = (...args: unknown[]) => unknown;

const ErrorCode = {
  divisionByZero: "#DIV/0!",
  invalidName: "#NAME?",
  invalidNumber: "#NUM!",
  invalidReference: "#REF!",
  invalidValue: "#VALUE!",
  notAvailable: "#N/A",
  nullReference: "#NULL!",
};

class CustomFunctionError {
  constructor(
    readonly code: string = ErrorCode.invalidValue,
    readonly message?: string,
  ) {}
}

/** Excel keeps a message only from its own error class, and only for two codes. */
function toErrorValue(error: unknown): Value {
  if (!(error instanceof CustomFunctionError)) return { code: ErrorCode.invalidValue };
  const { code, message } = error;
  return code === ErrorCode.invalidValue || code === ErrorCode.notAvailable ? { code, message } : { code };
}

/** NaN and Infinity reach Excel as null, which it shows as 0. */
function toValue(cell: unknown): Value {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : null;
  if (typeof cell === "string" || typeof cell === "boolean") return cell;
  return cell === null || cell === undefined ? null : toErrorValue(cell);
}

function toValues(result: unknown): Value[][] {
  const width = Array.isArray(result) && Array.isArray(result[0]) ? result[0].length : 0;
  const rows = result as unknown[][];
  if (width === 0 || rows.some((row) => !Array.isArray(row) || row.length !== width)) throw result;
  return Array.from(rows, (row) => Array.from(row, toValue));
}

export class CustomFunctionsHost {
  private readonly implementations = new Map<string, Implementation>();
  /** The global that the add-in's page sees. */
  readonly api = {
    Error: CustomFunctionError,
    ErrorCode,
    associate: (id: string | Record<string, Implementation>, implementation?: Implementation): void => {
      for (const [key, value] of Object.entries(typeof id === "string" ? { [id]: implementation } : id)) {
        if (value) this.implementations.set(key.toUpperCase(), value);
      }
    },
  };

  /** Calls wait for `loaded`, which settles once the add-in's page has run its scripts. */
  constructor(
    private readonly spreadsheet: Spreadsheet,
    private readonly metadata: Metadata,
    private readonly loaded: Promise<unknown>,
    private readonly quirks: Quirks = new Set(),
  ) {}

  functions(): AsyncFunction[] {
    return this.metadata.functions.map((entry) => ({
      name: entry.name.toUpperCase(),
      description: entry.description,
      parameters: entry.parameters,
      call: (args, place, signal) => this.call(entry, args, place, signal),
    }));
  }

  private async call(
    entry: Entry,
    args: (Value[][] | null)[],
    place: Place,
    signal: AbortSignal,
  ): Promise<Value[][]> {
    await this.loaded;
    signal.throwIfAborted();
    const implementation = this.implementations.get(entry.id.toUpperCase());
    if (!implementation)
      throw { code: "#N/A", message: `The add-in did not load ${entry.name}. Reload the page.` };
    const empty = entry.parameters.find(({ optional }, i) => !optional && args[i] === null);
    if (empty && this.quirks.has("required-arguments"))
      throw { code: "#VALUE!", message: `${empty.name} is a required argument, and can't be left empty.` };
    try {
      const matrices = args.map((rows) => rows && this.toMatrix(rows));
      const values = toValues(await implementation(...matrices, this.invocation(entry, place, signal)));
      const spoilt = this.quirks.has("excel2021") && values.flat().length > 1 && values.flat().some(isError);
      return spoilt ? [[{ code: ErrorCode.invalidValue }]] : values;
    } catch (error) {
      throw toErrorValue(error);
    }
  }

  /** An error reaches a function without its message. */
  private toMatrix(rows: Value[][]): unknown[][] {
    const blank = this.quirks.has("blanks-as-0") ? 0 : null;
    const error = rows.find((row) => row.some(isError))?.find(isError);
    if (error && !this.metadata.allowErrorForDataTypeAny) throw new CustomFunctionError(error.code);
    if (!error && blank === null) return rows;
    return rows.map((row) =>
      row.map((cell) => (isError(cell) ? new CustomFunctionError(cell.code) : (cell ?? blank))),
    );
  }

  private invocation({ name, options }: Entry, { sheetId, row, column }: Place, signal: AbortSignal): object {
    const sheetName = this.spreadsheet.workbook.getSheetBySheetId(sheetId)?.getName() ?? "";
    const address = options?.requiresAddress ? showReference(sheetName, rangeAt(row, column)) : undefined;
    const invocation: { functionName: string; address?: string; onCanceled?: () => void } = {
      functionName: name,
      address,
    };
    if (options?.cancelable) signal.addEventListener("abort", () => invocation.onCanceled?.());
    return invocation;
  }
}
