/** The unit that a heading or a note gives to bare figures, as the power of ten that makes them fractions. */
import { cleanText } from "../cells/cell";
import type { Block, InputCell } from "../cells/values";

const POWERS: readonly (readonly [RegExp, number])[] = [
  [/%|pct\b|(\b|rate|yield|in)per ?cent|prozent|procent|pour ?cent|por ?cent|por ciento/i, -2],
  [/(\b|rate|yield|in)bps?\b|basis ?points/i, -4],
  [/\bdecimals?\b|\bfractions?\b/i, 0],
];

/** null where the label names no unit. A figure in it, as in "SOFR + 25 bp", is none. */
export function powerUnder(label: string): number | null {
  const words = label.replace(/\d ?(%|bps?\b)/gi, "");
  return POWERS.find(([pattern]) => pattern.test(words))?.[1] ?? null;
}

/** The one unit that the lines name, as "Rates in percent" and "USD curve (%)" do. */
export function powerInNotes(notes: Block): number | null {
  const phrases = notes
    .flat()
    .flatMap((cell) => (typeof cell === "string" && cell.match(/\bin \S+( points)?|\([^()]*\)/gi)) || []);
  const [power = null, other] = new Set(phrases.map(powerUnder).filter((found) => found !== null));
  return other === undefined ? power : null;
}

/** Text such as "2%" or "25bp", which is taken at its word under any heading. */
export const hasOwnUnit = (cell: InputCell): boolean =>
  typeof cell === "string" && /(%|bps?)$/i.test(cleanText(cell));

/** Moves the decimal point, so that 29.28 percent is the very number that 0.2928 is. */
export function scaled(value: number, power: number): number {
  if (power === 0) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}
