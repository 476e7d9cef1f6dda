/** Joins an option's type, its cells and its named options into checked terms, and refuses contradictions. */
import type { BarrierTerms, OptionTerms } from "../../src/contracts/terms";
import { InputError } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import { readLevel } from "../cells/number";
import type { Options } from "../settings/read";
import { asianTerms } from "./terms/asian";
import { autocallTerms } from "./terms/autocall";
import { barrierTerms } from "./terms/barrier";
import type { OptionCells } from "./terms/cells";
import { datesUpTo, refuseEmptyList, withExpiry } from "./terms/dates";
import { lookbackTerms } from "./terms/lookback";
import { type Stated, statedIn } from "./terms/stated";
import type { OptionType } from "./type";

export { type Stated, STATED_BARRIER } from "./terms/stated";

export interface ContractOptions {
  readonly options: Options;
  readonly payout: number;
  /** What `terms` states. The shared `settings` serve every formula, and so bind none. */
  readonly stated: readonly Stated[];
}

const known = new WeakMap<Options, ContractOptions>();

export function readContractOptions(options: Options): ContractOptions {
  let contract = known.get(options);
  if (!contract) {
    // Any type may be given these, so a bad one is refused whether or not it is used.
    for (const name of ["rebate", "paid", "upper", "exercise", "monitoring"] as const) options.get(name);
    known.set(
      options,
      (contract = { options, payout: options.get("payout") ?? 1, stated: statedIn(options) }),
    );
  }
  return contract;
}

function exerciseDates(options: Options, expiry: number): readonly number[] {
  const exercise = options.get("exercise");
  if (exercise === undefined) {
    throw new InputError(
      `A Bermudan needs its exercise dates. Add "exercise=monthly" or "exercise=3M, 6M" to the terms.`,
    );
  }
  if (expiry <= SAME_TIME) return [expiry];
  if (typeof exercise !== "string" && exercise[0] > expiry + SAME_TIME) refuseEmptyList("exercise", expiry);
  return withExpiry(datesUpTo(exercise, expiry), expiry);
}

function ownBarrier(
  type: OptionType,
  { barrier, expiry }: OptionCells,
  options: Options,
): BarrierTerms | null {
  if (type.barrier === null) return null;
  const level = readLevel(barrier, "barrier");
  if (level !== null) return barrierTerms(type, type.barrier, level, expiry, options);
  throw new InputError("barrier is blank or 0, but this type has a barrier. Give its level.");
}

export function optionTerms(
  type: OptionType,
  cells: OptionCells,
  { options, payout }: ContractOptions,
): OptionTerms {
  const { payoff, side } = type;
  const { strike, expiry } = cells;
  const exercise = type.exercise === "bermudan" ? exerciseDates(options, expiry) : type.exercise;
  const barrier = ownBarrier(type, cells, options);
  switch (payoff) {
    case "asian":
      return { payoff, side, strike, expiry, payout, exercise, barrier, ...asianTerms(cells, options) };
    case "lookback":
    case "floating lookback":
      return {
        payoff,
        side,
        strike,
        expiry,
        payout,
        exercise,
        barrier,
        ...lookbackTerms({ payoff, side }, cells, options),
      };
    case "autocall":
      return {
        side,
        strike,
        expiry,
        payout,
        exercise,
        ...autocallTerms(type, cells, options),
      };
    default: {
      const terms = { payoff, side, strike, expiry, payout, exercise, barrier };
      return type.paysAsset ? { ...terms, paysAsset: true } : terms;
    }
  }
}
