/** How many time steps a named scheme takes, and where. Every limit is checked before a level is laid out. */
import { InputError } from "../../failure";
import { evenSpans, levelAt, timeGridOf, type TimeGrid } from "../../grid/even-steps";
import { stopsOf, type Calendar } from "../../grid/timeline";
import { curveBreaks } from "../../market/curve";
import { stableStepsPerYear } from "../steppers/theta";
import { checkGridSize, GRID_LIMITS } from "../../requests/grid-limits";
import { PricingEquation, type Dynamics } from "./pricing-equation";
import type { Region } from "./region";
import type { Settings } from "./settings";

/** How often a vol that varies in time is looked at for stability. */
const STABILITY_SAMPLES = 64;
/** At the very limit of stability the shortest wave is never damped, so a count that is chosen stays clear of it. */
const STABILITY_MARGIN = 1.25;

export type Events = Omit<Calendar, "breaks">;

function breaksOf({ rate, yield: dividendYield, surface }: Dynamics): number[] {
  return [...curveBreaks(rate), ...curveBreaks(dividendYield), ...surface.breaks];
}

/** The fewest steps with which the scheme is stable. It stops looking once that is over the limit. */
export function stableSteps(
  settings: Settings,
  regions: readonly Region[],
  dynamics: Dynamics,
  expiry: number,
): number {
  const { theta } = settings.stepper;
  if (theta === undefined || theta >= 0.5) return 1;
  const samples = dynamics.surface.variesInTime ? STABILITY_SAMPLES : 1;
  const cuts = [
    ...Array.from({ length: samples + 1 }, (_, i) => (expiry * i) / samples),
    ...breaksOf(dynamics).filter((time) => time < expiry),
  ].sort((a, b) => a - b);
  let needed = 1;
  for (const { mesh } of regions) {
    const equation = new PricingEquation(mesh, settings.operator, dynamics, []);
    for (let i = 1; i < cuts.length && needed <= GRID_LIMITS.timesteps; i++) {
      equation.enter(cuts[i - 1], cuts[i]);
      const rate = stableStepsPerYear(equation.matricesAt(cuts[i]), theta);
      needed = Math.max(needed, Math.ceil(expiry * rate - 1e-9));
    }
  }
  return needed;
}

/** The caller's count if it is stable. `explicit` chooses one if there is none. */
export function stepCount({ method, timesteps, spacesteps }: Settings, stable: number): number {
  const name = method.scheme === "theta" ? `theta scheme with theta=${method.theta}` : "explicit scheme";
  const most = Math.min(GRID_LIMITS.timesteps, Math.floor(GRID_LIMITS.product / spacesteps));
  if (stable === Infinity) {
    throw new InputError(
      `The ${name} is unstable with any number of time steps where the vol is 0. Add upwind=on.`,
    );
  }
  if (method.scheme === "explicit" && method.timesteps === undefined) {
    checkGridSize(
      spacesteps,
      stable,
      "The explicit scheme is unstable with fewer. Use fewer spacesteps, or scheme=crank-nicolson.",
    );
    return Math.min(Math.max(timesteps, Math.ceil(STABILITY_MARGIN * stable)), most);
  }
  if (timesteps >= stable) return timesteps;
  throw new InputError(
    `The ${name} is unstable with ${timesteps} time steps on this grid. ` +
      (stable <= most
        ? `Use at least ${stable}.`
        : `It needs at least ${stable}, which is over the limit. Use fewer spacesteps, or scheme=crank-nicolson.`),
  );
}

/** The levels stay as they are if every time in `wanted` falls on one. Otherwise those times become stops too. */
export function planTimes(
  { spacesteps }: Settings,
  timesteps: number,
  dynamics: Dynamics,
  events: Events,
  wanted: readonly number[],
): TimeGrid {
  const layOut = (breaks: readonly number[]): TimeGrid => {
    const spans = evenSpans(stopsOf({ ...events, breaks }), timesteps);
    checkGridSize(
      spacesteps,
      spans[spans.length - 1].last,
      "That includes a step to each date. Use fewer steps or dates.",
    );
    return timeGridOf(spans);
  };
  const grid = layOut(breaksOf(dynamics));
  return wanted.every((time) => levelAt(grid, time) >= 0) ? grid : layOut([...breaksOf(dynamics), ...wanted]);
}
