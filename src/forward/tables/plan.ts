/** The coarsest grid under a table: the usual one, made fine enough for the early columns and for the drift. */
import { accruedCarry, SAME_TIME, type Market } from "../../market/market";
import type { TableVol } from "../../market/volatility";
import { countBelow } from "../../math/search";
import { planStages, type Resolution, type Stage } from "../plan";

/** The nodes resolve the spread of the spot at the first column that ends after this share of the first expiry. */
const EARLIEST_RESOLVED = 1 / 16;
/** How far the nodes may move through the table in a step, in intervals at the forward, and the most steps that it asks of a leg. */
const STEP_REACH = 1;
const MOST_DRIFT_STEPS = 16;

export function planUnderTable(
  market: Market,
  { times }: TableVol,
  expiries: readonly number[],
  resolution: Resolution,
): Stage[] {
  const early = times[countBelow(times, EARLIEST_RESOLVED * expiries[0])];
  const isEarly = early < expiries[0] - SAME_TIME;
  // The early time is planned as the first expiry, and is not read.
  let unread = isEarly ? 1 : 0;
  return planStages(market, isEarly ? [early, ...expiries] : expiries, resolution).map((stage) => {
    const reach = STEP_REACH * stage.offsets[countBelow(stage.offsets, 0) + 1];
    const legs = stage.legs.map(({ end, steps, isExpiry }, i) => {
      const from = i > 0 ? stage.legs[i - 1].end : stage.start;
      const moved = Math.abs(accruedCarry(market, end) - accruedCarry(market, from));
      const forDrift = Math.min(Math.ceil(moved / reach), MOST_DRIFT_STEPS);
      return { end, steps: Math.max(steps, forDrift), isExpiry: isExpiry && unread-- <= 0 };
    });
    return { ...stage, legs };
  });
}
