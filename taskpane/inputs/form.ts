import type { Block, InputCell } from "../../functions/cells/values";
import { type FieldKey, FIELDS } from "./fields";
import type { Input } from "./store";
import { type Typed, typedCell } from "./typed";

export function typedCells(key: FieldKey, text: string): Typed[][] {
  const { cells, name } = FIELDS[key];
  return cells ? cells(text, name) : [[typedCell(text)]];
}

/** The inputs that are in use on a tab, with the values that they have now, ready to be arguments. */
export class Form {
  constructor(
    private readonly inputs: Partial<Record<FieldKey, Input>>,
    /** The cells behind each link. */
    private readonly linked: Readonly<Record<string, Block>>,
    /** The cells of FD_Settings, if the workbook has it. */
    readonly settings: Block | null,
  ) {}

  /** The input, unless it is empty or not in use. */
  input(key: FieldKey): Input | null {
    const input = this.inputs[key];
    return input && (input.link || input.file || input.text.trim()) ? input : null;
  }

  block(key: FieldKey): Block | null {
    const input = this.input(key);
    if (!input) return null;
    return input.file?.rows ?? (input.link ? this.linked[input.link] : typedCells(key, input.text));
  }

  cell(key: FieldKey): InputCell {
    return this.block(key)?.[0][0];
  }

  /** Some inputs as a range of named options. */
  options(keys: readonly FieldKey[]): Block | null {
    const rows = keys.filter((key) => this.input(key)).map((key) => [FIELDS[key].name, this.cell(key)]);
    return rows.length > 0 ? rows : null;
  }
}
