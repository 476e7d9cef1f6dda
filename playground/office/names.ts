/** Excel.NamedItem and Excel.Setting, and their collections. */
import { isReferenceStringWithEffectiveColumn } from "@univerjs/engine-formula";
import { splitReference } from "../spreadsheet/addresses";
import { type Batch, ClientObject, ValueObject } from "./client-object";
import { checkFormula, rangeOf } from "./entries";
import { inGermanR1C1 } from "./quirks";
import { type Area, Range } from "./range";

const DEFINED_NAME = /^[\p{L}_][\p{L}\p{N}_.]*$/u;

/** Excel refuses a setting that is much longer. */
const LONGEST_SETTING = 1_000_000;

/** The cells of a name. One such as `=Sheet1!$A$1#` has them while that cell spills. */
function areaOf(batch: Batch, name: string): Area | null {
  const { spreadsheet } = batch.host;
  const formula = spreadsheet.names()[name];
  const parts = splitReference(formula.replace(/^=|#$/g, ""));
  const sheet = parts && spreadsheet.sheetNamed(parts.sheetName);
  if (!sheet) return null;
  const range = rangeOf(batch, parts.address);
  if (!formula.endsWith("#")) return { sheet, range };
  const spill = spreadsheet.spillAround(sheet, range.startRow, range.startColumn);
  return spill && { sheet, range: spill };
}

/** The playground does not evaluate a name, so whatever is not a reference, a number or text counts as an array. */
function typeOf(batch: Batch, name: string): string {
  if (areaOf(batch, name)) return "Range";
  const body = batch.host.spreadsheet.names()[name].slice(1);
  if (body.includes("#REF!") || splitReference(body.replace(/#$/, ""))) return "Error";
  return Number.isFinite(Number(body)) ? "Double" : /^"[^"]*"$/.test(body) ? "String" : "Array";
}

class NamedItem extends ClientObject<string> {
  constructor(batch: Batch, find: () => string | null) {
    super(batch, find, {
      type: (name) => typeOf(batch, name),
      formula: (name, { spreadsheet, quirks }) =>
        quirks.has("german") ? inGermanR1C1(spreadsheet.names()[name]) : spreadsheet.names()[name],
    });
    Object.seal(this);
  }

  get type(): unknown {
    return this.read("type");
  }

  get formula(): unknown {
    return this.read("formula");
  }

  set formula(formula: string) {
    this.act((name) => this.spreadsheet.defineName(name, checkFormula(this.batch, formula)));
  }

  getRangeOrNullObject(): Range {
    return new Range(
      this.batch,
      this.derive((name) => areaOf(this.batch, name)),
    );
  }
}

export function namesOf(batch: Batch): object {
  const { spreadsheet } = batch.host;
  const find = (name: string): string | null =>
    Object.keys(spreadsheet.names()).find((known) => known.toLowerCase() === name.toLowerCase()) ?? null;
  const add = (name: string, formula: string): string => {
    const isSound = DEFINED_NAME.test(name) && !isReferenceStringWithEffectiveColumn(name);
    if (!isSound || typeof formula !== "string")
      batch.fail("InvalidArgument", `"${name}" can't be defined so.`);
    if (find(name)) batch.fail("ItemAlreadyExists", `There is already a name "${name}".`);
    spreadsheet.defineName(name, checkFormula(batch, formula));
    return name;
  };
  return {
    add: (name: string, formula: string) => new NamedItem(batch, () => add(name, formula)),
    getItemOrNullObject: (name: string) => new NamedItem(batch, () => find(name)),
  };
}

export function settingsOf(batch: Batch): object {
  const { settings } = batch.host.spreadsheet;
  const add = (key: string, value: unknown): string => {
    if (typeof value !== "string" || value.length > LONGEST_SETTING)
      batch.fail("InvalidArgument", "The playground takes text of up to 1 MB as a setting.");
    settings.next({ ...settings.value, [key]: value });
    return key;
  };
  const setting = (find: () => string | null): object =>
    new ValueObject(batch, find, (key) => settings.value[key]);
  return {
    add: (key: string, value: unknown) => setting(() => add(key, value)),
    getItemOrNullObject: (key: string) => setting(() => (key in settings.value ? key : null)),
  };
}
