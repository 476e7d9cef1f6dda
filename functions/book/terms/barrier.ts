/** A barrier's levels, and when it is watched. */
import { withinWindow } from "../../../src/contracts/elapsed";
import type { BarrierTerms } from "../../../src/contracts/terms";
import { InputError, show } from "../../../src/failure";
import { SAME_TIME } from "../../../src/market/market";
import type { Options } from "../../settings/read";
import type { BarrierType, OptionType } from "../type";
import { monitoringDates } from "./dates";

function upperLevel(direction: BarrierType["direction"], level: number, options: Options): number {
  if (direction !== "double") return direction === "up" ? level : Infinity;
  const upper = options.get("upper");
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

function windowed(
  barrier: BarrierTerms,
  { exercise }: OptionType,
  expiry: number,
  options: Options,
): BarrierTerms {
  const window = options.get("window");
  // A blank cell can arrive as 0.
  if (window === undefined || String(window) === "0") return barrier;
  const shown = window.map((time) => show(time)).join(", ");
  if (window.length !== 2) {
    throw new InputError(
      `window is ${shown}, but takes two times, its start and its end, as in "window=3M, 9M".`,
    );
  }
  const [start, end] = window;
  if (end < start)
    throw new InputError(`window is ${shown}, which ends before it starts. Give its start first.`);
  if (start > expiry + SAME_TIME) {
    throw new InputError(`window is ${shown}, which starts after expiry, ${show(expiry)}. Check both.`);
  }
  if (exercise !== "european") {
    throw new InputError(
      `window is not offered with early exercise. Remove it, or "${exercise}" from the type.`,
    );
  }
  const within = withinWindow(barrier, start, end, expiry);
  if (within.monitoring?.length !== 0 || start <= SAME_TIME) return within;
  throw new InputError(`window is ${shown}, which holds none of the dates of monitoring. Check both.`);
}

export function barrierTerms(
  type: OptionType,
  { knock, direction }: BarrierType,
  level: number,
  expiry: number,
  options: Options,
): BarrierTerms {
  const hasRebate = type.barrier !== null && type.payoff !== "touch";
  const always = {
    knock,
    lower: direction === "up" ? 0 : level,
    upper: upperLevel(direction, level, options),
    rebate: hasRebate ? (options.get("rebate") ?? 0) : 0,
    monitoring: monitoringDates(options.get("monitoring") ?? "continuous", expiry),
    paidAtHit: type.payoff === "touch" && knock === "in" && options.get("paid") === "hit",
  };
  return windowed(always, type, expiry, options);
}
