/** The exercise boundary that a named scheme finds, located between its nodes. */
import { exerciseValueAt } from "../contracts/contract";
import {
  exerciseRange,
  NO_EXERCISE,
  orOnBarrier,
  rangeAtExpiry,
  type SpotRange,
} from "../requests/exercise-range";
import type { NamedMethod } from "../requests/method";
import type { ExerciseRange, PriceRequest } from "../requests/requests";
import { solveBackward } from "./marching/time-loop";
import type { Layer } from "./marching/layer";
import { planBackward } from "./planning/plan";

/** A march with more levels than this shows every second one, or third, and so on. */
const MOST_ROWS = 2000;

/** The spots and values of the part of the grid that a continuous barrier leaves. */
function liveNodes({ spots, values, reader }: Layer): [Float64Array, Float64Array] {
  return [spots.subarray(reader.from, reader.to + 1), values.subarray(reader.from, reader.to + 1)];
}

/** A Bermudan is exercised where the payoff is above the value of holding on. The two cross at an angle. */
function bermudanRange(layer: Layer): SpotRange {
  const [spots, holding] = liveNodes(layer);
  const paid = spots.map((spot) => exerciseValueAt(layer.contract.payoff, spot));
  const gain = (i: number): number => paid[i] - holding[i];
  const chosen = Array.from(spots.keys()).filter(
    (i) => i > 0 && i < spots.length - 1 && paid[i] > 0 && gain(i) > 0,
  );
  if (chosen.length === 0) return NO_EXERCISE;
  const crossing = (inside: number, outside: number): number | null => {
    if (outside === 0 || outside === spots.length - 1) return null;
    if (paid[outside] <= 0 && gain(outside) >= 0) return layer.contract.payoff.strike;
    return spots[inside] + ((spots[outside] - spots[inside]) * gain(inside)) / (gain(inside) - gain(outside));
  };
  const [from, to] = [chosen[0], chosen[chosen.length - 1]];
  return { lower: crossing(from, from - 1), upper: crossing(to, to + 1) };
}

/** From today to expiry. A Bermudan has a row for each of its dates. On an ex-date the row is for the moment before. */
export function namedExerciseBoundary(request: PriceRequest<NamedMethod>): ExerciseRange[] {
  const plan = planBackward(request);
  const { times, spans } = plan.time;
  const { contract } = plan.layers[0];
  const expiry = times.length - 1;
  const stride = Math.ceil(expiry / MOST_ROWS);
  const exerciseLevels = new Set(spans.filter(({ stop }) => stop.exercisable).map(({ last }) => last));
  const rows = new Map([
    [expiry, orOnBarrier(rangeAtExpiry(contract, request.market, request.terms.strike), contract)],
  ]);
  const recordAmerican = (level: number, layer: Layer): void => {
    if (contract.american && level < expiry)
      rows.set(level, orOnBarrier(exerciseRange(...liveNodes(layer), contract.payoff), contract));
  };
  solveBackward(plan, plan.dynamics, {
    onLevel(level, layer) {
      if (exerciseLevels.has(level)) rows.set(level, bermudanRange(layer));
      else if (level % stride === 0) recordAmerican(level, layer);
    },
    onEvent: recordAmerican,
  });
  return [...rows].map(([level, range]) => ({ time: times[level], ...range })).reverse();
}
