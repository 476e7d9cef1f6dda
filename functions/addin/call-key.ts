/**
 * A call as a string that no other call shares. A number goes in as its 64 bits, since printing a large
 * book in decimal would block the page.
 */
import { type Argument, type InputCell, isErrorCell } from "../cells/values";
import { LIMITS } from "../limits";

const [NUMBER, TEXT, SEEN_TEXT, OBJECT, TRUE, FALSE, BLANK, LIST, END] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Its length is well within the number of arguments that a function can be given. */
const units = Array.from({ length: 4096 }, () => 0);
const float = new Float64Array(1);
const words = new Uint16Array(float.buffer);

class KeyWriter {
  private used = 0;
  private readonly texts = new Map<string, number>();

  constructor(private written: string) {}

  add(value: Argument | readonly Argument[]): void {
    if (typeof value === "number") this.addNumber(NUMBER, value);
    else if (typeof value === "string") this.addText(value);
    else if (Array.isArray(value)) this.addList(value);
    else if (typeof value === "boolean") this.put(value ? TRUE : FALSE);
    else if (value === null || value === undefined) this.put(BLANK);
    else this.addObject(value as InputCell);
  }

  finish(): string {
    return this.written + String.fromCharCode.apply(null, units.slice(0, this.used));
  }

  private put(unit: number): void {
    units[this.used++] = unit;
    if (this.used < units.length) return;
    this.written += String.fromCharCode.apply(null, units);
    this.used = 0;
  }

  private addNumber(tag: number, value: number): void {
    float[0] = value;
    this.put(tag);
    for (let i = 0; i < words.length; i++) this.put(words[i]);
  }

  private addText(text: string): void {
    const seen = this.texts.get(text);
    if (seen !== undefined) return this.addNumber(SEEN_TEXT, seen);
    this.texts.set(text, this.texts.size);
    this.addNumber(TEXT, text.length);
    for (let i = 0; i < text.length; i++) this.put(text.charCodeAt(i));
  }

  private addObject(cell: InputCell): void {
    this.put(OBJECT);
    this.add(isErrorCell(cell) ? [cell.code, cell.message] : JSON.stringify(cell));
  }

  private addList(items: readonly Argument[]): void {
    this.put(LIST);
    for (let i = 0; i < items.length; i++) this.add(items[i]);
    this.put(END);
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
  return writer.finish();
}
