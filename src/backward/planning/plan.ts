/** Chooses a contract's frame and its coarsest grid. Every finer grid halves the cells and steps of the last. */
import { hasStep, type Contract } from "../../contracts/contract";
import type { LayerDate, Stack } from "../../contracts/layers/layered";
import { NestedVariances } from "../../grid/nested-variances";
import type { Centre, StretchedGrid } from "../../grid/stretched";
import { hasEvent, stopsOf, type Leg, type Stop } from "../../grid/timeline";
import { curveBreaks } from "../../market/curve";
import { accruedCarry, dividendsUpTo, type Market } from "../../market/market";
import { volBreaks } from "../../market/time-features";
import { surfaceOf, varyingTable } from "../../market/surface";
import { hasStandingBoundary } from "./centres";
import { gridOf, legsFor } from "./coarsest";
import {
  endingInExercise,
  endingOnBarriers,
  forwardRange,
  spotRange,
  withReachableBarriers,
  withRoomForDrift,
  type Range,
} from "./domain";
import { exerciseOf, type Exercise } from "./early-exercise";
import { reachOf, type Reach } from "./reach";

/** A path-dependent contract's dates, and its layers on a grid that has been halved so many times. */
export interface LayerPlan {
  readonly dates: readonly LayerDate[];
  stackAt(fineness: number): Stack;
}

export interface Plan {
  /** Without the barriers that cannot be reached. */
  readonly contract: Contract;
  readonly exercise: Exercise;
  readonly moving: boolean;
  /** Whether the other frame is worth a try if this one does not converge. */
  readonly hasAlternative: boolean;
  /** Whether to add the diffusion that keeps the scheme monotone where a cell's drift exceeds it. */
  readonly monotone: boolean;
  /** Whether the market has features that a grid may not resolve: kinks and cliffs in a formula, or a dividend that can take all. */
  readonly jagged: boolean;
  /** Whether σ is a table that varies with the spot. Its kinks are averaged, so they are not jagged. */
  readonly tabled: boolean;
  readonly grid: StretchedGrid;
  readonly cells: number;
  /** Under a table, in the fixed frame. */
  readonly variances: NestedVariances | null;
  readonly legs: readonly Leg[];
  /** The standard deviation of ln S at expiry. */
  readonly deviation: number;
  /** For the contract that this one turns into at a barrier. It has the same legs. */
  readonly afterHit: Plan | null;
  /** If set, these are solved, and `contract` is only an outline of them. */
  readonly layers?: LayerPlan;
}

export interface PlanOptions {
  /** How many standard deviations the grid reaches. */
  readonly deviations: number;
  /** If given, the coarsest grid is sized so that the third is likely to meet it. */
  readonly tolerance?: number;
  /** "other" is the one that would not be chosen. */
  readonly frame: "best" | "other" | "fixed";
  /** Further places that need nodes. The grid reaches as many widths around them. */
  readonly centres?: readonly Centre[];
}

const NONE: readonly never[] = [];
/** In standard deviations to expiry. */
const MILD_DRIFT = 3;

/** The reach beyond which the chance of going is well under the tolerance. */
export function deviationsFor(tolerance: number): number {
  return Math.sqrt(-2 * Math.log(Math.min(tolerance, 1e-4)));
}

function needsFixedFrame(contract: Contract): boolean {
  return contract.barrier?.dates === null || (contract.american && hasStep(contract));
}

/** `drift` is the carry to expiry, in standard deviations. The fixed frame keeps boundaries and σ(S) on their nodes. */
function prefersMoving(contract: Contract, market: Market, exercise: Exercise, drift: number): boolean {
  if (contract.barrier || exercise === "anywhere") return drift > 6;
  // Nodes that move through a table must be averaged again at every step.
  if (varyingTable(market.vol) && drift <= MILD_DRIFT) return false;
  if (exercise === "never") return drift > 1 || !surfaceOf(market.vol).variesInSpot;
  if (hasStandingBoundary(contract, market, exercise)) return false;
  return drift > (market.dividends.length > 0 ? 3 : 1);
}

function stopsFor(
  contract: Contract,
  market: Market,
  breaks: readonly number[],
  flowsMatter: boolean,
): Stop[] {
  const { barrier, expiry } = contract;
  const curved = flowsMatter && (typeof market.rate !== "number" || typeof market.yield !== "number");
  return stopsOf({
    expiry,
    dividends: market.dividends,
    monitoring: barrier?.dates ?? NONE,
    exerciseDates: typeof barrier?.onHit === "object" ? barrier.onHit.exerciseDates : contract.exerciseDates,
    breaks: curved ? [...breaks, ...curveBreaks(market.rate), ...curveBreaks(market.yield)] : breaks,
  });
}

interface Survey {
  readonly breaks: readonly number[];
  readonly reach: Reach;
  readonly spots: Range;
}

function isJagged({ spot, vol, dividends }: Market, expiry: number, { reach, spots }: Survey): boolean {
  const tabled = varyingTable(vol) !== null;
  if (!tabled && typeof vol !== "number" && (surfaceOf(vol).kinked || reach.cliffs.length > 0)) return true;
  // A fitted table's wing can take the spot almost to zero, but hardly ever does.
  const low = tabled ? Math.max(spots.low, spot * Math.exp(-6 * reach.deviation)) : spots.low;
  return dividendsUpTo(dividends, expiry).some(({ cash }) => cash > low);
}

function planWithin(
  contract: Contract,
  market: Market,
  survey: Survey,
  options: PlanOptions,
  legs?: readonly Leg[],
): Plan {
  const { expiry, barrier } = contract;
  const { deviation } = survey.reach;
  const exercise = exerciseOf(contract, market);
  const carry = accruedCarry(market, expiry);
  const drift = Math.abs(carry) / deviation;
  const free = options.frame !== "fixed" && !needsFixedFrame(contract);
  const moving = free && prefersMoving(contract, market, exercise, drift) === (options.frame === "best");
  const range = moving
    ? forwardRange(market, expiry, survey.reach)
    : endingInExercise(
        endingOnBarriers(withRoomForDrift(survey.spots, market.spot, survey.reach), contract),
        market,
        contract,
        exercise,
      );
  const stops =
    legs?.map(({ start }) => start) ??
    stopsFor(contract, market, survey.breaks, !moving || contract.american);
  const start = Math.log(market.spot) + (moving ? carry : 0);
  const table = varyingTable(market.vol);
  const jagged = isJagged(market, expiry, survey);
  const quiet = stops.length === 1 && !hasEvent(stops[0]) && !legs && typeof barrier?.onHit !== "object";
  const smooth = quiet && exercise === "never" && !jagged && !table && options.tolerance !== undefined;
  const tolerance = options.tolerance ?? 0;
  const setting = { contract, market, exercise, stops, range, moving, deviation, start, tolerance, smooth };

  const ownLegs = legs ?? legsFor(setting);
  const { grid, cells } = gridOf(setting, options.centres ?? NONE, survey.reach.cliffs);
  return {
    contract,
    exercise,
    moving,
    hasAlternative: free && drift > 1,
    // A fitted column can have almost no vol. The diffusion added there would be an error of first order.
    monotone: (exercise !== "never" && !(table && drift <= MILD_DRIFT)) || drift > 40,
    jagged,
    tabled: table !== null,
    grid,
    cells,
    variances: table && !moving ? new NestedVariances(table, grid, cells, expiry) : null,
    legs: ownLegs,
    deviation,
    afterHit:
      typeof barrier?.onHit === "object" ? planWithin(barrier.onHit, market, survey, options, ownLegs) : null,
  };
}

export function planFor(contract: Contract, market: Market, options: PlanOptions): Plan {
  const breaks = volBreaks(market.vol, market.spot, contract.expiry);
  const reach = reachOf(market, contract.expiry, breaks, options.deviations);
  let spots = spotRange(market, contract.expiry, reach, options.deviations);
  for (const { at, width } of options.centres ?? NONE) {
    const distance = Math.min(options.deviations * width, 5);
    spots = {
      low: Math.min(spots.low, Math.exp(at - distance)),
      high: Math.max(spots.high, Math.exp(at + distance)),
    };
  }
  return planWithin(withReachableBarriers(contract, spots), market, { breaks, reach, spots }, options);
}

export function coarseSteps({ legs }: Plan): number {
  return legs.reduce((count, leg) => count + leg.steps, 0);
}
