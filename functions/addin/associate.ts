/** The worksheet functions as Excel calls them. */
import { type Argument, type CellError, isErrorCell, type ResultCell, type Table } from "../cells/values";
import { showCount } from "../limits";
import { WORKSHEET_FUNCTIONS } from "../worksheet";
import { forgetErrors, type PlacedError, rememberErrors } from "./cell-errors";
import { calculator, CANCELLED, pool } from "./runtime";

type ExcelTable = (ResultCell | CustomFunctions.Error)[][];

/** A result of over 5 MB never reaches Excel, and its cell stays busy. Only errors can make one so large. */
const MOST_BYTES = 4_500_000;
const [CELL_BYTES, ERROR_BYTES] = [26, 180];

/** `CustomFunctions.Error` does not exist yet while the page loads. No other error keeps its message. */
function toExcelError({ code, message }: CellError): CustomFunctions.Error {
  return new CustomFunctions.Error(code as CustomFunctions.ErrorCode, message);
}

function errorsIn(table: Table): PlacedError[] {
  const errors: PlacedError[] = [];
  for (let row = 0; row < table.length; row++) {
    for (let column = 0; column < table[row].length; column++) {
      const cell = table[row][column];
      if (typeof cell === "object") errors.push({ row, column, error: cell });
    }
  }
  return errors;
}

function refuseIfTooLarge(table: Table, errors: readonly PlacedError[]): CellError | undefined {
  let bytes = CELL_BYTES * table.length * table[0].length;
  for (const { error } of errors) bytes += ERROR_BYTES + error.message.length;
  if (bytes <= MOST_BYTES) return undefined;
  const [{ row, column, error }] = errors;
  const excess = `${showCount(errors.length)} cells are errors, too many to send to Excel.`;
  return { code: error.code, message: `${excess} Row ${row + 1}, column ${column + 1}: ${error.message}` };
}

function invoke(
  name: string,
  args: Argument[],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<ExcelTable> {
  const { address } = invocation;
  if (address) forgetErrors(address, name);
  return new Promise((resolve, reject) => {
    const fail = (error: CellError): void => {
      if (address) rememberErrors(address, name, [{ row: 0, column: 0, error }]);
      reject(toExcelError(error));
    };
    const succeed = (table: Table): void => {
      const errors = errorsIn(table);
      if (errors.length === 0) return resolve(table);
      const refusal = refuseIfTooLarge(table, errors);
      if (refusal) return fail(refusal);
      if (address) rememberErrors(address, name, errors);
      resolve(table.map((row) => row.map((cell) => (isErrorCell(cell) ? toExcelError(cell) : cell))));
    };
    const cancel = calculator.start(name, args, { resolve: succeed, reject: fail });
    invocation.onCanceled = (): void => {
      cancel();
      reject(toExcelError(CANCELLED));
    };
  });
}

/** Call it as the script loads. By the time that Office is ready, Excel may have looked for the functions. */
export function associateFunctions(): void {
  for (const { name } of WORKSHEET_FUNCTIONS) {
    // The invocation comes last, after as many arguments as the functions.json in Excel's cache declares.
    CustomFunctions.associate(name, (...args: unknown[]) => {
      const invocation = args.pop() as CustomFunctions.CancelableInvocation;
      return invoke(name, args as Argument[], invocation);
    });
  }
  pool.warmUp();
}
