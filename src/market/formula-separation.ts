/**
 * Most formulas have the form σ = base(S) + weight(t)·shape(S). Written that way, a time step costs one
 * multiplication and one addition at each node, however long the formula is.
 */
import { mentions, type BinaryOperator, type Formula } from "./formula";

export interface Separated {
  /** null for none. */
  readonly base: Formula | null;
  readonly weight: Formula;
  readonly shape: Formula;
}

function join(left: Formula, binary: BinaryOperator, right: Formula): Formula {
  return { binary, left, right };
}

/** A separated formula, then `operator`, then `other`; or null if the result is not of that form. */
function extend(
  { base, weight, shape }: Separated,
  operator: BinaryOperator,
  other: Formula,
): Separated | null {
  const scales = operator === "*" || operator === "/";
  if (mentions(other, "t")) {
    const fits = scales && base === null && !mentions(other, "S");
    return fits ? { base, weight: join(weight, operator, other), shape } : null;
  }
  if (scales)
    return {
      base: base === null ? null : join(base, operator, other),
      weight,
      shape: join(shape, operator, other),
    };
  return operator === "+" || operator === "-"
    ? { base: join(base ?? 0, operator, other), weight, shape }
    : null;
}

/** null if the formula has no `t`, or is not of that form. */
export function separate(formula: Formula): Separated | null {
  if (!mentions(formula, "t")) return null;
  if (!mentions(formula, "S")) return { base: null, weight: formula, shape: 1 };
  if (typeof formula !== "object" || "unary" in formula) return null;

  const { binary, left, right } = formula;
  const first = separate(left);
  const inOrder = first && extend(first, binary, right);
  if (inOrder || !(binary === "+" || binary === "-" || binary === "*")) return inOrder;
  const second = separate(right);
  const signed = second && binary === "-" ? extend(second, "*", -1) : second;
  return signed && extend(signed, binary === "*" ? "*" : "+", left);
}
