/** Array arithmetic as in today's Excel. Left alone, Univer gives other numbers and no error. */
import type { Injector } from "@univerjs/core";
import {
  IFunctionService,
  Interpreter,
  NullValueObject,
  type ArrayValueObject,
  type BaseFunction,
  type BaseValueObject,
} from "@univerjs/engine-formula";
import { keyOf, type Calculation } from "./calculation";
import { arrayOf, errorValue, rowsOf, tabulate, toValueObject } from "./values";

type Calculate = (...args: BaseValueObject[]) => BaseValueObject;

const OPERATORS = ["PLUS", "MINUS", "MULTIPLY", "DIVIDED", "POWER", "COMPARE"];
const VOLATILE = ["RAND", "RANDBETWEEN", "RANDARRAY", "NOW"];

function executorOf(injector: Injector, name: string): BaseFunction {
  const executor = injector.get(IFunctionService).getExecutor(name);
  if (!executor) throw new Error(`Univer has no function ${name}.`);
  return executor;
}

function wrap(injector: Injector, name: string, wrapper: (calculate: Calculate) => Calculate): void {
  const executor = executorOf(injector, name);
  executor.calculate = wrapper(executor.calculate.bind(executor) as Calculate);
}

function shapeOf(value: BaseValueObject): [rows: number, columns: number] {
  const array = value as ArrayValueObject;
  return value.isArray() ? [array.getRowCount(), array.getColumnCount()] : [1, 1];
}

/** A single row or column repeats. Past the end of any other array is #N/A. */
function elementOf(value: BaseValueObject, row: number, column: number): BaseValueObject {
  if (!value.isArray()) return value;
  const [rows, columns] = shapeOf(value);
  const [r, c] = [rows === 1 ? 0 : row, columns === 1 ? 0 : column];
  if (r >= rows || c >= columns) return errorValue("#N/A", "The arrays in the formula differ in size.");
  return (value as ArrayValueObject).getValueOrDefault(r, c) ?? NullValueObject.create();
}

function broadcast(calculate: Calculate): Calculate {
  return (...args) => {
    if (!args.some((arg) => arg.isArray())) return calculate(...args);
    const shapes = args.map(shapeOf);
    const [rows, columns] = [0, 1].map((axis) => Math.max(1, ...shapes.map((shape) => shape[axis])));
    return arrayOf(
      tabulate(rows, columns, (row, column) => calculate(...args.map((arg) => elementOf(arg, row, column)))),
    );
  };
}

/** One condition picks a whole branch, whatever the shape of the other. */
function branching(calculate: Calculate): Calculate {
  return (test, ...branches) =>
    shapeOf(test).every((size) => size === 1)
      ? calculate(elementOf(test, 0, 0), ...branches)
      : broadcast(calculate)(test, ...branches);
}

/** Excel compares 15 digits. Univer calls two numbers equal when they share 12. */
function atFullPrecision(compare: Calculate): Calculate {
  return (left, right) => {
    if (!left.isNumber() || !right.isNumber()) return compare(left, right);
    const [a, b] = [left, right].map((side) => Number(Number(side.getValue()).toPrecision(15)));
    return compare(toValueObject(Math.sign(a - b)), toValueObject(0));
  };
}

export function correctArithmetic(injector: Injector): void {
  wrap(injector, "COMPARE", atFullPrecision);
  for (const name of OPERATORS) wrap(injector, name, broadcast);
  wrap(injector, "IF", branching);
  // These cut an array down to the one element in the formula's own row, as Excel did before it could spill.
  Object.assign(injector.get(Interpreter), { _preserveLazyIfSelectedReferenceArray: () => true });
  Object.assign(executorOf(injector, "LINEST"), { returnsLegacyArrayAsScalar: false });
}

/**
 * Holds RAND and NOW still from one edit to the next. An asynchronous function evaluates its cell twice,
 * and would otherwise find new arguments each time and never finish.
 */
export function steadyVolatileFunctions(calculation: Calculation): void {
  const drawn = new Map<string, BaseValueObject>();
  let drawsInFormula = 0;
  calculation.edited.subscribe(() => drawn.clear());
  calculation.filters.push((value) => {
    drawsInFormula = 0;
    return value;
  });
  for (const name of VOLATILE) {
    wrap(calculation.injector, name, (calculate) => (...args) => {
      const key = JSON.stringify([keyOf(calculation.place), drawsInFormula++, name, args.map(rowsOf)]);
      const value = drawn.get(key) ?? calculate(...args);
      drawn.set(key, value);
      return value;
    });
  }
}
