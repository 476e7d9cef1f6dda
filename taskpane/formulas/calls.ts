/** Finds and edits the function calls in a formula written in Excel's English syntax. */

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

/** The names of the functions that a formula calls, in capitals. */
export function calledFunctions(formula: string): Set<string> {
  const names = new Set<string>();
  editCalls(formula, (name) => {
    names.add(name.toUpperCase());
    return "";
  });
  return names;
}

/** A call whose omitted arguments are "". Those at the end are left off. */
export function call(name: string, args: readonly string[]): string {
  let count = args.length;
  while (count > 0 && args[count - 1] === "") count--;
  return callText(name, args.slice(0, count));
}
