/** The one way into a worksheet function, and the one gate that its result leaves by. */
import { InputError, NoAnswerError } from "../../src/failure";
import {
  isErrorCell,
  type Argument,
  type Block,
  type CellError,
  type InputCell,
  type ResultCell,
  type Table,
} from "../cells/values";
import type { Parameter, WorksheetFunction } from "./common/declaration";
import type { Engine } from "../engine/engine";
import { checkArgumentSize, checkResultSize } from "../limits";
import { WORKSHEET_FUNCTIONS } from ".";

/** A call that failed as a whole. It has a `cause` only where the fault is Strikegrid's own. */
export class CallError extends Error implements CellError {
  constructor(
    readonly code: CellError["code"],
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const FUNCTIONS = new Map(WORKSHEET_FUNCTIONS.map((declared) => [declared.name, declared]));
const BLANK: Block = [[null]];

const NOT_FINITE: CellError = {
  code: "#N/A",
  message: "The result is not a finite number. Check the size of the inputs.",
};

function toRectangle(rows: Block, name: string): Block | null {
  let width = 0;
  let ragged = false;
  for (let i = 0; i < rows.length; i++) {
    const row: unknown = rows[i];
    if (!Array.isArray(row))
      throw new InputError(`${name} mixes rows and bare values. Give an array of rows.`);
    if (i > 0 && row.length !== width) ragged = true;
    if (row.length > width) width = row.length;
  }
  checkArgumentSize(name, rows.length * width);
  if (width === 0) return null;
  return ragged ? rows.map((row) => Array.from({ length: width }, (_, column) => row[column])) : rows;
}

function toBlock(argument: Argument, { name, optional }: Parameter): Block | null {
  let block: Block | null = null;
  if (Array.isArray(argument)) block = toRectangle(Array.isArray(argument[0]) ? argument : [argument], name);
  else if (argument !== null && argument !== undefined) block = [[argument as InputCell]];
  // A blank cell can arrive as null too, so a required argument that is null is read as a blank.
  return block ?? (optional ? null : BLANK);
}

function toBlocks({ name, parameters }: WorksheetFunction, args: readonly Argument[]): (Block | null)[] {
  if (args.length > parameters.length) {
    throw new InputError(
      `${name} takes at most ${parameters.length} arguments, and was given ${args.length}.`,
    );
  }
  const next = parameters.at(args.length);
  if (next && !next.optional) {
    const required = parameters.filter(({ optional }) => !optional).map((parameter) => parameter.name);
    throw new InputError(`${next.name} is missing. ${name} needs ${required.join(", ")}.`);
  }
  return parameters.map((parameter, i) => toBlock(args[i], parameter));
}

/** Excel would show NaN and Infinity as 0, so only finite numbers, text and errors get through. */
function passGate(table: Table): Table {
  const width = table[0]?.length ?? 0;
  if (width === 0) throw new Error("the result is empty");
  checkResultSize(table.length, width);
  for (const row of table) {
    if (!Array.isArray(row) || row.length !== width) throw new Error("the result is not a rectangle");
    for (let column = 0; column < width; column++) {
      const cell: ResultCell = row[column];
      if (typeof cell === "number") {
        if (!Number.isFinite(cell)) row[column] = NOT_FINITE;
        else if (Object.is(cell, -0)) row[column] = 0;
      } else if (typeof cell !== "string" && !isErrorCell(cell)) {
        throw new Error("a result cell is neither a number, text nor an error");
      }
    }
  }
  return table;
}

function toCallError(error: unknown, name: string): CallError {
  if (error instanceof InputError) return new CallError("#VALUE!", error.message);
  if (error instanceof NoAnswerError) return new CallError("#N/A", error.message);
  const detail = error instanceof Error ? error.message : String(error);
  const message = `${name} failed through a fault of its own (${detail}). Please report it, with the arguments.`;
  return new CallError("#N/A", message, { cause: error });
}

/** Runs a worksheet function. It rejects with a CallError and nothing else. */
export async function callFunction(name: string, args: readonly Argument[], engine: Engine): Promise<Table> {
  try {
    const declared = FUNCTIONS.get(name);
    if (!declared) throw new InputError(`There is no function named ${name}.`);
    return passGate(await declared.calculate(toBlocks(declared, args), engine));
  } catch (error) {
    throw toCallError(error, name);
  }
}
