import { SPOT_NAME } from "../stored/names";
import { a1, type Area, parseArea, plain, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { type Content, formula, type Patch, type Style } from "../workbook/layout";
import type { FieldKey } from "./fields";
import type { Form } from "./form";

/** No expiry in years is this large, so such a number is a date. */
const LEAST_DATE = 10_000;

export function isOneCell(link: string): boolean {
  return link === SPOT_NAME || /![$A-Z\d]+$/.test(link);
}

/**
 * Builds a block of labelled inputs, one under another. Each method returns the text by which a formula on
 * the same sheet refers to what it added, which is "" for an input that is empty.
 */
export class InputBlock {
  readonly styles: Style[] = [];
  /** The references and names that the block reads. */
  readonly sources: string[] = [];
  private readonly rows: Content[][] = [];
  private readonly cells = new Map<FieldKey, string>();
  private readonly corner: Area;

  constructor(
    private readonly form: Form,
    at: string,
  ) {
    this.corner = parseArea(at);
  }

  get height(): number {
    return this.rows.length;
  }

  get width(): number {
    return Math.max(2, ...this.rows.map((row) => row.length));
  }

  get patch(): Patch {
    return { at: a1(this.corner), rows: this.rows };
  }

  add(key: FieldKey): string {
    const input = this.form.input(key);
    if (!input) return "";
    if (!input.link) return this.addCells(key, this.form.block(key) as Content[][]);
    this.sources.push(input.link);
    if (isOneCell(input.link)) return this.addCells(key, [[formula(input.link)]]);
    // The formula refers to a curve, a table or a name where it stands. A sentence says so, with no cell to type in.
    this.styles.push(look.note(a1(within(this.corner, this.height, 0))));
    this.rows.push([`The formula reads its ${this.form.field(key).name} from ${plain(input.link)}.`]);
    return input.link;
  }

  /** Where an input that was added has its value. */
  cellOf(key: FieldKey): string | undefined {
    return this.cells.get(key);
  }

  /** Adds inputs as one range of named options. */
  addOptions(keys: readonly FieldKey[]): string {
    const first = this.height;
    for (const key of keys) {
      if (!this.form.field(key).options) this.add(key);
      else if (this.form.input(key)) {
        const rows = this.form.block(key) as Content[][];
        this.styles.push(look.input(a1(within(this.corner, this.height, 1, rows.length))));
        this.rows.push(...rows);
      }
    }
    return this.height > first ? a1(within(this.corner, first, 0, this.height - first, 2)) : "";
  }

  private addCells(key: FieldKey, cells: readonly (readonly Content[])[]): string {
    const { name, numberFormat } = this.form.field(key);
    const range = a1(within(this.corner, this.height, 1, cells.length, cells[0].length));
    const value = this.form.cell(key);
    this.cells.set(key, range);
    this.rows.push(...cells.map((row, i) => [i === 0 ? name : null, ...row]));
    const share = this.form.share(key);
    if (share) {
      // A contract's level must not move with the spot, so it is written as a price.
      this.rows[this.height - 1].push(`was ${share} of the spot`);
      this.styles.push(look.note(a1(within(this.corner, this.height - 1, 2))));
    }
    if (!this.form.input(key)?.link) this.styles.push(look.input(range));
    // Long text has to run on to the right, over the empty cells there.
    if (typeof value !== "string" || value.length < 9) this.styles.push(look.right(range));
    if (numberFormat) this.styles.push(look.format(range, numberFormat));
    if (/^(expiry|today)$/.test(name) && Number(value) > LEAST_DATE)
      this.styles.push(look.format(range, look.DATE));
    return range;
  }
}
