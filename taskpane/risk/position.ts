/** The position that the Risk tab shows: legs in the sheet, or else a quantity of the Price tab's contract. */
import { type Argument, type Block, isErrorCell } from "../../functions/cells/values";
import type { Reading } from "../hooks/use-workbook";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import type { InputBlock } from "../inputs/input-block";
import { useInputs } from "../inputs/store";
import { useForm } from "../inputs/use-form";
import { MARKET_KEYS } from "../market/standing";
import { fieldsOf, TERMS } from "../price/contract";
import { a1, type Area, parseArea, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { type Content, formula, type Layout } from "../workbook/layout";

const LEG = ["quantity", "type", "strike", "expiry", "barrier"] as const satisfies FieldKey[];
const HEADER = [...LEG, "terms"];
const GRIDS: readonly FieldKey[] = ["vegaStrikes", "vegaExpiries", "spotMoves", "volMoves", "measure"];

/** The form has either the legs or the contract, so that the one has no say in the other. */
export function usePosition(): { hasLegs: boolean; form: Reading<Form> } {
  const hasLegs = useInputs().inputs.legs.link !== undefined;
  const type = useForm(hasLegs ? [] : ["type"]);
  const own: FieldKey[] = hasLegs
    ? ["legs", ...MARKET_KEYS]
    : ["quantity", ...fieldsOf(type.value?.cell("type"))];
  const form = useForm([...own, ...GRIDS]);
  return { hasLegs, form: type.value ? form : type };
}

/** A leg has its terms in one cell, as text. */
function contractLeg(form: Form): Block {
  const options = form.options(TERMS) ?? [];
  const terms =
    options.flat().find(isErrorCell) ?? options.map(([name, value]) => `${name}=${value}`).join("; ");
  return [HEADER, [...LEG.map((key) => form.cell(key) ?? null), terms]];
}

/** The arguments `legs` to `dividends`, which FDSTRATEGY, VEGAGRID and FDSCENARIO share. */
export function positionArguments(form: Form): Argument[] {
  const [spot, rate, vol, carried, dividends] = MARKET_KEYS.map((key) => form.block(key));
  return [form.block("legs") ?? contractLeg(form), spot, rate, vol, carried, form.settings, dividends];
}

/** Adds the contract's inputs to `block`, and returns the row of a leg that refers to them. */
export function addContract(form: Form, block: InputBlock): Content[] {
  const [quantity, type, strike, expiry, barrier] = LEG.map((key) => block.add(key)).map((cell) =>
    cell ? formula(cell) : null,
  );
  const range = block.addOptions(TERMS);
  const pairs = (form.options(TERMS) ?? []).map(
    ([name], i) => `"${i > 0 ? "; " : ""}${name}="&${a1(within(parseArea(range), i, 1))}`,
  );
  return [quantity, type, strike ?? 0, expiry, barrier, range ? formula(pairs.join("&")) : null];
}

/** That row under its header, from the cell `corner`. */
export function layOutLeg(leg: readonly Content[], corner: Area): Layout & { readonly area: Area } {
  const area = within(corner, 0, 0, 2, HEADER.length);
  return {
    area,
    patches: [{ at: a1(corner), rows: [HEADER, leg] }],
    styles: [look.header(a1(within(area, 0, 0, 1, area.width))), look.right(a1(within(area, 1, 2, 1, 3)))],
  };
}
