/**
 * Evaluates a parsed volatility formula. No text is ever run as code: the tree becomes closures.
 * Over a grid each operator is one loop, and what depends on the grid alone is worked out once.
 */
import { InputError, show } from "../failure";
import { floats } from "../math/slab";
import {
  hasKinks,
  mentions,
  type Binary,
  type BinaryOperator,
  type Formula,
  type Unary,
  type UnaryOperator,
  type Variable,
} from "./formula";
import { separate, type Separated } from "./formula-separation";
import type { FormulaVol, Surface } from "./volatility";

const UNARY: Record<UnaryOperator, (x: number) => number> = {
  negate: (x) => -x,
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  abs: Math.abs,
  tanh: Math.tanh,
};

type AtPoint = (spot: number, time: number) => number;

/** Values over an array of one variable, given the other variable. */
type OverArray = (other: number) => Float64Array;

/** The array is `moving` if its contents change between calls. */
type Binder = (array: Float64Array, moving: boolean) => OverArray;

const BINARY: Record<BinaryOperator, (left: AtPoint, right: AtPoint) => AtPoint> = {
  "+": (left, right) => (s, t) => left(s, t) + right(s, t),
  "-": (left, right) => (s, t) => left(s, t) - right(s, t),
  "*": (left, right) => (s, t) => left(s, t) * right(s, t),
  "/": (left, right) => (s, t) => left(s, t) / right(s, t),
  "^": (left, right) => (s, t) => power(left(s, t), right(s, t)),
  min: (left, right) => (s, t) => Math.min(left(s, t), right(s, t)),
  max: (left, right) => (s, t) => Math.max(left(s, t), right(s, t)),
};

function power(base: number, exponent: number): number {
  return exponent === 2 ? base * base : base ** exponent;
}

function atPoint(formula: Formula): AtPoint {
  if (formula === "S") return (spot) => spot;
  if (formula === "t") return (_, time) => time;
  if (typeof formula === "number") return () => formula;
  if ("binary" in formula) return BINARY[formula.binary](atPoint(formula.left), atPoint(formula.right));
  const apply = UNARY[formula.unary];
  const argument = atPoint(formula.of);
  return (spot, time) => apply(argument(spot, time));
}

/** An operand of one element stands for that value everywhere: its index is masked to 0. */
function combine(
  operator: BinaryOperator,
  a: Float64Array,
  b: Float64Array,
  out: Float64Array,
): Float64Array {
  const n = out.length;
  const p = a.length === 1 ? 0 : -1;
  const q = b.length === 1 ? 0 : -1;
  if (operator === "+") for (let i = 0; i < n; i++) out[i] = a[i & p] + b[i & q];
  else if (operator === "-") for (let i = 0; i < n; i++) out[i] = a[i & p] - b[i & q];
  else if (operator === "*") for (let i = 0; i < n; i++) out[i] = a[i & p] * b[i & q];
  else if (operator === "/") for (let i = 0; i < n; i++) out[i] = a[i & p] / b[i & q];
  else if (operator === "^") for (let i = 0; i < n; i++) out[i] = power(a[i & p], b[i & q]);
  else if (operator === "min") for (let i = 0; i < n; i++) out[i] = Math.min(a[i & p], b[i & q]);
  else for (let i = 0; i < n; i++) out[i] = Math.max(a[i & p], b[i & q]);
  return out;
}

/** Prepares `formula` for arrays of `variable`. A part without that variable gives one element. */
function overArray(formula: Formula, variable: Variable): Binder {
  if (!mentions(formula, variable)) {
    const evaluate = atPoint(formula);
    const cell = new Float64Array(1);
    const single: OverArray = (other) => ((cell[0] = evaluate(other, other)), cell);
    return () => single;
  }
  if (typeof formula !== "object") return (array) => () => array;

  const bind = "unary" in formula ? unaryOverArray(formula, variable) : binaryOverArray(formula, variable);
  if (mentions(formula, variable === "S" ? "t" : "S")) return bind;
  return (array, moving) => {
    if (moving) return bind(array, true);
    const fixed = bind(array, false)(0);
    return () => fixed;
  };
}

function unaryOverArray(formula: Unary, variable: Variable): Binder {
  const apply = UNARY[formula.unary];
  const bindArgument = overArray(formula.of, variable);
  return (array, moving) => {
    const argument = bindArgument(array, moving);
    const out = floats(array.length);
    return (other) => {
      const values = argument(other);
      for (let i = 0; i < out.length; i++) out[i] = apply(values[i]);
      return out;
    };
  };
}

function binaryOverArray(formula: Binary, variable: Variable): Binder {
  const bindLeft = overArray(formula.left, variable);
  const bindRight = overArray(formula.right, variable);
  return (array, moving) => {
    const left = bindLeft(array, moving);
    const right = bindRight(array, moving);
    const out = floats(array.length);
    return (other) => combine(formula.binary, left(other), right(other), out);
  };
}

/** A separated formula at spots that stay where they are: σ = bases + weightAt(0, time)·shapes. */
interface Parts {
  readonly bases: Float64Array;
  readonly shapes: Float64Array;
  weightAt(spot: number, time: number): number;
}

function partsOverSpots({ base, weight, shape }: Separated): (spots: Float64Array) => Parts {
  const binders = [overArray(base ?? 0, "S"), overArray(shape, "S")];
  const weightAt = atPoint(weight);
  return (spots) => {
    const [bases, shapes] = binders.map((bind) => {
      const values = bind(spots, false)(0);
      return values.length === 1 ? floats(spots.length).fill(values[0]) : values;
    });
    return { bases, shapes, weightAt };
  };
}

function volsOf({ bases, shapes, weightAt }: Parts): OverArray {
  const out = floats(bases.length);
  return (time) => {
    const weight = weightAt(0, time);
    for (let i = 0; i < out.length; i++) out[i] = bases[i] + weight * shapes[i];
    return out;
  };
}

function isVol(value: number): boolean {
  return value >= 0 && value < 1e100;
}

/** Fills `out` with (a + factor·b + shift)². Returns the first place where a + factor·b is no vol, or −1. */
function squareSum(
  a: Float64Array,
  factor: number,
  b: Float64Array,
  shift: number,
  out: Float64Array,
): number {
  for (let i = 0; i < out.length; i++) {
    const vol = a[i] + factor * b[i];
    if (!isVol(vol)) return i;
    out[i] = (vol + shift) * (vol + shift);
  }
  return -1;
}

/** σ at one spot, over an array of times. Values that are no volatility are left for the caller to meet. */
export function volsOverTime({ formula }: FormulaVol, spot: number, times: Float64Array): Float64Array {
  return overArray(formula, "t")(times, false)(spot);
}

export function compileFormula({ formula, text }: FormulaVol): Surface {
  const evaluate = atPoint(formula);
  const bind = overArray(formula, "S");
  const separated = separate(formula);
  const partsAt = separated && partsOverSpots(separated);
  const variesInSpot = mentions(formula, "S");

  function refuse(value: number, spot: number, time: number): never {
    throw new InputError(
      `vol "${text}" gives ${Number.isFinite(value) ? show(value) : "no number"} at S=${show(spot)}, t=${show(time)}. ` +
        `A volatility must be positive wherever the spot can go. Mend the formula, or bound it with MAX and MIN.`,
    );
  }

  function at(spot: number, time: number): number {
    const vol = evaluate(spot, time);
    return isVol(vol) ? vol : refuse(vol, spot, time);
  }

  function along(spots: Float64Array, moving = false): (time: number) => Float64Array {
    if (!variesInSpot) {
      const flat = floats(spots.length);
      return (time) => flat.fill(at(spots[0], time));
    }
    const overSpots = partsAt && !moving ? volsOf(partsAt(spots)) : bind(spots, moving);
    return (time) => {
      const vols = overSpots(time);
      for (let i = 0; i < vols.length; i++) if (!isVol(vols[i])) refuse(vols[i], spots[i], time);
      return vols;
    };
  }

  /** One pass over the nodes in place of three, which a march makes at every step. */
  function variancesAlong(spots: Float64Array, shift: number): OverArray | null {
    if (!partsAt || !variesInSpot) return null;
    const { bases, shapes, weightAt } = partsAt(spots);
    const variances = floats(spots.length);
    return (time) => {
      const weight = weightAt(0, time);
      const wrong = squareSum(bases, weight, shapes, shift, variances);
      return wrong < 0 ? variances : refuse(bases[wrong] + weight * shapes[wrong], spots[wrong], time);
    };
  }

  return {
    breaks: [],
    variesInTime: mentions(formula, "t"),
    variesInSpot,
    kinked: hasKinks(formula),
    at,
    along,
    variancesAlong,
  };
}
