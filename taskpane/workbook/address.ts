/** A1 addresses, as text and as numbers. */

/** A rectangle of cells. Rows and columns count from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly height: number;
  readonly width: number;
}

export interface Place extends Area {
  readonly sheet: string;
}

export const SHEET_HEIGHT = 1_048_576;
export const SHEET_WIDTH = 16_384;

export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

function columnIndex(letters: string): number {
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Reads "B2", "$B$2:$C$9", whole columns ("B:C") and whole rows ("2:9"). */
export function parseArea(text: string): Area {
  const [, left, top, right = left, bottom = top] =
    /^([A-Z]*)(\d*)(?::([A-Z]*)(\d*))?$/.exec(text.replaceAll("$", "")) ?? [];
  if (!left && !top) throw new Error(`${text} is not an A1 address.`);
  const row = top ? Number(top) - 1 : 0;
  const column = left ? columnIndex(left) : 0;
  return {
    row,
    column,
    height: (bottom ? Number(bottom) : SHEET_HEIGHT) - row,
    width: (right ? columnIndex(right) + 1 : SHEET_WIDTH) - column,
  };
}

/** Reads "Sheet1!B2:C9" and "'Bob''s book'!B2". */
export function parsePlace(text: string): Place {
  const mark = text.lastIndexOf("!");
  const sheet = text.slice(0, mark);
  return {
    sheet: sheet.startsWith("'") ? sheet.slice(1, -1).replaceAll("''", "'") : sheet,
    ...parseArea(text.slice(mark + 1)),
  };
}

export function a1({ row, column, height, width }: Area, anchor: "" | "$" = ""): string {
  const cell = (r: number, c: number): string => `${anchor}${columnLetters(c)}${anchor}${r + 1}`;
  const first = cell(row, column);
  return height * width === 1 ? first : `${first}:${cell(row + height - 1, column + width - 1)}`;
}

/**
 * Quotes are always allowed, so a name goes without them only if no language could take it, or its start, for a
 * reference: Q1, R2K and Z1S1 all get them.
 */
const BARE_SHEET = /^(?!(true|false)$)([A-Z_]{3}|[A-Z_]{4,}\d*)$/i;

/** The absolute reference by which a formula on any sheet names a place. */
export function reference(place: Place): string {
  const bare = BARE_SHEET.test(place.sheet);
  return `${bare ? place.sheet : `'${place.sheet.replaceAll("'", "''")}'`}!${a1(place, "$")}`;
}

/** A reference as people read it, with no dollar signs in its address. */
export function plain(text: string): string {
  return text.replace(/[^!]*$/, (address) => address.replaceAll("$", ""));
}

/** The part of `area` that starts `down` rows and `across` columns from its first cell. It may reach outside. */
export function within<A extends Area>(area: A, down: number, across: number, height = 1, width = 1): A {
  return { ...area, row: area.row + down, column: area.column + across, height, width };
}

export function overlap(a: Place, b: Place): boolean {
  return (
    a.sheet === b.sheet &&
    a.row < b.row + b.height &&
    b.row < a.row + a.height &&
    a.column < b.column + b.width &&
    b.column < a.column + a.width
  );
}

/** `area` as bands of whole rows, each of at most `cells` cells or of one row. */
export function bandsOf<A extends Area>(area: A, cells: number): A[] {
  const step = Math.max(Math.floor(cells / area.width), 1);
  return Array.from({ length: Math.ceil(area.height / step) }, (_, i) =>
    within(area, i * step, 0, Math.min(step, area.height - i * step), area.width),
  );
}
