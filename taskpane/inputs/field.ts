/** How an input of the pane is declared, and what it holds. */
import type { Block } from "../../functions/cells/values";
import type { Typed } from "./typed";

export interface Field {
  /** The argument or named option that it gives, and its label in a sheet. */
  readonly name: string;
  /** Its label in the pane, where that is not just the name. */
  readonly label?: string;
  readonly start?: string;
  /** What it starts with on a saved market, where that differs. */
  readonly onMarket?: string;
  readonly placeholder?: string;
  /** Whether it can refer to a block of cells, such as a curve, and not only to one. */
  readonly block?: boolean;
  /** The cells for its text, where they are not just `typedCell`'s. */
  readonly cells?: (text: string, name: string) => Typed[][];
  readonly numberFormat?: string;
  /** Whether it is one level of the underlying, which can be typed as a percent of the spot. */
  readonly level?: boolean;
  /** Whether its cells are rows of named options, and not one value. */
  readonly options?: boolean;
  /** The key of the input whose place it takes in a form, for a type that wants a start of its own. */
  readonly standsFor?: string;
}

export interface Input {
  /** What was typed. It is kept while the input refers to cells, and comes back when it stops. */
  readonly text: string;
  /** The cells, the spill or the name that the input refers to. */
  readonly link?: string;
  readonly file?: { readonly name: string; readonly rows: Block };
}
