/**
 * Formula syntax that Univer misreads, rewritten before it is parsed. It has no `A1#`, which becomes
 * ANCHORARRAY(A1), as Excel stores it. It splits `{"a, b"}` at the comma, so an array constant becomes a call too.
 */
import type { IRange } from "@univerjs/core";
import {
  BaseFunction,
  IFunctionService,
  Lexer,
  LexerTreeBuilder,
  RangeReferenceObject,
  sequenceNodeType,
  type BaseReferenceObject,
  type BaseValueObject,
  type FunctionVariantType,
} from "@univerjs/engine-formula";
import type { Calculation, Place } from "./calculation";
import { arrayOf, errorValue, PENDING, rowsOf, tabulate, toValueObject } from "./values";

const TEXT = String.raw`"(?:[^"]|"")*"`;
const QUOTED_SHEET = String.raw`'(?:[^']|'')*'`;
const WORD = String.raw`[\p{L}\p{N}_.$]+`;
const SPILL_REFERENCE = new RegExp(
  `${TEXT}|((?:(?:${QUOTED_SHEET}|${WORD})!)?${WORD})#|${QUOTED_SHEET}|${WORD}`,
  "gu",
);
const QUOTED = new RegExp(`${TEXT}|${QUOTED_SHEET}`, "g");
const ARRAY_CONSTANT = new RegExp(String.raw`${TEXT}|${QUOTED_SHEET}|\{((?:${TEXT}|[^"{}])*)\}`, "g");

function hasDoubledQuotes(quoted: string): boolean {
  return quoted.startsWith('"') && quoted.slice(1, -1).includes('""');
}

/** Doubled quotation marks are lost where Univer puts a name's text in, so the text is joined from its parts. */
function joined(text: string): string {
  return `("${text.slice(1, -1).replaceAll('""', '"&CHAR(34)&"')}")`;
}

function rewrite(formula: string): string {
  return formula
    .replace(SPILL_REFERENCE, (match, anchor?: string) => (anchor ? `ANCHORARRAY(${anchor})` : match))
    .replace(ARRAY_CONSTANT, (match, body?: string) => (body === undefined ? match : arrayCall(body)))
    .replace(QUOTED, (match) => (hasDoubledQuotes(match) ? joined(match) : match));
}

function arrayCall(body: string): string {
  const widths = body
    .replace(QUOTED, "")
    .split(";")
    .map((row) => row.split(",").length);
  if (widths.some((width) => width !== widths[0])) return "#VALUE!";
  const items = body.replace(new RegExp(`(${TEXT})|;`, "g"), (_, text?: string) => text ?? ",");
  return `ARRAYCONSTANT(${widths[0]},${items})`;
}

/** Joined text arrives as an array of one. */
function unwrapped(item: BaseValueObject): BaseValueObject {
  const rows = rowsOf(item);
  return item.isArray() && rows.flat().length === 1 ? toValueObject(rows[0][0]) : item;
}

class ArrayConstant extends BaseFunction {
  override calculate(width: BaseValueObject, ...given: BaseValueObject[]): BaseValueObject {
    const items = given.map(unwrapped);
    const columns = Number(width.getValue());
    const isWhole = items.length > 0 && items.length % columns === 0;
    if (!isWhole || items.some((item) => item.isArray() || item.isNull())) {
      return errorValue("#VALUE!", "Each place in { } must hold one number or one text.");
    }
    return arrayOf(tabulate(items.length / columns, columns, (row, column) => items[row * columns + column]));
  }
}

/** Univer pastes a name's text into the formula, so that twice a name for `1+2` would be 4. */
function bracketed(definition: string): string {
  const body = definition.replace(/^=/, "");
  const hasOperator = /[-+*/^&<>=]/.test(body.replace(QUOTED, "")) && !/^\s*LAMBDA\(/i.test(body);
  return hasOperator ? `=(${body})` : definition;
}

class AnchorArray extends BaseFunction {
  override minParams = 1;
  override maxParams = 1;
  override needsReferenceObject = true;

  constructor(private readonly extentOf: (place: Place) => IRange | null) {
    super("ANCHORARRAY");
  }

  override calculate(argument: FunctionVariantType): FunctionVariantType {
    if (!argument.isReferenceObject())
      return (argument as BaseValueObject).isError() ? argument : errorValue("#REF!");
    const anchor = argument as BaseReferenceObject;
    const first = anchor.getFirstCell().getValue();
    if (first === PENDING.getValue()) return PENDING;
    const { startRow: row, startColumn: column } = anchor.getRangePosition();
    const extent = first === "#SPILL!" ? null : this.extentOf({ sheetId: anchor.getSheetId(), row, column });
    if (!extent)
      return errorValue("#REF!", "The cell before # holds no formula, or its result has no room to spill.");
    const spill = new RangeReferenceObject(extent, anchor.getSheetId(), anchor.getUnitId());
    spill.setUnitStylesData(anchor.getUnitStylesData());
    return spill;
  }
}

/** A character for private use. */
const MASK = "\ue000";

/**
 * Univer's tokens lose a quotation mark of `"a ""b"""`, and end at the brace of `A1*{1,2}`. The formula is
 * then garbled when it is entered, filled or moved. So it sees each as plain text of the same length,
 * which comes back as a token of no special kind: a fill would put quotation marks round a text token again.
 */
function keepTokensWhole(builder: LexerTreeBuilder): void {
  const tokenize = builder.sequenceNodesBuilder.bind(builder);
  builder.sequenceNodesBuilder = (formula): ReturnType<typeof tokenize> => {
    const masked = formula.replace(ARRAY_CONSTANT, (match, body?: string) =>
      body || hasDoubledQuotes(match) ? `"${MASK.repeat(match.length - 2)}"` : match,
    );
    const original = formula.replace(/^=/, "");
    return tokenize(masked)?.map((node) =>
      typeof node === "string" || !node.token.includes(MASK)
        ? node
        : {
            ...node,
            nodeType: sequenceNodeType.NORMAL,
            token: original.slice(node.startIndex, node.endIndex + 1),
          },
    );
  };
}

interface NameExpansion {
  _handleNestedDefinedName(definition: string, context: unknown): unknown;
}

export function correctSyntax({ injector }: Calculation, extentOf: (place: Place) => IRange | null): void {
  injector
    .get(IFunctionService)
    .registerExecutors(new AnchorArray(extentOf), new ArrayConstant("ARRAYCONSTANT"));

  keepTokensWhole(injector.get(LexerTreeBuilder));

  const lexer = injector.get(Lexer);
  const parse = lexer.treeBuilder.bind(lexer);
  lexer.treeBuilder = (formula, ...rest): ReturnType<typeof parse> => parse(rewrite(formula), ...rest);

  const builder = injector.get(LexerTreeBuilder) as unknown as NameExpansion;
  const expand = builder._handleNestedDefinedName.bind(builder);
  builder._handleNestedDefinedName = (definition, context): unknown =>
    expand(bracketed(rewrite(definition)), context);
}
