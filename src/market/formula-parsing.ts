/** Parses a volatility formula in S and t into a tree. It is never run as code. */
import jsep from "jsep";
import { LRUCache } from "lru-cache";
import { InputError } from "../failure";
import type { BinaryOperator, Formula, UnaryOperator } from "./formula";
import type { FormulaVol } from "./volatility";

const MAX_LENGTH = 2000;
const MAX_DEPTH = 50;
const LONGEST_QUOTE = 80;

const ONE_ARGUMENT: readonly string[] = [
  "exp",
  "ln",
  "log10",
  "sqrt",
  "abs",
  "tanh",
] satisfies UnaryOperator[];
const OPERATORS: readonly string[] = ["+", "-", "*", "/"] satisfies BinaryOperator[];
const FUNCTIONS = "exp, ln, log10, sqrt, abs, min, max and tanh";

/**
 * jsep drops brackets, yet (-x)^2 is not -x^2, and (a^b)^c is not a^b^c. So each bracket is written as a
 * call of this name, which no formula can hold.
 */
const GROUP = "_";

/** Tighter than * and /. In JavaScript it is an exclusive or, and binds loosely. */
jsep.addBinaryOp("^", 12);

/** What is wrong with a formula. The caller adds which formula it is. */
class Fault extends Error {}

function checkBrackets(text: string): void {
  let depth = 0;
  for (const character of text) {
    if (character === "(") depth++;
    if (character === ")") depth--;
    if (depth > MAX_DEPTH) throw new Fault(`is nested more than ${MAX_DEPTH} deep, which is the limit.`);
    if (depth < 0) throw new Fault("closes a bracket that it never opened.");
  }
  if (depth > 0) throw new Fault("opens a bracket that it never closes.");
}

/** Checks the characters, and rewrites the text into the subset of JavaScript that jsep reads. */
function prepare(text: string): string {
  const stranger = /[^A-Za-z\d+\-*/^%(),. ]/u.exec(text)?.[0];
  if (stranger === ";")
    throw new Fault("has a semicolon. Part arguments with commas, and use decimal points.");
  if (stranger)
    throw new Fault(
      `has the character "${stranger}". Use numbers, S, t, + - * / ^, brackets and ${FUNCTIONS}.`,
    );
  checkBrackets(text);
  const decimal = text.replace(
    /(^|[^\w.])(\d+\.?\d*|\.\d+)(?:e([+-]?\d+))? ?%/gi,
    (_, before, digits, power = 0) => `${before}${digits}e${Number(power) - 2} `,
  );
  if (decimal.includes("%")) throw new Fault("has a % that does not follow a number.");
  if (/\(\s*,|,\s*[,)]|^,|,$/.test(decimal)) throw new Fault("has a comma with nothing on one side of it.");
  if (
    /[\w.)] +[\w.]/.test(decimal) ||
    /(\)|(^|[^\w.])[\d.]+) *[a-df-zA-Z(]/.test(decimal.replace(/(\d\.?)E/g, "$1e"))
  ) {
    throw new Fault("has two terms with no operator between them. Write * to multiply.");
  }
  return decimal.replace(/(\w ?)?\(/g, (bracket, name) => (name ? bracket : `${GROUP}(`));
}

function variable(name: string): Formula {
  if (name === "S" || name === "s") return "S";
  if (name === "t") return "t";
  if (name === "T")
    throw new Fault("has a capital T, which could be the time or the expiry. Write t for years from today.");
  throw new Fault(`has the unknown name "${name}". The variables are S and t.`);
}

function call(node: jsep.CallExpression): Formula {
  if (node.callee.type !== "Identifier")
    throw new Fault("has a bracket with no operator before it. Write * to multiply.");
  const written = (node.callee as jsep.Identifier).name;
  const name = written.toLowerCase();
  const isExtreme = name === "min" || name === "max";
  if (name === "log") throw new Fault("has log, which could be either base. Write ln or log10.");
  if (name === "s" || name === "t")
    throw new Fault(`has a bracket straight after ${written}. Write * to multiply.`);
  if (name !== GROUP && !isExtreme && !ONE_ARGUMENT.includes(name)) {
    throw new Fault(`has the unknown function "${written}". The functions are ${FUNCTIONS}.`);
  }
  const parts = node.arguments.map(convert);
  if (isExtreme) {
    if (parts.length < 2) throw new Fault(`needs at least two arguments for ${name}.`);
    return parts.reduce((left, right) => ({ binary: name, left, right }));
  }
  if (parts.length === 1) return name === GROUP ? parts[0] : { unary: name as UnaryOperator, of: parts[0] };
  throw new Fault(
    `needs one value inside ${name === GROUP ? "a bracket" : name}. Write decimals with a point.`,
  );
}

/** A run of signs, as one sign and what follows it. */
function unsigned(node: jsep.Expression): [isNegative: boolean, operand: jsep.Expression] {
  let isNegative = false;
  let operand = node;
  while (operand.type === "UnaryExpression") {
    const { operator, argument } = operand as jsep.UnaryExpression;
    if (operator === "-") isNegative = !isNegative;
    operand = argument;
  }
  return [isNegative, operand];
}

function signed(isNegative: boolean, formula: Formula): Formula {
  if (!isNegative) return formula;
  return typeof formula === "number" ? -formula : { unary: "negate", of: formula };
}

function binary({ operator, left, right }: jsep.BinaryExpression): Formula {
  if (OPERATORS.includes(operator))
    return { binary: operator as BinaryOperator, left: convert(left), right: convert(right) };
  if (operator !== "^") throw new Fault(`has the operator ${operator}. Write ^ for a power.`);
  const [isNegative, base] = unsigned(left);
  if (base.type === "BinaryExpression")
    throw new Fault("has a^b^c, which could be (a^b)^c or a^(b^c). Add brackets.");
  return signed(isNegative, { binary: "^", left: convert(base), right: convert(right) });
}

function convert(node: jsep.Expression): Formula {
  switch (node.type) {
    case "Literal": {
      const { value, raw } = node as jsep.Literal;
      if (typeof value !== "number") return variable(raw);
      if (!Number.isFinite(value)) throw new Fault(`has the number ${raw}, which is too large.`);
      return value;
    }
    case "Identifier":
      return variable((node as jsep.Identifier).name);
    case "UnaryExpression": {
      const [isNegative, operand] = unsigned(node);
      return signed(isNegative, convert(operand));
    }
    case "BinaryExpression":
      return binary(node as jsep.BinaryExpression);
    case "CallExpression":
      return call(node as jsep.CallExpression);
    default:
      throw new Fault("is not one expression in S and t. Write decimals with a point, and * to multiply.");
  }
}

function syntaxTree(source: string): jsep.Expression {
  try {
    return jsep(source);
  } catch {
    throw new Fault(
      "is incomplete. Check that each operator has a value on both sides, and each number one point.",
    );
  }
}

function parse(text: string): Formula {
  if (text.length > MAX_LENGTH) throw new Fault(`has ${text.length} characters, and the limit is 2,000.`);
  const formula = convert(syntaxTree(prepare(text.replace(/^= ?/, ""))));
  // MAX(0,1,0,2*S) is well formed, but is surely two numbers with decimal commas.
  if (/(^|[^\w.])0,\d+(?![\d.])/.test(text) && /m(ax|in) ?\(([^(),]*,){2}/i.test(text)) {
    throw new Fault(
      "seems to have a decimal comma. Write decimals with a point, and a space after each comma.",
    );
  }
  return formula;
}

const parsed = new LRUCache<string, FormulaVol>({ max: 200 });

/** `text` has plain spaces and minus signs. The same text gives the same object, and so is compiled once. */
export function parseFormula(text: string): FormulaVol {
  let vol = parsed.get(text);
  if (vol) return vol;
  try {
    vol = { kind: "formula", text, formula: parse(text) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const quoted = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
    throw new InputError(`vol formula "${quoted}" ${error.message}`);
  }
  parsed.set(text, vol);
  return vol;
}
