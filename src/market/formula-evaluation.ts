/** Evaluates a parsed volatility formula by walking its tree. No text is ever run as code. */
import { InputError, show } from "../failure";
import type { FormulaVol, Surface } from "./volatility";

const UNARY = {
  negate: (x: number): number => -x,
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  abs: Math.abs,
  tanh: Math.tanh,
};

export type UnaryOperator = keyof typeof UNARY;
export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "min" | "max";

export type Formula =
  | number
  | "S"
  | "t"
  | { readonly unary: UnaryOperator; readonly of: Formula }
  | { readonly binary: BinaryOperator; readonly left: Formula; readonly right: Formula };

export function mentions(formula: Formula, variable: "S" | "t"): boolean {
  if (typeof formula !== "object") return formula === variable;
  if ("unary" in formula) return mentions(formula.of, variable);
  return mentions(formula.left, variable) || mentions(formula.right, variable);
}

export function compileFormula(vol: FormulaVol): Surface {
  const value = (f: Formula, spot: number, time: number): number => {
    if (typeof f !== "object") return f === "S" ? spot : f === "t" ? time : f;
    if ("unary" in f) return UNARY[f.unary](value(f.of, spot, time));
    const a = value(f.left, spot, time);
    const b = value(f.right, spot, time);
    switch (f.binary) {
      case "+": return a + b;
      case "-": return a - b;
      case "*": return a * b;
      case "/": return a / b;
      case "^": return a ** b;
      case "min": return Math.min(a, b);
      case "max": return Math.max(a, b);
    }
  };
  const at = (spot: number, time: number): number => {
    const result = value(vol.formula, spot, time);
    if (result >= 0 && result < Infinity) return result;
    throw new InputError(
      `vol formula "${vol.text}" gives ${show(result)} at S=${show(spot)}, t=${show(time)}. ` +
        `A volatility must be a positive number wherever the spot can go: bound it with MAX and MIN.`,
    );
  };
  return {
    breaks: [],
    variesInTime: mentions(vol.formula, "t"),
    variesInSpot: mentions(vol.formula, "S"),
    at,
    along: (spots) => (time) => spots.map((spot) => at(spot, time)),
  };
}
