/** The time loop that every named scheme shares. It marches from expiry back to today and lands on every date. */
import type { Contract } from "../../contracts/contract";
import { hasEvent, type Stop } from "../../grid/timeline";
import { checkStable } from "../planning/checks";
import { Layer } from "./layer";
import type { Plan } from "../planning/plan";
import type { Dynamics } from "../planning/pricing-equation";

export interface Observer {
  /** Sees each level as a valuation on that day would, with the events of its date already past. */
  onLevel(level: number, layer: Layer): void;
  /** Sees a date's level again, as it is just before those events. */
  onEvent?(level: number, layer: Layer): void;
}

function isBermudan({ exerciseDates }: Contract): boolean {
  return exerciseDates.length > 0;
}

/** Applies a date's events in the reverse of their order in the calendar. */
function crossStop(layers: readonly Layer[], { exercisable, monitored, dividend }: Stop): void {
  const innerFirst = [...layers].reverse();
  if (exercisable) for (const layer of innerFirst) if (isBermudan(layer.contract)) layer.exercise();
  if (monitored) layers[0].checkBarrier(dividend === null);
  if (dividend) for (const layer of layers) layer.crossDividend(dividend);
  for (const layer of innerFirst) layer.settle();
}

/** Returns today's solution of the plan's contract. */
export function solveBackward(plan: Plan, dynamics: Dynamics = plan.dynamics, observer?: Observer): Layer {
  const { settings, time } = plan;
  const { times, spans } = time;
  const layers: Layer[] = [];
  for (const placed of [...plan.layers].reverse())
    layers.unshift(new Layer(placed, plan, dynamics, layers[0] ?? null));
  const innerFirst = [...layers].reverse();
  const expiry = times.length - 1;

  observer?.onLevel(expiry, layers[0]);
  for (const { stop, first, last, size } of [...spans].reverse()) {
    const afterEvent = hasEvent(stop);
    if (afterEvent) {
      crossStop(layers, stop);
      observer?.onEvent?.(last, layers[0]);
    }
    for (const layer of innerFirst) layer.enter(times[first]);
    for (let level = last; level > first; level--) {
      const step = { from: times[level], to: times[level - 1], size };
      const position = { sinceStart: expiry - level, sinceDate: last - level, afterEvent };
      for (const layer of innerFirst) layer.advance(step, position);
      observer?.onLevel(level - 1, layers[0]);
    }
  }
  for (const { values, spots } of layers) checkStable(values, (i) => plan.ceiling(spots[i]), settings);
  return layers[0];
}
