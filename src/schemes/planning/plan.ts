/** Lays out the grids for a backward solve. A bumped solve reuses the plan, so no grid noise enters a Greek. */
import type { Contract } from "../../contracts/contract";
import { declareContract, priceScale } from "../../contracts/declare";
import type { OptionTerms } from "../../contracts/terms";
import { InputError } from "../../failure";
import type { TimeGrid } from "../../grid/even-steps";
import { dividendsUpTo, type Dividend, type Market } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import { priceBounds } from "../../contracts/bounds";
import type { NamedMethod } from "../../requests/method";
import type { PriceRequest } from "../../requests/requests";
import type { Dynamics } from "./pricing-equation";
import { regionOf, type Region } from "./region";
import { settingsOf, type Settings } from "./settings";
import { planTimes, stableSteps, stepCount, type Events } from "./time-plan";

export interface Placed {
  readonly contract: Contract;
  readonly region: Region;
}

export interface Plan {
  readonly settings: Settings;
  /** The contract, and then the one that it turns into at its barrier, if there is one. */
  readonly layers: readonly Placed[];
  readonly dynamics: Dynamics;
  readonly timesteps: number;
  readonly time: TimeGrid;
  /** No value at this spot can be greater. */
  ceiling(spot: number): number;
}

/** What is to be read from the solution, if it is more than today's value at the spot. */
export interface Readings {
  readonly spots: readonly number[] | null;
  readonly times: readonly number[];
}

export function dynamicsOf({ rate, yield: dividendYield, vol }: Market): Dynamics {
  return { rate, yield: dividendYield, surface: surfaceOf(vol) };
}

function eventsOf({ expiry, barrier, exerciseDates }: Contract, dividends: readonly Dividend[]): Events {
  const later = typeof barrier?.onHit === "object" ? barrier.onHit.exerciseDates : [];
  return { expiry, dividends, monitoring: barrier?.dates ?? [], exerciseDates: [...exerciseDates, ...later] };
}

function checkExercise({ american, stepper, method }: Settings): void {
  if (american !== "psor" || !stepper.coupled) return;
  throw new InputError(
    `american=psor cannot solve the two coupled stages of stepper=${method.stepper}. Use american=exact, or another stepper.`,
  );
}

export function placeLayers(
  contract: Contract,
  market: Market,
  settings: Settings,
  spots: Readings["spots"],
): Placed[] {
  const { barrier, expiry } = contract;
  const contracts = typeof barrier?.onHit === "object" ? [contract, barrier.onHit] : [contract];
  if (contracts.some(({ american }) => american)) checkExercise(settings);
  const { strike } = contracts[contracts.length - 1].payoff;
  // A table of values can start from a spot that is already past the barrier.
  const alive =
    barrier?.dates === null ? Math.min(Math.max(market.spot, barrier.lower), barrier.upper) : market.spot;
  const anchors = [market.spot, alive, ...(spots ?? []), strike ?? market.spot];
  return contracts.map((layer) => {
    const absorbs = layer.barrier?.dates === null && settings.knockout === "absorb";
    const request = {
      market,
      expiry,
      anchors,
      barrier: barrier && { lower: barrier.lower, upper: barrier.upper, absorbs },
      centre: strike ?? market.spot,
      strike: layer.payoff.strike,
      driftSign: 1 as const,
    };
    const required = { spot: spots ? null : market.spot, strike: layer.payoff.strike };
    return { contract: layer, region: regionOf(request, settings, required) };
  });
}

function stableStepsOf({ settings, layers }: Pick<Plan, "settings" | "layers">, dynamics: Dynamics): number {
  return stableSteps(
    settings,
    layers.map(({ region }) => region),
    dynamics,
    layers[0].contract.expiry,
  );
}

/** Loose enough to hold at every node, for any exercise: it never falls below the ceiling at the spot and the strike. */
function ceilingOf(terms: OptionTerms, market: Market): (spot: number) => number {
  const mostAt = (spot: number): number =>
    priceBounds({ ...terms, exercise: "american" }, { ...market, spot }).most;
  const scale = priceScale(terms, market.spot);
  const [atZero, atScale] = [mostAt(0), mostAt(scale)];
  return (spot) => atScale + ((atScale - atZero) * spot) / scale;
}

export function planBackward(
  { terms, market, method }: PriceRequest<NamedMethod>,
  { spots, times }: Readings = { spots: null, times: [] },
): Plan {
  const settings = settingsOf(method);
  const contract = declareContract(terms);
  const layers = placeLayers(contract, market, settings, spots);
  const dynamics = dynamicsOf(market);
  const timesteps = stepCount(settings, stableStepsOf({ settings, layers }, dynamics));
  const events = eventsOf(contract, dividendsUpTo(market.dividends, contract.expiry));
  const time = planTimes(settings, timesteps, dynamics, events, times);
  return { settings, layers, dynamics, timesteps, time, ceiling: ceilingOf(terms, market) };
}

/** The plan itself, unless a bump would tip it over its limit of stability. Then it gets the few more steps needed. */
export function planForBumps(plan: Plan, market: Market, bumps: readonly Dynamics[]): Plan {
  const timesteps = Math.max(...bumps.map((dynamics) => stableStepsOf(plan, dynamics)));
  if (timesteps <= plan.timesteps) return plan;
  const { contract } = plan.layers[0];
  const events = eventsOf(contract, dividendsUpTo(market.dividends, contract.expiry));
  return { ...plan, timesteps, time: planTimes(plan.settings, timesteps, plan.dynamics, events, []) };
}
