/**
 * A call as a string that no other call shares. A number goes in as its 64 bits, since printing it in
 * decimal would cost a tenth as much as pricing with it.
 */
import { type Argument, type Block, type InputCell, isErrorCell } from "../cells";
import { LIMITS } from "../limits";

const [NUMBER, TEXT, SAME_TEXT, ERROR, TRUE, FALSE, BLANK, LIST, END] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Well within the number of arguments that a function can be given. */
const MOST_UNITS = 8192;

const float = new Float64Array(1);
const words = new Uint16Array(float.buffer);

class KeyWriter {
  private units: number[] = [];
  private lastText: string | undefined;

  constructor(private written: string) {}

  add(value: InputCell | readonly (InputCell | Block | Block[number])[]): void {
    if (typeof value === "number") this.addNumber(NUMBER, value);
    else if (typeof value === "string") this.addText(value);
    else if (Array.isArray(value)) this.addList(value);
    else if (typeof value === "boolean") this.units.push(value ? TRUE : FALSE);
    else if (value === null || value === undefined) this.units.push(BLANK);
    else {
      const cell = value as InputCell;
      this.units.push(ERROR);
      this.addText(JSON.stringify(isErrorCell(cell) ? [cell.code, cell.message] : cell));
    }
  }

  flush(): string {
    this.written += String.fromCharCode.apply(null, this.units);
    this.units = [];
    return this.written;
  }

  private addNumber(tag: number, value: number): void {
    float[0] = value;
    this.units.push(tag, words[0], words[1], words[2], words[3]);
  }

  private addText(text: string): void {
    if (text === this.lastText) return void this.units.push(SAME_TEXT);
    this.lastText = text;
    this.addNumber(TEXT, text.length);
    for (let i = 0; i < text.length; i++) {
      if (this.units.push(text.charCodeAt(i)) > MOST_UNITS) this.flush();
    }
  }

  private addList(items: readonly Argument[]): void {
    this.units.push(LIST);
    for (let i = 0; i < items.length; i++) {
      this.add(items[i]);
      if (this.units.length > MOST_UNITS) this.flush();
    }
    this.units.push(END);
  }
}

function isTooLarge(argument: Argument): boolean {
  return Array.isArray(argument) && argument.length * argument[0]?.length > LIMITS.argumentCells;
}

/** undefined for a call that is sure to be refused for its size. */
export function callKey(name: string, args: readonly Argument[]): string | undefined {
  if (args.some(isTooLarge)) return undefined;
  const writer = new KeyWriter(name);
  writer.add(args);
  return writer.flush();
}
