/** The contract in the Price tab's form, as the arguments of a worksheet function and as a block in a sheet. */
import type { Argument, InputCell } from "../../functions/cells/values";
import { readType } from "../../functions/book/type";
import { InputError } from "../../src/failure";
import { call } from "../formulas/calls";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { SETTINGS_NAME } from "../stored/names";
import { a1, type Area, within } from "../workbook/address";
import { greeksStyles } from "../workbook/house-style";
import { formula } from "../workbook/layout";
import type { Insertion } from "../workbook/selection";

const LEADING: readonly FieldKey[] = ["type", "spot", "strike", "expiry", "rate", "vol", "yield"];
const TERMS: readonly FieldKey[] = ["upper", "rebate", "monitoring", "payout", "paid", "exercise"];

/** What a type's words mean, or null while they mean nothing. The preview is what reports that. */
export function kindOf(type: InputCell): ReturnType<typeof readType> {
  try {
    return readType(type);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The inputs that a contract of this type has a use for. */
export function fieldsOf(type: InputCell): FieldKey[] {
  const kind = kindOf(type);
  const touch = kind?.payoff === "touch";
  const applies: Partial<Record<FieldKey, boolean>> = {
    strike: !touch,
    barrier: !!kind?.barrier,
    upper: kind?.barrier?.direction === "double",
    rebate: !!kind?.barrier && !touch,
    monitoring: !!kind?.barrier,
    payout: touch || kind?.payoff === "cash-or-nothing",
    paid: touch && kind?.barrier?.knock === "in",
    exercise: kind?.exercise === "bermudan",
  };
  return [...LEADING, "barrier" as const, "dividends" as const, ...TERMS].filter(
    (key) => applies[key] ?? true,
  );
}

/** The arguments `type` to `terms`, with the form's spot unless others are given. */
export function optionArguments(form: Form, spots: Argument = form.block("spot")): Argument[] {
  return [
    ...LEADING.map((key) => (key === "spot" ? spots : form.block(key))),
    form.settings,
    form.block("barrier"),
    form.block("dividends"),
    form.options(TERMS),
  ];
}

/** The inputs, each beside its label, and under them FDGREEKS. */
export function priceInsertion(form: Form, corner: Area): Insertion {
  const block = new InputBlock(form, a1(corner));
  const leading = LEADING.map((key) => block.add(key));
  const barrier = block.add("barrier");
  const dividends = block.add("dividends");
  const terms = block.addOptions(TERMS);
  const at = a1(within(corner, block.height + 1, 0));
  const greeks = formula(call("FDGREEKS", [...leading, SETTINGS_NAME, barrier, dividends, terms]));
  return {
    patches: [block.patch, { at, rows: [[greeks]] }],
    styles: [...block.styles, ...greeksStyles(at)],
    height: block.height + 3,
    width: 7,
    sources: [...block.sources, SETTINGS_NAME],
  };
}
