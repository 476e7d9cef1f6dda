/** Reads back, from the formula that makes a saved quote list, the Surface tab's inputs that would make it. */
import { isBlank, keyOf } from "../../functions/cells/cell";
import { showDate } from "../../functions/cells/date";
import { isSerial } from "../../functions/cells/time";
import type { InputCell } from "../../functions/cells/values";
import { callsIn, callText } from "../formulas/calls";
import { declarationOf } from "../formulas/namespace";
import type { Input } from "../inputs/field";
import { type FieldKey, FIELDS, type Inputs } from "../inputs/fields";
import { SETTINGS_NAME } from "../stored/names";
import { percent } from "../text";
import { parseArea, parsePlace, type Place, reference, within } from "../workbook/address";
import { readCells } from "../workbook/read";
import { QUOTE_KINDS } from "./sources";

export type Recipe = Partial<Inputs>;

const REFERENCE = /^((?:'(?:[^']|'')+'|[^'!"(),\s]+)!)?([$A-Z]+\d+(?::[$A-Z]+\d+)?)(#?)$/;

/** The cells that an argument on `sheet` refers to, or null if it is anything but a reference. */
function placeIn(arg: string, sheet: string): Place | null {
  const [, prefix, address] = REFERENCE.exec(arg) ?? [];
  if (!address) return null;
  return prefix ? parsePlace(prefix + address) : { sheet, ...parseArea(address) };
}

function linkIn(arg: string, sheet: string): Input | null {
  const place = placeIn(arg, sheet);
  return place && { text: "", link: reference(place) + (arg.endsWith("#") ? "#" : "") };
}

function textOf(key: FieldKey, value: InputCell): string {
  if (typeof value !== "number") return String(value ?? "");
  if (FIELDS[key].numberFormat) return percent(value);
  return /^(today|expiry)$/.test(FIELDS[key].name) && isSerial(value) && value % 1 === 0
    ? showDate(value)
    : String(value);
}

/** A cell that was typed beside the formula comes back as text, and anything else as a link to it. */
async function inputAt(key: FieldKey, place: Place): Promise<Input> {
  const { values, formulas } = await readCells(place);
  const isTyped = place.height * place.width === 1 && formulas[0][0] === null;
  return isTyped ? { text: textOf(key, values[0][0]) } : { text: "", link: reference(place) };
}

async function optionsAt(keys: readonly FieldKey[], place: Place): Promise<Recipe> {
  const recipe: Partial<Record<FieldKey, Input>> = {};
  const more: string[] = [];
  for (const [row, [name, value]] of (await readCells(place)).values.entries()) {
    const key = keys.find((known) => FIELDS[known].name === keyOf(String(name)));
    if (key) recipe[key] = await inputAt(key, within(place, row, 1));
    else if (!isBlank(name)) more.push(isBlank(value) ? String(name) : `${name}=${value}`);
  }
  return { ...recipe, quotesTerms: { text: more.join("; ") } };
}

/** null where the cell's formula is not one that the pane writes, with references for its arguments. */
export async function readRecipe(cell: Place): Promise<Recipe | null> {
  const [[text]] = (await readCells(cell)).formulas;
  const last = callsIn(text ?? "").at(-1);
  if (!last || text !== `=${callText(last.name, last.args)}`) return null;
  const called = declarationOf(last.name)?.name;
  const [data, ...args] = last.args.map((arg) => (arg.trim() === SETTINGS_NAME ? "" : arg.trim()));
  const quotes = linkIn(data, cell.sheet);
  // A fit that was saved as FD_Vol alone is LOCALVOL of a chain's list, or of quotes with QUOTELIST's arguments.
  if (called === "LOCALVOL" && quotes && data.endsWith("#") && !args.some(Boolean))
    return (await readRecipe(placeIn(data, cell.sheet)!)) ?? { quotes };
  const maker = called === "LOCALVOL" ? QUOTE_KINDS.vols.maker : called;
  const [kind, declared] = Object.entries(QUOTE_KINDS).find(([, known]) => known.maker === maker) ?? [];
  if (!quotes || !kind || !declared || args.slice(declared.args.length).some(Boolean)) return null;
  const recipe: Partial<Record<FieldKey, Input>> = { quotes, quotesKind: { text: kind } };
  for (const [i, keys] of declared.args.entries()) {
    if (!args[i]) continue;
    const place = placeIn(args[i], cell.sheet);
    if (!place) return null;
    if (typeof keys !== "string") Object.assign(recipe, await optionsAt(keys, place));
    else
      recipe[keys] =
        args[i].endsWith("#") || place.sheet !== cell.sheet
          ? linkIn(args[i], cell.sheet)!
          : await inputAt(keys, place);
  }
  return recipe;
}
