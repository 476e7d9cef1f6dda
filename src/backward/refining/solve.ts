/** Solves a contract on chosen grids. */
import { unwrap } from "../../failure";
import type { Market } from "../../market/market";
import { LayeredMarch } from "../layers/march";
import type { Calculation } from "../marching/batch";
import { KnockedIn, paidOnHit } from "../marching/knock-in";
import { March, type HitValues, type Observer } from "../marching/march";
import type { Plan } from "../planning/plan";
import type { Reading } from "../marching/read-off";

/** A market and a grid. Cells and steps are multiples of the plan's. */
export interface Trial {
  readonly market: Market;
  readonly volShift: number;
  readonly cells: number;
  readonly steps: number;
}

export function marchOf(plan: Plan, trial: Trial, hit: HitValues | null, observer: Observer | null): March {
  const { barrier } = plan.contract;
  return new March({
    plan,
    market: trial.market,
    volShift: trial.volShift,
    nodes: plan.grid.nodes(Math.round(plan.cells * trial.cells)),
    refinement: trial.steps,
    hit: typeof barrier?.onHit === "number" ? paidOnHit(barrier.onHit, barrier) : hit,
    observer,
  });
}

export function readingOf(march: March): Reading {
  return unwrap(march.outcome as NonNullable<March["outcome"]>);
}

function sum(a: Reading, b: Reading): Reading {
  return { price: a.price + b.price, delta: a.delta + b.delta, gamma: a.gamma + b.gamma, exercised: "no" };
}

/** For each trial, the sum over `plans`. With the finest trial first, the others reuse its nodes. */
export function* solve(plans: readonly Plan[], trials: readonly Trial[]): Calculation<Reading[]> {
  // Layers fill the lanes by themselves, so they do not wait for other contracts.
  const { layers } = plans[0];
  if (layers) return trials.map((trial) => new LayeredMarch(plans[0], layers, trial).run());
  const marches: March[] = [];
  const knockedIn: March[] = [];
  for (const trial of trials) {
    for (const plan of plans) {
      const { barrier } = plan.contract;
      const record = barrier && plan.afterHit ? new KnockedIn([barrier.lower, barrier.upper]) : null;
      if (plan.afterHit) knockedIn.push(marchOf(plan.afterHit, trial, null, record));
      marches.push(marchOf(plan, trial, record, null));
    }
  }
  if (knockedIn.length > 0) {
    yield knockedIn;
    knockedIn.forEach(readingOf);
  }
  yield marches;
  const readings = marches.map(readingOf);
  if (plans.length === 1) return readings;
  return trials.map((_, i) => readings.slice(i * plans.length, (i + 1) * plans.length).reduce(sum));
}
