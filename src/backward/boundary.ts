/** The exercise boundary over a contract's life, from one fine grid. */
import { exerciseValueAt, type Contract } from "../contracts/contract";
import type { Centre } from "../grid/stretched";
import { curveBreaks } from "../market/curve";
import { dividendsUpTo, type Market } from "../market/market";
import { surfaceOf } from "../market/surface";
import {
  balanceLevel,
  exerciseRange,
  NO_EXERCISE,
  orOnBarrier,
  rangeAtExpiry,
  type SpotRange,
} from "../requests/exercise-range";
import type { ExerciseRange } from "../requests/requests";
import type { Calculation } from "./marching/batch";
import type { Exercised } from "./marching/events";
import type { Observer } from "./marching/march";
import { coarseSteps, planFor } from "./planning/plan";
import { marchOf, readingOf } from "./refining/solve";

const DEVIATIONS = 8;
const CELLS = 2048;
const ROWS = 64;
const STEPS_A_ROW = 8;

/** The places away from the strike where a boundary can be. */
function likelyPlaces(contract: Contract, market: Market, strike: number): Centre[] {
  const { expiry, payoff } = contract;
  const width = Math.max(surfaceOf(market.vol).at(strike, expiry / 2) * Math.sqrt(expiry), 1e-6);
  const times = [...curveBreaks(market.rate), ...curveBreaks(market.yield)].filter((time) => time < expiry);
  const levels = [...times, expiry]
    .map((time) => balanceLevel(strike, market, time))
    .filter((level) => level > strike / 1e4 && level < strike * 1e4 && exerciseValueAt(payoff, level) > 0);
  const ends = levels.length > 1 ? [Math.min(...levels), Math.max(...levels)] : levels;
  const places = ends.map((level) => ({ at: Math.log(level), width }));
  // Before a dividend a put's boundary sinks towards zero.
  const sinks = payoff.below.shares < 0 && dividendsUpTo(market.dividends, expiry).length > 0;
  return sinks ? [...places, { at: Math.log(strike) - 3, width: 0.35 }] : places;
}

function rangeOf({ switches, atLowest }: Exercised): SpotRange {
  const [lower = null, upper = null] = atLowest ? [null, ...switches] : switches;
  return { lower, upper };
}

/** From today to expiry. A Bermudan has a row for each of its dates. On an ex-date the row is for the moment before. */
export function* autoBoundary(contract: Contract, today: Market): Calculation<ExerciseRange[]> {
  const { payoff, american, expiry } = contract;
  const strike = payoff.strike ?? today.spot;
  const market = contract.barrier ? today : { ...today, spot: strike };
  const plan = planFor(contract, market, {
    deviations: DEVIATIONS,
    frame: "fixed",
    centres: likelyPlaces(contract, market, strike),
  });

  const rows = new Map<number, SpotRange>([
    [expiry, orOnBarrier(rangeAtExpiry(contract, market, strike), contract)],
  ]);
  let step = 0;
  const observer: Observer = {
    onStop(leg, { decision }) {
      if (decision) rows.set(plan.legs[leg].start.time, rangeOf(decision));
    },
    onStep(time, spots, values) {
      if (!american || ++step % STEPS_A_ROW !== 0) return;
      rows.set(
        time,
        plan.exercise === "never"
          ? NO_EXERCISE
          : orOnBarrier(exerciseRange(spots, values, payoff), plan.contract),
      );
    },
  };
  const steps = STEPS_A_ROW * Math.ceil(ROWS / coarseSteps(plan));
  const march = marchOf(
    plan,
    { market, volShift: 0, cells: Math.ceil(CELLS / plan.cells), steps },
    null,
    observer,
  );
  yield [march];
  readingOf(march);
  return [...rows].map(([time, range]) => ({ time, ...range })).reverse();
}
