/**
 * Asynchronous functions, run side by side as Excel runs them. A call gives #GETTING_DATA at once, and
 * its cell is evaluated again when the answer is in. Univer's own `registerAsyncFunction` awaits one
 * call at a time, turns omitted arguments into 0, and stops calculating at the first rejection.
 */
import {
  BaseFunction,
  FunctionType,
  IDescriptionService,
  IFunctionService,
  type BaseValueObject,
  type FunctionVariantType,
  type IFunctionInfo,
} from "@univerjs/engine-formula";
import type { Parameter } from "../../functions/worksheet/common/declaration";
import { keyOf, type Calculation, type Place } from "./calculation";
import { arrayOf, errorValue, isError, PENDING, rangeAt, rowsOf, toValueObject } from "./values";
import type { ErrorValue, Value } from "./values";

export interface AsyncFunction {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly Parameter[];
  /**
   * `args` has an entry for each parameter, null where it was left out. `signal` aborts when the cell
   * no longer wants the answer. To fail as a whole, reject with an `ErrorValue`.
   */
  call(args: (Value[][] | null)[], place: Place, signal: AbortSignal): Promise<Value[][]>;
}

interface Argument {
  readonly rows: Value[][] | null;
  readonly text: string;
  readonly pending: boolean;
}

interface Call {
  /** The function's name and its arguments, as text. */
  readonly identity: readonly string[];
  readonly abort: AbortController;
  result: BaseValueObject;
}

class Executor extends BaseFunction {
  constructor(
    name: string,
    private readonly evaluate: (args: BaseValueObject[]) => BaseValueObject,
  ) {
    super(name);
  }

  override calculate(...args: BaseValueObject[]): BaseValueObject {
    return this.evaluate(args);
  }
}

export class AsyncFunctions {
  /** The calls that each formula made when it was last evaluated. */
  private readonly cells = new Map<string, { place: Place; calls: Call[] }>();
  private readonly running = new Set<Call>();
  /** Many cells read one table, which is converted once. */
  private readonly converted = new WeakMap<BaseValueObject, Argument>();
  /** The calls that the formula being evaluated has made so far, and whether it waits for any. */
  private made: Call[] = [];
  private waiting = false;

  constructor(
    private readonly calculation: Calculation,
    hasFormula: (place: Place) => boolean,
  ) {
    calculation.filters.push((value, place) => this.finishFormula(value, place));
    calculation.waits.push(() => this.running.size > 0);
    calculation.passed.subscribe(() => {
      for (const { place } of this.cells.values()) if (!hasFormula(place)) this.keep(place, []);
    });
  }

  register(functions: readonly AsyncFunction[]): void {
    const { injector } = this.calculation;
    const executors = functions.map((each) => new Executor(each.name, (args) => this.evaluate(each, args)));
    injector.get(IFunctionService).registerExecutors(...executors);
    injector.get(IDescriptionService).registerDescriptions(functions.map(helpFor));
  }

  private evaluate(called: AsyncFunction, given: BaseValueObject[]): BaseValueObject {
    const fault = countFault(called, given.length);
    if (fault) return errorValue("#VALUE!", fault);
    const args = called.parameters.map((_, index) => this.convert(given[index]));
    const result = args.some(({ pending }) => pending) ? PENDING : this.callOnce(called, args).result;
    this.waiting ||= result === PENDING;
    return result;
  }

  private convert(object: BaseValueObject | undefined): Argument {
    if (!object || object.isNull()) return { rows: null, text: "", pending: false };
    let argument = this.converted.get(object);
    if (!argument) {
      const rows = rowsOf(object);
      const pending = rows.some((row) =>
        row.some((cell) => isError(cell) && cell.code === PENDING.getValue()),
      );
      argument = { rows, text: JSON.stringify(rows), pending };
      this.converted.set(object, argument);
    }
    return argument;
  }

  private callOnce(called: AsyncFunction, args: Argument[]): Call {
    const { place } = this.calculation;
    const identity = [called.name, ...args.map(({ text }) => text)];
    const isSame = (call: Call): boolean => call.identity.every((text, index) => text === identity[index]);
    const known = this.cells.get(keyOf(place))?.calls.find(isSame) ?? this.made.find(isSame);
    const call = known ?? { identity, abort: new AbortController(), result: PENDING };
    if (!known) void this.run(call, called, args, place);
    this.made.push(call);
    return call;
  }

  private async run(call: Call, called: AsyncFunction, args: Argument[], place: Place): Promise<void> {
    this.running.add(call);
    const blocks = args.map(({ rows }) => rows);
    call.result = await called.call(blocks, place, call.abort.signal).then(
      (rows) => arrayOf(rows.map((row) => row.map(toValueObject))),
      ({ code, message }: ErrorValue) => errorValue(code, message),
    );
    if (!this.running.delete(call)) return;
    const others = this.cells.get(keyOf(place))?.calls ?? [];
    if (others.some((other) => this.running.has(other))) return;
    this.calculation.recalculate(place.sheetId, rangeAt(place.row, place.column));
  }

  /** A formula that waits shows as waiting, even where IFERROR has put a number in its place. */
  private finishFormula(value: FunctionVariantType, place: Place): FunctionVariantType {
    const { waiting } = this;
    this.keep(place, this.made);
    this.made = [];
    this.waiting = false;
    return waiting ? PENDING : value;
  }

  /** Cancels the other calls of a cell. */
  private keep(place: Place, calls: Call[]): void {
    const key = keyOf(place);
    const kept = new Set(calls);
    for (const call of this.cells.get(key)?.calls ?? []) {
      if (!kept.has(call) && this.running.delete(call)) call.abort.abort();
    }
    if (kept.size > 0) this.cells.set(key, { place, calls: [...kept] });
    else this.cells.delete(key);
  }
}

/** Excel does not let such a formula be entered. */
function countFault({ name, parameters }: AsyncFunction, count: number): string | null {
  if (count > parameters.length) return `${name} takes at most ${parameters.length} arguments, not ${count}.`;
  const required = parameters.filter(({ optional }) => !optional).map((parameter) => parameter.name);
  return count < required.length
    ? `${required[count]} is missing. ${name} needs ${required.join(", ")}.`
    : null;
}

function helpFor({ name, description, parameters }: AsyncFunction): IFunctionInfo {
  return {
    functionName: name,
    functionType: FunctionType.User,
    description,
    abstract: description,
    functionParameter: parameters.map((parameter) => ({
      name: parameter.name,
      detail: parameter.description,
      example: parameter.name,
      require: parameter.optional ? 0 : 1,
      repeat: 0,
    })),
  };
}
