/** Finds and edits the function calls in a formula written in Excel's English syntax. */
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";

/** Text in quotes, a sheet name in apostrophes, an array constant, a table's column, a call's start, or one character. */
const TOKEN =
  /"(?:[^"]|"")*"|'(?:[^']|'')*'|\{(?:"[^"]*"|[^}"])*\}|\[(?:'.|[^[\]']|\[(?:'.|[^\]'])*\])*\]|[\w.]+\(?|[^]/g;

/** Returns the call's new text. Calls inside its arguments have been through the editor already. */
export type CallEditor = (name: string, args: string[]) => string;

export function callText(name: string, args: readonly string[]): string {
  return `${name}(${args.join(",")})`;
}

/** Rebuilds a formula with each call passed through `edit`. A bare bracket is a call with no name. */
export function editCalls(formula: string, edit: CallEditor): string {
  const open = [{ name: "", args: [""] }];
  const append = (text: string): void => {
    const { args } = open[open.length - 1];
    args[args.length - 1] += text;
  };
  for (const token of formula.match(TOKEN) ?? []) {
    const { name, args } = open[open.length - 1];
    if (token.endsWith("(")) open.push({ name: token.slice(0, -1), args: [""] });
    else if (token === "," && open.length > 1) args.push("");
    else if (token === ")" && open.length > 1) {
      open.pop();
      append(edit(name, args));
    } else append(token);
  }
  return open.length === 1 ? open[0].args[0] : formula;
}

/** The formula's calls, inner ones first, each with the text of its arguments. */
export function callsIn(formula: string): { name: string; args: string[] }[] {
  const calls: { name: string; args: string[] }[] = [];
  editCalls(formula, (name, args) => {
    calls.push({ name, args });
    return callText(name, args);
  });
  return calls;
}

/** The names of the functions that a formula calls, in capitals. */
export function calledFunctions(formula: string): Set<string> {
  return new Set(callsIn(formula).map(({ name }) => name.toUpperCase()));
}

/**
 * A call whose omitted arguments are "". Those at the end are left off. Excel lets only an optional argument be
 * empty, so a required one is written as 0, which the functions read as a blank.
 */
export function call(name: string, given: readonly string[]): string {
  const parameters = WORKSHEET_FUNCTIONS.find((declared) => declared.name === name)?.parameters ?? [];
  const args = given.map((arg, i) => (arg === "" && parameters[i] && !parameters[i].optional ? "0" : arg));
  let count = args.length;
  while (count > 0 && args[count - 1] === "") count--;
  return callText(name, args.slice(0, count));
}
