/** The contract in the Price tab's form, as the arguments of a worksheet function and as a block in a sheet. */
import { needsStrike, type OptionType, readType } from "../../functions/book/type";
import { isPercentText, readPositive } from "../../functions/cells/number";
import type { Argument, Block, InputCell } from "../../functions/cells/values";
import { type Options, readOptions } from "../../functions/settings/read";
import { InputError } from "../../src/failure";
import { call } from "../formulas/calls";
import type { FieldKey } from "../inputs/fields";
import { type Form, shareOf } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { MARKET_KEYS } from "../market/standing";
import { SETTINGS_NAME } from "../stored/names";
import { a1, type Area, within } from "../workbook/address";
import { greeksStyles } from "../workbook/house-style";
import { formula } from "../workbook/layout";
import type { Insertion } from "../workbook/selection";

const LEADING: readonly FieldKey[] = ["type", "spot", "strike", "expiry", "rate", "vol", "yield"];

/** The inputs that go in `terms`. */
// prettier-ignore
export const TERMS: readonly FieldKey[] = [
  "upper", "rebate", "monitoring", "window", "payout", "paid", "exercise", "fixings", "fixed", "average", "extreme",
  "observations", "coupon", "couponBarrier", "trigger", "memory", "missed", "knockedIn", "terms",
];

// prettier-ignore
const AUTOCALL: readonly FieldKey[] = [
  "fixing", "maturity", "notional", "observations", "trigger", "coupon", "couponBarrier", "memory", "missed", "knockIn",
  "knockInChecks", "knockedIn",
];

/** What a type's words mean, or null while they mean nothing. The preview is what reports that. */
export function kindOf(type: InputCell): OptionType | null {
  try {
    return readType(type);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export type Family = "asian" | "lookback" | "floating lookback" | "autocall";

/** Which of the contracts that pay on more than the last spot and a barrier it is, if any. */
export function familyOf(type: InputCell): Family | undefined {
  const payoff = kindOf(type)?.payoff;
  return (["asian", "lookback", "floating lookback", "autocall"] as const).find(
    (family) => family === payoff,
  );
}

/** The inputs of a contract of this type, in the order of its form. */
export function termsOf(type: InputCell): FieldKey[] {
  const [kind, family] = [kindOf(type), familyOf(type)];
  if (family === "autocall") return [...AUTOCALL];
  const touch = kind?.payoff === "touch";
  const barrier = kind?.barrier;
  const lookback = family === "lookback" || family === "floating lookback";
  const applies: Partial<Record<FieldKey, boolean>> = {
    strike: !kind || needsStrike(kind),
    expiry: true,
    barrier: !!barrier && barrier.direction !== "up",
    upBarrier: barrier?.direction === "up",
    upper: barrier?.direction === "double",
    rebate: !!barrier && !touch,
    payout: touch ? !kind.paysAsset : kind?.payoff === "cash-or-nothing",
    paid: touch && barrier?.knock === "in",
    monitoring: !!barrier || lookback,
    window: !!barrier && kind.exercise === "european",
    exercise: kind?.exercise === "bermudan",
    fixings: family === "asian",
    fixed: family === "asian",
    average: family === "asian",
    extreme: lookback,
  };
  return (Object.keys(applies) as FieldKey[]).filter((key) => applies[key]);
}

/** Every input that a contract of this type has a use for. */
export function fieldsOf(type: InputCell): FieldKey[] {
  return ["type", ...MARKET_KEYS, ...termsOf(type), "terms"];
}

/** The workbook's settings and the contract's own terms, which win. */
export function optionsOf(form: Form): Options {
  return readOptions(form.settings, form.options(TERMS));
}

/** A level of the contract as a price, in a list that is empty if it has none. */
export function levelOf(form: Form, key: "spot" | "strike" | "barrier" | "upper" | "extreme"): number[] {
  const cell = form.cell(key);
  if (key === "barrier" && isPercentText(cell))
    return levelOf(form, "strike").map((strike) => shareOf(strike, cell, key));
  return [readPositive(cell, key) ?? []].flat();
}

/** The arguments `type` to `terms`, with the form's spot unless others are given. `forced` replace its options. */
export function optionArguments(
  form: Form,
  spots: Argument = form.block("spot"),
  forced: Readonly<Record<string, string>> = {},
): Argument[] {
  const own = form.options(TERMS)?.filter(([name]) => !(String(name).toLowerCase() in forced)) ?? [];
  const terms: Block = [...own, ...Object.entries(forced)];
  return [
    ...LEADING.map((key) => (key === "spot" ? spots : form.block(key))),
    form.settings,
    form.block("barrier"),
    form.block("dividends"),
    terms.length > 0 ? terms : null,
  ];
}

/** Adds the contract's inputs to a block. Returns the text of the arguments `type` to `terms`. */
export function addOption(block: InputBlock): string[] {
  const leading = LEADING.map((key) => block.add(key));
  return [...leading, SETTINGS_NAME, block.add("barrier"), block.add("dividends"), block.addOptions(TERMS)];
}

/** The inputs, each beside its label, and under them FDGREEKS. */
export function priceInsertion(form: Form, corner: Area): Insertion {
  const block = new InputBlock(form, a1(corner));
  const greeks = formula(call("FDGREEKS", addOption(block)));
  const at = a1(within(corner, block.height + 1, 0));
  return {
    patches: [block.patch, { at, rows: [[greeks]] }],
    styles: [...block.styles, ...greeksStyles(at)],
    height: block.height + 3,
    width: 7,
    sources: [...block.sources, SETTINGS_NAME],
  };
}
