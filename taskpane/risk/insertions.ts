/** The Risk tab's three tables as blocks in a sheet: the inputs, the leg if there is no range of them, a formula. */
import { call } from "../formulas/calls";
import type { FieldKey } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { InputBlock } from "../inputs/input-block";
import { MARKET_KEYS } from "../market/standing";
import { SETTINGS_NAME } from "../stored/names";
import { a1, type Area, within } from "../workbook/address";
import * as look from "../workbook/house-style";
import { formula, type Style } from "../workbook/layout";
import type { Insertion } from "../workbook/selection";
import { addContract, layOutLeg } from "./position";
import type { RiskMap, Totals } from "./preview";

/** Shading from the lowest value to the highest would leave the worst loss white. */
const SIGNED = `${look.PRICE};[Red]-${look.PRICE}`;
const MOVE = "+0.0%;-0.0%;0.0%";

interface RiskTable {
  readonly name: string;
  /** The arguments after `dividends`. */
  readonly more: readonly FieldKey[];
  readonly height: number;
  readonly width: number;
  styles(table: Area): Style[];
}

function insertion(form: Form, corner: Area, { name, more, height, width, styles }: RiskTable): Insertion {
  const block = new InputBlock(form, a1(corner));
  const [spot, rate, vol, carried, dividends] = MARKET_KEYS.map((key) => block.add(key));
  const legs = form.input("legs") ? block.add("legs") : addContract(form, block);
  const rest = more.map((key) => block.add(key));
  const leg = typeof legs === "string" ? null : layOutLeg(legs, within(corner, block.height + 1, 0));
  const top = block.height + 1 + (leg ? leg.area.height + 1 : 0);
  const table = within(corner, top, 0, height, width);
  const args = [
    leg ? a1(leg.area) : String(legs),
    spot,
    rate,
    vol,
    carried,
    SETTINGS_NAME,
    dividends,
    ...rest,
  ];
  return {
    patches: [
      block.patch,
      ...(leg?.patches ?? []),
      { at: a1(within(table, 0, 0)), rows: [[formula(call(name, args))]] },
    ],
    styles: [...block.styles, ...(leg?.styles ?? []), ...styles(table)],
    height: top + height,
    width: Math.max(block.width, leg?.area.width ?? 0, width),
    sources: [...block.sources, SETTINGS_NAME],
  };
}

export function totalsInsertion(form: Form, { legCount, total }: Totals, corner: Area): Insertion {
  return insertion(form, corner, {
    name: "FDSTRATEGY",
    more: [],
    height: legCount + 2,
    width: Object.keys(total).length,
    styles: (table) => [
      look.header(a1(within(table, 0, 0))),
      look.left(a1(within(table, 0, 0))),
      ...look.greeksStyles(a1(within(table, 0, 1)), legCount + 1),
    ],
  });
}

export function vegasInsertion(form: Form, { height, width }: RiskMap, corner: Area): Insertion {
  return insertion(form, corner, {
    name: "VEGAGRID",
    more: ["vegaStrikes", "vegaExpiries"],
    height,
    width,
    styles: (table) => [
      ...look.gridStyles(a1(table), SIGNED),
      look.format(a1(within(table, 1, 0, height - 1)), look.LEVEL),
    ],
  });
}

export function scenariosInsertion(form: Form, { height, width }: RiskMap, corner: Area): Insertion {
  return insertion(form, corner, {
    name: "FDSCENARIO",
    more: ["spotMoves", "volMoves", "measure"],
    height,
    width,
    styles: (table) => [
      ...look.gridStyles(a1(table), SIGNED),
      look.format(a1(within(table, 0, 1, 1, width - 1)), MOVE),
      look.format(a1(within(table, 1, 0, height - 1, 1)), MOVE),
    ],
  });
}
