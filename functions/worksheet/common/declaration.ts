import type { Block, Table } from "../../cells/values";
import type { Engine } from "../../engine/engine";

export interface Parameter {
  readonly name: string;
  /** One line, which Excel shows as the user types. */
  readonly description: string;
  readonly optional?: boolean;
}

/** The one declaration of a function. It drives Excel's metadata, the playground and the Node entry point. */
export interface WorksheetFunction {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly Parameter[];
  /**
   * `args` has an entry for each parameter, and null for an optional one that was left out.
   * It throws an InputError or a NoAnswerError to fail as a whole.
   */
  calculate(args: readonly (Block | null)[], engine: Engine): Promise<Table>;
}
