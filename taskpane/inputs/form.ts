import { isBlank } from "../../functions/cells/cell";
import { isPercentText, readLevel, readPositive, required } from "../../functions/cells/number";
import type { Block, InputCell } from "../../functions/cells/values";
import type { Field, Input } from "./field";
import { type FieldKey, FIELDS } from "./fields";
import { type Typed, typedCell } from "./typed";

export function typedCells(key: FieldKey, text: string): Typed[][] {
  const { cells, name } = FIELDS[key];
  return cells ? cells(text, name) : [[typedCell(text)]];
}

export function isEmpty({ text, link, file }: Input): boolean {
  return !link && !file && !text.trim();
}

/** The level that text such as "80%" stands for. */
export function shareOf(level: number, text: InputCell, name: string): number {
  return Number((required(readPositive(text, name), name) * level).toPrecision(12));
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

  /** This form with other inputs, which are these cells just as they are. A blank one is empty. */
  with(cells: Partial<Record<FieldKey, InputCell>>): Form {
    const inputs = Object.entries(cells).map(([key, cell]) => [
      key,
      isBlank(cell) ? { text: "" } : { text: "", file: { name: key, rows: [[cell]] } },
    ]);
    return new Form({ ...this.inputs, ...Object.fromEntries(inputs) }, this.linked, this.settings);
  }

  /** `key`, or the input that takes its place in this form. */
  keyFor(key: FieldKey): FieldKey {
    return (Object.keys(this.inputs) as FieldKey[]).find((own) => FIELDS[own].standsFor === key) ?? key;
  }

  field(key: FieldKey): Field {
    return FIELDS[this.keyFor(key)];
  }

  /** The input, unless it is empty or not in use. */
  input(key: FieldKey): Input | null {
    const input = this.inputs[this.keyFor(key)];
    return input && !isEmpty(input) ? input : null;
  }

  /** The percent of the spot that was typed for a level, if one was. */
  share(key: FieldKey): string | null {
    const input = this.input(key);
    return input && !input.link && this.field(key).level && isPercentText(input.text)
      ? input.text.trim()
      : null;
  }

  /** A level that was typed as a percent of the spot comes out as a price. */
  block(key: FieldKey): Block | null {
    const input = this.input(key);
    if (!input) return null;
    if (this.share(key)) {
      const spot = required(readLevel(this.cell("spot"), "spot"), "spot");
      return [[shareOf(spot, input.text, this.field(key).name)]];
    }
    return (
      input.file?.rows ?? (input.link ? this.linked[input.link] : typedCells(this.keyFor(key), input.text))
    );
  }

  cell(key: FieldKey): InputCell {
    return this.block(key)?.[0][0];
  }

  /** Some inputs as a range of named options. */
  options(keys: readonly FieldKey[]): Block | null {
    const rows = keys
      .filter((key) => this.input(key))
      .flatMap((key) => (FIELDS[key].options ? this.block(key)! : [[this.field(key).name, this.cell(key)]]));
    return rows.length > 0 ? rows : null;
  }
}
