/** Broadcasting, as in Excel's own arithmetic: a single row or column repeats to match the others. */
import { InputError } from "../../src/failure";
import type { Block, InputCell } from "../cells/values";
import type { Range } from "../cells/number";
import { showShape } from "../tables/block";

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

function refuseShapes(
  names: readonly string[],
  blocks: readonly (Block | null)[],
  first: number,
  second: number,
): never {
  const [one, other] = [first, second].map((i) => `${names[i]} is ${showShape(blocks[i] ?? [[]])}`);
  throw new InputError(
    `${one} and ${other}, which do not match. Select ranges of one size, or a column against a row.`,
  );
}

/** The shape that the blocks fill together. A null block is one that does not broadcast. */
export function broadcastShape(names: readonly string[], blocks: readonly (Block | null)[]): Shape {
  let [rows, columns, tallest, widest] = [1, 1, 0, 0];
  for (let i = 0; i < blocks.length; i++) {
    const block = blocks[i];
    if (block === null) continue;
    if (block.length > 1 && block.length !== rows) {
      if (rows > 1) refuseShapes(names, blocks, tallest, i);
      [rows, tallest] = [block.length, i];
    }
    if (block[0].length > 1 && block[0].length !== columns) {
      if (columns > 1) refuseShapes(names, blocks, widest, i);
      [columns, widest] = [block[0].length, i];
    }
  }
  return { rows, columns };
}

export function cellAt<Cell>(block: readonly (readonly Cell[])[], row: number, column: number): Cell {
  const cells = block[block.length === 1 ? 0 : row];
  return cells[cells.length === 1 ? 0 : column];
}

/** Works each key out once. A refusal is remembered too, and thrown again. */
export class Memo<Key, Value> {
  private readonly known = new Map<Key, Value | InputError>();

  constructor(private readonly work: (key: Key) => Value) {}

  get(key: Key): Value {
    let value = this.known.get(key);
    if (value === undefined) {
      try {
        value = this.work(key);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        value = error;
      }
      this.known.set(key, value);
    }
    if (value instanceof InputError) throw value;
    return value;
  }
}

const NO_NUMBERS: Range = { above: Infinity, below: -Infinity };

/** An argument that broadcasts. Its cells are read on demand, and a text that repeats is read once. */
export class Spread<Value> {
  private texts: Memo<string, Value> | null = null;
  private lastText: string | null = null;
  private lastValue: Value | undefined = undefined;

  constructor(
    private readonly block: Block,
    private readonly read: (cell: InputCell) => Value,
    private readonly plain: Range = NO_NUMBERS,
  ) {}

  static constant<Value>(value: Value): Spread<Value> {
    return new Spread([[null]], () => value);
  }

  at(row: number, column: number): Value {
    const cell = cellAt(this.block, row, column);
    if (typeof cell === "number" && cell > this.plain.above && cell < this.plain.below) return cell as Value;
    return this.readCell(cell, row + column === 0);
  }

  private readCell(cell: InputCell, isCorner: boolean): Value {
    if (typeof cell !== "string") return this.read(cell);
    if (cell !== this.lastText) {
      // The first text needs no memo, and in most calls it is the only one.
      const isFirst = this.lastText === null && isCorner;
      this.lastValue = isFirst
        ? this.read(cell)
        : (this.texts ??= new Memo<string, Value>(this.read)).get(cell);
      this.lastText = cell;
    }
    return this.lastValue as Value;
  }
}
