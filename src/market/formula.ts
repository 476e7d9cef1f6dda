/** A parsed volatility formula, as plain data. */

export type Variable = "S" | "t";
export type UnaryOperator = "negate" | "exp" | "ln" | "log10" | "sqrt" | "abs" | "tanh";
export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "min" | "max";

export interface Unary {
  readonly unary: UnaryOperator;
  readonly of: Formula;
}

export interface Binary {
  readonly binary: BinaryOperator;
  readonly left: Formula;
  readonly right: Formula;
}

export type Formula = number | Variable | Unary | Binary;

export function mentions(formula: Formula, variable: Variable): boolean {
  if (typeof formula !== "object") return formula === variable;
  if ("unary" in formula) return mentions(formula.of, variable);
  return mentions(formula.left, variable) || mentions(formula.right, variable);
}

/** Whether ABS, MIN or MAX can put a kink in σ as the spot moves. */
export function hasKinks(formula: Formula): boolean {
  if (typeof formula !== "object" || !mentions(formula, "S")) return false;
  if ("unary" in formula) return formula.unary === "abs" || hasKinks(formula.of);
  return (
    formula.binary === "min" || formula.binary === "max" || hasKinks(formula.left) || hasKinks(formula.right)
  );
}

/** Roughly the time to evaluate a formula at one node, in steps of a solver at one node. */
export function formulaCost(formula: Formula): number {
  if (typeof formula !== "object" || !mentions(formula, "S")) return 0;
  if ("unary" in formula) return 1.5 + formulaCost(formula.of);
  return (formula.binary === "^" ? 1.5 : 0.1) + formulaCost(formula.left) + formulaCost(formula.right);
}
