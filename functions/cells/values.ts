/** What goes into a worksheet function and what comes out. */
import type { Failure } from "../../src/failure";

/** Excel shows a message for these two codes only. */
export interface CellError {
  readonly code: "#VALUE!" | "#N/A";
  readonly message: string;
}

/** An error cell in an argument. It can be any of Excel's, such as "#DIV/0!". */
export interface IncomingError {
  readonly code: string;
  readonly message?: string;
}

/** A blank cell arrives as 0, null or "", by platform. */
export type InputCell = number | string | boolean | null | undefined | IncomingError;

/** A non-empty rectangle, by rows. */
export type Block = readonly (readonly InputCell[])[];

/** An argument as a caller gives it. null and undefined mean that it was left out. */
export type Argument = InputCell | Block;

export type ResultCell = number | string | CellError;
export type Table = ResultCell[][];

export function isErrorCell(cell: InputCell | ResultCell): cell is IncomingError {
  return typeof cell === "object" && cell !== null && "code" in cell;
}

export function toCellError({ failure, message }: Failure): CellError {
  return { code: failure === "input" ? "#VALUE!" : "#N/A", message };
}
