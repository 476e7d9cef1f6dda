/** The terms that only some types have a use for. Where no type in a call uses one, the type is suspect. */
import type { Options } from "../../settings/read";
import type { OptionName } from "../../settings/table";
import { isLookback, type OptionType } from "../type";

export interface Stated {
  readonly name: string;
  readonly isUsedBy: (type: OptionType) => boolean;
  /** What is wrong, and the mend, where no type in the call uses it. */
  readonly complaint: string;
}

const isTouch = ({ payoff }: OptionType): boolean => payoff === "touch";
const isAutocall = ({ payoff }: OptionType): boolean => payoff === "autocall";
const takesBarrier = (type: OptionType): boolean => type.barrier !== null || isAutocall(type);
const paysAtKnockOut = (type: OptionType): boolean => type.barrier?.knock === "out" && !isTouch(type);

export const STATED_BARRIER: Stated = {
  name: "barrier",
  isUsedBy: takesBarrier,
  complaint: `has no barrier. Add words such as "down-and-out" to the type, or clear barrier.`,
};

interface Rule extends Stated {
  readonly option: OptionName;
  /** Whether its value says anything. If left out, any value does. */
  readonly isSet?: (options: Options) => boolean;
}

function onlyFor(family: string, word: string, isUsedBy: Stated["isUsedBy"], ...names: OptionName[]): Rule[] {
  return names.map((name) => ({
    option: name,
    name,
    isUsedBy,
    complaint: `is not ${family}. Put "${word}" in the type, or remove ${name}.`,
  }));
}

const RULES: readonly Rule[] = [
  {
    option: "payout",
    name: "payout",
    isSet: (options) => options.get("payout") !== 1,
    isUsedBy: (type) => isTouch(type) || isAutocall(type) || type.payoff === "cash-or-nothing",
    complaint:
      "pays no fixed amount. Only a cash digital, a touch or an autocall has a payout: change the type, or remove it.",
  },
  {
    option: "rebate",
    name: "rebate",
    isUsedBy: (type) => type.barrier !== null && !isTouch(type),
    complaint: "is no knock-out or knock-in. Change the type, or remove rebate.",
  },
  {
    option: "upper",
    name: "upper",
    isUsedBy: ({ barrier }) => barrier?.direction === "double",
    complaint: "has no double barrier. Give a single barrier's level as barrier, and remove upper.",
  },
  ...onlyFor("Bermudan", "bermudan", ({ exercise }) => exercise === "bermudan", "exercise"),
  {
    option: "paid",
    name: "paid=hit",
    isSet: (options) => options.get("paid") === "hit",
    isUsedBy: (type) => (isTouch(type) && type.barrier?.knock === "in") || paysAtKnockOut(type),
    complaint: "pays nothing at a hit. Only a one-touch has that choice: change the type, or remove paid.",
  },
  {
    option: "paid",
    name: "paid=expiry",
    isSet: (options) => options.get("paid") === "expiry" && Boolean(options.get("rebate")),
    isUsedBy: (type) => !paysAtKnockOut(type),
    complaint: "pays its rebate at the hit. For a rebate at expiry, add a one-touch with that payout.",
  },
  {
    option: "window",
    name: "window",
    isSet: (options) => String(options.get("window")) !== "0",
    isUsedBy: takesBarrier,
    complaint: `has no barrier. Add words such as "down-and-out" to the type, or remove window.`,
  },
  ...onlyFor("an Asian", "asian", ({ payoff }) => payoff === "asian", "fixings", "fixed", "average"),
  ...onlyFor("a lookback", "lookback", isLookback, "extreme"),
  ...onlyFor("an autocall", "autocall", isAutocall, "observations", "trigger", "coupon", "coupon barrier"),
  ...onlyFor("an autocall", "autocall", isAutocall, "memory", "missed", "knocked in"),
];

/** What `terms` states. The shared `settings` serve every formula, and so bind none. */
export function statedIn(options: Options): Stated[] {
  return RULES.filter(({ option, isSet }) => {
    const value = options.sourceOf(option) === "terms" ? options.get(option) : undefined;
    return value !== undefined && value !== 0 && value !== "off" && (isSet?.(options) ?? true);
  });
}
