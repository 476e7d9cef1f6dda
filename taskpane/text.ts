/** Numbers and messages as the pane shows them. */

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** With `fewest` decimals, or as many more as show that many `digits`. Under a thousandth it has an exponent. */
export function figure(value: number, { fewest = Math.abs(value) < 100 ? 4 : 2, digits = 3 } = {}): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-3) return value.toExponential(digits - 1);
  const decimals = size > 0 ? Math.max(fewest, digits - 1 - Math.floor(Math.log10(size))) : fewest;
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** An FX option can be worth a few thousandths, and is dealt on five digits of that. */
export const PRICE_DIGITS = 5;

/** Years as a desk says them: 2.5D, 72D, 6M, 1.5Y. */
export function tenor(years: number): string {
  if (years >= 1) return `${Number(years.toFixed(2))}Y`;
  const months = 12 * years;
  return Math.abs(months - Math.round(months)) < 1e-6
    ? `${Math.round(months)}M`
    : `${Number((365 * years).toFixed(years < 10 / 365 ? 1 : 0))}D`;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function percent(value: number): string {
  return `${Number((100 * value).toPrecision(12))}%`;
}

/** A level of the underlying, to six figures. */
export function level(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 6 });
}
