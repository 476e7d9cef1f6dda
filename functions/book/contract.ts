/** Joins an option's type, its cells and its named options into checked terms, and refuses contradictions. */
import type { BarrierTerms, OptionTerms } from "../../src/contracts/terms";
import { InputError, show } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import type { Options } from "../settings/read";
import type { OptionValue } from "../settings/table";
import { type Schedule, SCHEDULES } from "../settings/declared/named-option";
import type { BarrierType, OptionType } from "./type";

/** Something that a caller stated, and that only some types have a use for. */
export interface Stated {
  readonly name: string;
  readonly isUsedBy: (type: OptionType) => boolean;
  /** What is wrong, and the mend, where no type in the call uses it. */
  readonly complaint: string;
}

export interface ContractOptions {
  readonly payout: number;
  readonly paidAtHit: boolean;
  readonly rebate: number;
  readonly upper: number | undefined;
  readonly monitoring: OptionValue<"monitoring">;
  readonly exercise: OptionValue<"exercise"> | undefined;
  /** What `terms` states. The shared `settings` serve every formula, and so bind none. */
  readonly stated: readonly Stated[];
}

const isTouch = ({ payoff }: OptionType): boolean => payoff === "touch";
const paysAtKnockOut = (type: OptionType): boolean => type.barrier?.knock === "out" && !isTouch(type);

export const STATED_BARRIER: Stated = {
  name: "barrier",
  isUsedBy: ({ barrier }) => barrier !== null,
  complaint: `has no barrier. Add words such as "down-and-out" to the type, or clear barrier.`,
};

const STATED = {
  payout: {
    name: "payout",
    isUsedBy: (type) => isTouch(type) || type.payoff === "cash-or-nothing",
    complaint:
      "pays no fixed amount. Only a cash digital or a touch has a payout: change the type, or remove it.",
  },
  rebate: {
    name: "rebate",
    isUsedBy: (type) => type.barrier !== null && !isTouch(type),
    complaint: "is no knock-out or knock-in. Change the type, or remove rebate.",
  },
  upper: {
    name: "upper",
    isUsedBy: ({ barrier }) => barrier?.direction === "double",
    complaint: "has no double barrier. Give a single barrier's level as barrier, and remove upper.",
  },
  exercise: {
    name: "exercise",
    isUsedBy: ({ exercise }) => exercise === "bermudan",
    complaint: `is not Bermudan. Put "bermudan" in the type, or remove exercise.`,
  },
  paidAtHit: {
    name: "paid=hit",
    isUsedBy: (type) => (isTouch(type) && type.barrier?.knock === "in") || paysAtKnockOut(type),
    complaint: "pays nothing at a hit. Only a one-touch has that choice: change the type, or remove paid.",
  },
  paidAtExpiry: {
    name: "paid=expiry",
    isUsedBy: (type) => !paysAtKnockOut(type),
    complaint: "pays its rebate at the hit. For a rebate at expiry, add a one-touch with that payout.",
  },
} satisfies Record<string, Stated>;

function readAll(options: Options): ContractOptions {
  const [payout, rebate] = [options.get("payout") ?? 1, options.get("rebate") ?? 0];
  const [paid, upper, exercise] = [options.get("paid"), options.get("upper"), options.get("exercise")];
  const candidates = [
    ["payout", payout !== 1, STATED.payout],
    ["rebate", rebate !== 0, STATED.rebate],
    ["upper", upper !== undefined, STATED.upper],
    ["exercise", exercise !== undefined, STATED.exercise],
    ["paid", paid === "hit", STATED.paidAtHit],
    ["paid", paid === "expiry" && rebate !== 0, STATED.paidAtExpiry],
  ] as const;
  return {
    payout,
    paidAtHit: paid === "hit",
    rebate,
    upper,
    monitoring: options.get("monitoring") ?? "continuous",
    exercise,
    stated: candidates
      .filter(([name, isSet]) => isSet && options.sourceOf(name) === "terms")
      .map((entry) => entry[2]),
  };
}

const known = new WeakMap<Options, ContractOptions>();

export function readContractOptions(options: Options): ContractOptions {
  let contract = known.get(options);
  if (!contract) known.set(options, (contract = readAll(options)));
  return contract;
}

/** The dates after today and up to expiry. A schedule counts back from expiry and includes it. */
function datesUpTo(dates: Schedule | readonly number[], expiry: number): number[] {
  if (typeof dates === "string") {
    const perYear = SCHEDULES[dates];
    const count = Math.ceil((expiry - SAME_TIME) * perYear);
    return Array.from({ length: count }, (_, i) => expiry - (count - 1 - i) / perYear);
  }
  return dates
    .filter((time) => time > SAME_TIME && time <= expiry + SAME_TIME)
    .map((time) => (time >= expiry - SAME_TIME ? expiry : time))
    .filter((time, i, times) => i === 0 || time - times[i - 1] > SAME_TIME);
}

function refuseEmptyList(name: string, expiry: number): never {
  throw new InputError(`${name} has no date after today and up to expiry, ${show(expiry)}. Check its times.`);
}

function exerciseDates({ exercise }: ContractOptions, expiry: number): readonly number[] {
  if (exercise === undefined) {
    throw new InputError(
      `A Bermudan needs its exercise dates. Add "exercise=monthly" or "exercise=3M, 6M" to the terms.`,
    );
  }
  if (expiry <= SAME_TIME) return [expiry];
  if (typeof exercise !== "string" && exercise[0] > expiry + SAME_TIME) refuseEmptyList("exercise", expiry);
  const dates = datesUpTo(exercise, expiry);
  return dates.at(-1) === expiry ? dates : [...dates, expiry];
}

function monitoringDates({ monitoring }: ContractOptions, expiry: number): readonly number[] | null {
  // An option that expires now has its one check now.
  if (monitoring === "continuous" || expiry <= SAME_TIME) return null;
  const dates = datesUpTo(monitoring, expiry);
  return dates.length > 0 ? dates : refuseEmptyList("monitoring", expiry);
}

function upperLevel(direction: BarrierType["direction"], level: number, { upper }: ContractOptions): number {
  if (direction !== "double") return direction === "up" ? level : Infinity;
  if (upper === undefined) {
    throw new InputError(
      `A double barrier needs its upper level. barrier is the lower one: add "upper=" to the terms.`,
    );
  }
  if (upper > level) return upper;
  throw new InputError(
    `barrier is ${show(level)}, but as the lower level it must be below upper, which is ${show(upper)}.`,
  );
}

function barrierTerms(
  type: OptionType,
  level: number | null,
  expiry: number,
  contract: ContractOptions,
): BarrierTerms | null {
  if (type.barrier === null) return null;
  if (level === null)
    throw new InputError("barrier is blank or 0, but this type has a barrier. Give its level.");
  const { knock, direction } = type.barrier;
  return {
    knock,
    lower: direction === "up" ? 0 : level,
    upper: upperLevel(direction, level, contract),
    rebate: isTouch(type) ? 0 : contract.rebate,
    monitoring: monitoringDates(contract, expiry),
    paidAtHit: contract.paidAtHit && isTouch(type) && knock === "in",
  };
}

export function optionTerms(
  type: OptionType,
  strike: number,
  expiry: number,
  level: number | null,
  contract: ContractOptions,
): OptionTerms {
  return {
    payoff: type.payoff,
    side: type.side,
    strike,
    expiry,
    payout: contract.payout,
    exercise: type.exercise === "bermudan" ? exerciseDates(contract, expiry) : type.exercise,
    barrier: barrierTerms(type, level, expiry, contract),
  };
}
