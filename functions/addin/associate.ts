/** The worksheet functions as Excel calls them. */
import { type Argument, type CellError, isErrorCell, type ResultCell, type Table } from "../cells/values";
import { WORKSHEET_FUNCTIONS } from "../worksheet";
import { forgetErrors, rememberErrors, withInnerCauses } from "./cell-errors";
import { calculator, CANCELLED, pool } from "./runtime";
import { errorsIn, sendable } from "./spilled-errors";

type ExcelTable = (ResultCell | CustomFunctions.Error)[][];

/** `CustomFunctions.Error` does not exist yet while the page loads. No other error keeps its message. */
function toExcelError({ code, message }: CellError): CustomFunctions.Error {
  return new CustomFunctions.Error(code as CustomFunctions.ErrorCode, message);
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
      const sent = sendable(name, table, errors);
      if (!Array.isArray(sent)) return fail(sent);
      if (address) rememberErrors(address, name, errors);
      resolve(sent.map((row) => row.map((cell) => (isErrorCell(cell) ? toExcelError(cell) : cell))));
    };
    const explained = address ? withInnerCauses(address, args) : args;
    const cancel = calculator.start(name, explained, { resolve: succeed, reject: fail });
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
