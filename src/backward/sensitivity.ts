/**
 * The derivative of a price by ln σ at every point of a table, for the cost of a few prices. It is the sum over the grid
 * of σ²S²·gamma times the discounted chance of being there, which the march's transpose gives. Second order on one
 * grid, and extrapolated from two.
 */
import { priceScale } from "../contracts/declare";
import { InputError, NoAnswerError, unwrap } from "../failure";
import { columnIndex } from "../market/local-table";
import type { Market } from "../market/market";
import { varianceAlong } from "../market/node-variance";
import type { TableVol } from "../market/volatility";
import type { PriceRequest } from "../requests/requests";
import { settle } from "../requests/settled";
import { Tape } from "./adjoint/tape";
import { addAtLevels } from "./adjoint/to-levels";
import { TransposedLayers } from "./adjoint/transposed-layers";
import { TransposedMarch } from "./adjoint/transposed-march";
import { LayeredMarch } from "./layers/march";
import { calculateAll, type Calculation } from "./marching/batch";
import { KnockedIn } from "./marching/knock-in";
import type { Observer } from "./marching/march";
import { coarseSteps, type Plan } from "./planning/plan";
import { plansFor } from "./price";
import { richardson, trialAt } from "./refining/refine";
import { marchOf, readingOf } from "./refining/solve";

/** The grids are those of a price to this tolerance. */
const TOLERANCE = 1e-5;
/** Two grids must agree this well, column by column, as a share of all the columns' sizes. */
const AGREEMENT = 0.01;
/** The same when the work runs out. */
const LAST_RESORT = 0.05;
/** A difference below this share of the price scale is none. */
const NEGLIGIBLE = 1e-6;
/** Nodes times steps. A tape takes 16 bytes for each, and the tapes of a whole batch are held at once. */
const MOST_WORK = 4e6;
const MOST_BATCHED_WORK = 1e4;

interface Problem {
  readonly plans: readonly Plan[];
  readonly market: Market;
  readonly table: TableVol;
  readonly scale: number;
}

/** A grid, and the derivatives by its nodes' σ² that a transposed march leaves. */
interface Gathered {
  readonly plan: Plan;
  readonly nodes: Float64Array;
  readonly byVariance: Float64Array;
}

/** Takes the legs from today to expiry. As each column ends, what was gathered in it is added to its levels in `out`. */
function collect(
  parts: readonly Gathered[],
  takeLeg: (leg: number) => void,
  table: TableVol,
  out: Float64Array[],
): void {
  const collectors = parts.map(({ plan, nodes, byVariance }) => {
    const logs = nodes.map(Math.log);
    const variancesAt = plan.variances?.along(table, nodes.length - 1, 0) ?? varianceAlong(table, nodes);
    return (time: number, column: number): void => {
      const variances = variancesAt(time);
      for (let i = 0; i < nodes.length; i++) byVariance[i] *= 2 * variances[i];
      addAtLevels(table.columns[column], logs, byVariance, out[column]);
      byVariance.fill(0);
    };
  });
  const middles = parts[0].plan.legs.map(({ start, end }) => (start.time + end) / 2);
  for (let leg = middles.length - 1; leg >= 0; leg--) {
    takeLeg(leg);
    const column = columnIndex(table, middles[leg]);
    if (leg === 0 || columnIndex(table, middles[leg - 1]) !== column)
      for (const collector of collectors) collector(middles[leg], column);
  }
}

/** Adds one contract's derivatives on one grid to `out`. */
function* addPart(
  plan: Plan,
  { market, table, scale }: Problem,
  level: number,
  out: Float64Array[],
): Calculation<void> {
  const trial = trialAt(level, market);
  if (plan.layers) {
    const layers = new TransposedLayers(new LayeredMarch(plan, plan.layers, trial), scale);
    return collect(
      [{ plan, nodes: layers.nodes, byVariance: layers.byVariance }],
      (leg) => layers.takeLeg(leg),
      table,
      out,
    );
  }
  const tapeOf = (own: Plan): Tape => new Tape(own, own.grid.nodes(own.cells * trial.cells));
  const { barrier } = plan.contract;
  let record: KnockedIn | null = null;
  let afterHit: TransposedMarch | null = null;
  if (barrier && plan.afterHit) {
    const tape = tapeOf(plan.afterHit);
    const hit = (record = new KnockedIn([barrier.lower, barrier.upper]));
    const both: Observer = {
      onStop: (leg, crossing) => [hit, tape].forEach((observer) => observer.onStop(leg, crossing)),
      onStep: hit.onStep,
      onStage: tape.onStage.bind(tape),
    };
    const march = marchOf(plan.afterHit, trial, null, both);
    yield [march];
    readingOf(march);
    afterHit = new TransposedMarch(tape, null);
  }
  const own = new TransposedMarch(tapeOf(plan), afterHit);
  const march = marchOf(plan, trial, record, own.tape);
  yield [march];
  if (readingOf(march).exercised !== "no") return;

  own.mass.start(own.tape.legs[plan.legs.length - 1], market.spot, 1);
  const parts = (afterHit ? [own, afterHit] : [own]).map(({ tape, byVariance }) => ({
    plan: tape.plan,
    nodes: tape.nodes,
    byVariance,
  }));
  collect(parts, (leg) => own.takeLeg(leg), table, out);
}

function zerosLike({ columns }: TableVol): Float64Array[] {
  return columns.map(({ levels }) => new Float64Array(levels.length));
}

function workAt(plans: readonly Plan[], level: number): number {
  const cells = (plan: Plan): number =>
    plan.cells * (plan.layers?.stackAt(level).depth ?? 1) + (plan.afterHit?.cells ?? 0);
  return Math.max(...plans.map((plan) => cells(plan) * coarseSteps(plan))) * 4 ** level;
}

function* onGrid(problem: Problem, level: number): Calculation<Float64Array[]> {
  const { plans } = problem;
  const out = zerosLike(problem.table);
  for (const plan of plans) {
    const part = addPart(plan, problem, level, out);
    if (workAt(plans, level) <= MOST_BATCHED_WORK) yield* part;
    else unwrap(calculateAll([part], () => part)[0]);
  }
  return out;
}

/** How far two grids' results are apart, as a share of their size. */
function disagreement(coarse: readonly Float64Array[], fine: readonly Float64Array[], scale: number): number {
  let [apart, size] = [0, 0];
  fine.forEach((column, c) => {
    let [change, total] = [0, 0];
    for (let k = 0; k < column.length; k++) {
      change += column[k] - coarse[c][k];
      total += column[k];
    }
    apart += Math.abs(change);
    size += Math.abs(total);
  });
  return apart / (size + (NEGLIGIBLE / AGREEMENT) * scale);
}

/** By column, and then by level. It is the default solver's, whatever the request's method. */
export function* tableSensitivity({ terms: given, market }: PriceRequest): Calculation<Float64Array[]> {
  const table = market.vol;
  if (typeof table === "number" || table.kind !== "table") throw new InputError("vol is not a table.");
  const terms = settle(given, market.spot);
  if ("settled" in terms) return zerosLike(table);
  const plans = plansFor(terms, market, TOLERANCE, "fixed");
  const scale = priceScale(terms, market.spot);
  const problem = { plans, market, table, scale };
  let level = workAt(plans, 2) > MOST_WORK ? 1 : 2;
  let fine = yield* onGrid(problem, level);
  let coarse = yield* onGrid(problem, level - 1);
  while (disagreement(coarse, fine, scale) > AGREEMENT && workAt(plans, level + 1) <= MOST_WORK)
    [coarse, fine] = [fine, yield* onGrid(problem, ++level)];
  if (!(disagreement(coarse, fine, scale) <= LAST_RESORT)) {
    throw new NoAnswerError(
      "The vega of this contract did not settle on the finest grid. FDPRICE still gives its price.",
    );
  }
  fine.forEach((column, c) => column.forEach((value, k) => (column[k] = richardson(coarse[c][k], value))));
  return fine;
}
