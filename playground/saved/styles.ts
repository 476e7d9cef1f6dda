/** A saved cell style to and from Univer's. */
import {
  BooleanNumber,
  BorderStyleTypes,
  HorizontalAlign,
  VerticalAlign,
  WrapStrategy,
} from "@univerjs/core";
import type { IBorderData, IStyleData } from "@univerjs/core";
import type { CellStyle, SavedBorder } from "./format";

const ALIGNMENTS = {
  Left: HorizontalAlign.LEFT,
  Center: HorizontalAlign.CENTER,
  Right: HorizontalAlign.RIGHT,
};
const VERTICAL_ALIGNMENTS = {
  Top: VerticalAlign.TOP,
  Center: VerticalAlign.MIDDLE,
  Bottom: VerticalAlign.BOTTOM,
};
const SIDES = { top: "t", bottom: "b", left: "l", right: "r" } as const;
const LINES: Readonly<Record<string, BorderStyleTypes>> = {
  hair: BorderStyleTypes.HAIR,
  thin: BorderStyleTypes.THIN,
  medium: BorderStyleTypes.MEDIUM,
  thick: BorderStyleTypes.THICK,
  double: BorderStyleTypes.DOUBLE,
  dotted: BorderStyleTypes.DOTTED,
  dashed: BorderStyleTypes.DASHED,
};

function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

function ifSet<T, U>(value: T | undefined, convert: (value: T) => U): U | undefined {
  return value === undefined ? undefined : convert(value);
}

function nameOf<K extends string>(table: Readonly<Record<K, unknown>>, value: unknown): K | undefined {
  return (Object.keys(table) as K[]).find((name) => table[name] === value);
}

function flag(on: boolean): BooleanNumber {
  return on ? BooleanNumber.TRUE : BooleanNumber.FALSE;
}

export function toStyleData(style: CellStyle): IStyleData {
  return withoutUndefined({
    bl: ifSet(style.bold, flag),
    it: ifSet(style.italic, flag),
    ul: ifSet(style.underline, (on) => ({ s: flag(on) })),
    st: ifSet(style.strikethrough, (on) => ({ s: flag(on) })),
    tb: ifSet(style.wrap, (on) => (on ? WrapStrategy.WRAP : WrapStrategy.OVERFLOW)),
    ff: style.font,
    fs: style.size,
    cl: ifSet(style.color, (rgb) => ({ rgb })),
    bg: ifSet(style.fill, (rgb) => ({ rgb })),
    ht: ifSet(style.align, (align) => ALIGNMENTS[align]),
    vt: ifSet(style.verticalAlign, (align) => VERTICAL_ALIGNMENTS[align]),
    n: ifSet(style.numberFormat, (pattern) => ({ pattern })),
    bd: ifSet(style.borders, toBorderData),
  });
}

export function fromStyleData(style: IStyleData): CellStyle {
  return withoutUndefined({
    bold: style.bl === BooleanNumber.TRUE || undefined,
    italic: style.it === BooleanNumber.TRUE || undefined,
    underline: style.ul?.s === BooleanNumber.TRUE || undefined,
    strikethrough: style.st?.s === BooleanNumber.TRUE || undefined,
    wrap: style.tb === WrapStrategy.WRAP || undefined,
    font: style.ff ?? undefined,
    size: style.fs ?? undefined,
    color: style.cl?.rgb ?? undefined,
    fill: style.bg?.rgb ?? undefined,
    align: nameOf(ALIGNMENTS, style.ht),
    verticalAlign: nameOf(VERTICAL_ALIGNMENTS, style.vt),
    numberFormat: style.n?.pattern,
    borders: style.bd ? fromBorderData(style.bd) : undefined,
  });
}

function toBorderData(borders: Readonly<Record<string, SavedBorder>>): IBorderData {
  const sides = Object.entries(SIDES).filter(([side]) => borders[side]);
  return Object.fromEntries(
    sides.map(([side, key]) => [key, { s: LINES[borders[side].line], cl: { rgb: borders[side].color } }]),
  );
}

function fromBorderData(data: IBorderData): Record<string, SavedBorder> {
  const borders: Record<string, SavedBorder> = {};
  for (const [side, key] of Object.entries(SIDES)) {
    const border = data[key];
    if (border?.s)
      borders[side] = { line: nameOf(LINES, border.s) ?? "dashed", color: border.cl.rgb ?? "#000000" };
  }
  return borders;
}
