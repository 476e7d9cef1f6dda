/**
 * The self-refining forward solve. It halves every interval in space and time, extrapolates each reading
 * from the last two levels (Richardson), and stops when the levels agree. A finer level goes only as far as the
 * last expiry that needs it.
 */
import type { Side } from "../analytic/black";
import { show, unwrap, type Failure, type Outcome } from "../failure";
import type { Market } from "../market/market";
import { floats } from "../math/slab";
import type { AutoMethod } from "../requests/method";
import { discretisationOf, type Discretisation, type Marcher } from "./discretisation";
import { Mesh } from "./mesh";
import { levelAt, type Resolution, type Stage } from "./plan";
import { carryOver, smileToday, type Smile } from "./smile";

/** The strikes wanted at one expiry. They ascend, and the expiry is after today. */
export interface Slice {
  readonly expiry: number;
  readonly strikes: readonly number[];
  readonly logStrikes: readonly number[];
}

/** The solution at a slice's expiry. */
export interface Snapshot {
  readonly smile: Smile;
  /** F(t), the smile's unit. */
  readonly unit: number;
  readonly marcher: Marcher;
}

/** Bounds on what the mesh's lower edge takes from a put, and its upper edge from a call, in units of F. */
export type Leak = Readonly<Record<Side, number>>;

/** A slice's readings, extrapolated. */
export interface Estimate {
  readonly unit: number;
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** What the last halving changed, before extrapolation. */
  readonly changes: Float64Array;
  /** And what the one before it did. */
  readonly earlier: Float64Array;
  /** Whether the level is the first that can be judged. */
  readonly isFirst: boolean;
  readonly leak: Leak;
}

export interface Verdict {
  readonly values: Outcome<number>[];
  /** Each value's error, on the scale of the tolerance. */
  readonly errors: Float64Array;
  /** Whether a finer grid is wanted even if the tolerance is met. */
  readonly unsettled: boolean;
}

/** One kind of result: what to read from each level, and what to make of the extrapolated readings. */
export interface Output {
  /** The coarsest grid, for each order of discretisation. */
  readonly resolutions: Readonly<Record<Discretisation["order"], Omit<Resolution, "limit">>>;
  /** The part of a price, in units of F, that the mesh's edges may take. */
  negligible(tolerance: number): number;
  /** Numbers whose errors are of the discretisation's order. */
  read(snapshot: Snapshot, slice: Slice, market: Market): Float64Array;
  judge(estimate: Estimate, slice: Slice, market: Market): Verdict;
}

interface Reading {
  readonly unit: number;
  readonly values: Float64Array;
  readonly leak: Leak;
}

const MOST_WIDENINGS = 3;
/** At the default tolerance, an error within this is accepted when the work runs out. */
const LAST_RESORT = 1e-4;

/** The price one coarse interval inside an edge bounds the price that belongs on it, and that it lacks. */
function leakOf({ mesh, values }: Smile, level: number, limit: number, earlier: Leak): Leak {
  const last = mesh.size - 1;
  const low = mesh.offsets[0] > -limit ? Math.abs(values[1 << level] - values[0]) : 0;
  const high = mesh.offsets[last] < limit ? Math.abs(values[last - (1 << level)]) : 0;
  return { put: Math.max(low, earlier.put), call: Math.max(high, earlier.call) };
}

/** The stages as far as the first `count` expiries. */
function cutShort(stages: readonly Stage[], count: number): Stage[] {
  return stages.flatMap((stage) => {
    const legs = stage.legs.filter(({ isExpiry }) => (isExpiry ? count-- : count) > 0);
    return legs.length > 0 ? [{ ...stage, legs }] : [];
  });
}

/** Nodes times steps. */
function workOf(stages: readonly Stage[], level: number): number {
  const steps = ({ legs }: Stage): number => legs.reduce((sum, leg) => sum + leg.steps, 0);
  return stages.reduce((sum, stage) => sum + stage.offsets.length * steps(stage), 0) * 4 ** level;
}

interface Problem {
  readonly market: Market;
  readonly slices: readonly Slice[];
  readonly output: Output;
  readonly discretisation: Discretisation;
  readonly limit: number;
}

/** The readings of one level, at each expiry that the stages reach. */
function readLevel(problem: Problem, stages: readonly Stage[], level: number): Reading[] {
  const { market, slices, output, discretisation, limit } = problem;
  const readings: Reading[] = [];
  let previous: Smile | null = null;
  let leaked: Leak = { put: 0, call: 0 };
  for (const stage of stages) {
    const mesh = new Mesh(stage.offsets, level);
    const smile: Smile = previous ? carryOver(previous, stage.jump, mesh) : smileToday(mesh);
    const leak = (): Leak => leakOf(smile, level, limit, leaked);
    const marcher = discretisation.marcher(market, stage, smile);
    marcher.march(level, (time) => {
      const unit = levelAt(market, stage, time);
      const values = output.read({ smile, unit, marcher }, slices[readings.length], market);
      readings.push({ unit, values, leak: leak() });
    });
    leaked = leak();
    previous = smile;
  }
  return readings;
}

function extrapolate(
  { order, error }: Discretisation,
  coarse: Reading,
  middle: Reading,
  fine: Reading,
): Omit<Estimate, "isFirst"> {
  const values = floats(fine.values.length);
  const [errors, changes, earlier] = [floats(values.length), floats(values.length), floats(values.length)];
  for (let i = 0; i < values.length; i++) {
    changes[i] = fine.values[i] - middle.values[i];
    values[i] = fine.values[i] + changes[i] / ((1 << order) - 1);
    earlier[i] = middle.values[i] - coarse.values[i];
    errors[i] = error(changes[i], earlier[i]);
  }
  return { unit: fine.unit, values, errors, changes, earlier, leak: fine.leak };
}

function outOfWork(error: number, { tolerance }: AutoMethod): Failure {
  const reached = Number.isFinite(error) ? `reached an error of ${show(error, 2)}` : "did not settle";
  return {
    failure: "no-answer",
    message:
      `The forward solve ${reached} here before its work ran out, and the tolerance is ${show(tolerance)}. ` +
      `Set a larger tolerance, or smooth the vol.`,
  };
}

function accept({ values, errors }: Verdict, method: AutoMethod): Outcome<number>[] {
  const allowed = method.strict ? method.tolerance : Math.max(method.tolerance, LAST_RESORT);
  return values.map((value, i) => (errors[i] <= allowed ? value : outOfWork(errors[i], method)));
}

/**
 * However high the vol, an edge this far beyond every strike takes a negligible part of a price:
 * a put is worth less than its strike, and the spot rises n-fold with a chance of at most 1/n.
 */
function edgeLimit({ spot }: Market, slices: readonly Slice[], negligible: number): number {
  const centre = Math.log(spot);
  const span = slices.reduce(
    (most, { logStrikes }) =>
      Math.max(most, centre - logStrikes[0], logStrikes[logStrikes.length - 1] - centre),
    0,
  );
  return Math.min(span - Math.log(negligible) + 5, 300);
}

/** The output for each slice, by strike. The slices ascend in expiry. */
export function solveForward(
  market: Market,
  slices: readonly Slice[],
  output: Output,
  method: AutoMethod,
): Outcome<number>[][] {
  const negligible = output.negligible(method.tolerance);
  const limit = edgeLimit(market, slices, negligible);
  const discretisation = discretisationOf(market.vol);
  const resolution = output.resolutions[discretisation.order];
  const problem = { market, slices, output, discretisation, limit };
  const expiries = slices.map(({ expiry }) => expiry);
  const isMet = ({ errors, unsettled }: Verdict): boolean =>
    !unsettled && errors.every((error) => error <= method.tolerance);
  let reach = Math.max(resolution.reach, Math.sqrt(-2 * Math.log(negligible)) + 0.5);
  for (let widenings = 0; ; widenings++, reach *= 1.5) {
    let stages = discretisation.plan(market, expiries, { ...resolution, reach, limit });
    const refusal = stages.find((stage) => stage.refusal)?.refusal;
    const verdicts: Verdict[] = [];
    let [coarse, middle] = [readLevel(problem, stages, 0), readLevel(problem, stages, 1)];
    for (let level = 2; ; level++) {
      const fine = readLevel(problem, stages, level);
      const leaked = fine.reduce((most, { leak }) => Math.max(most, leak.put, leak.call), 0);
      if (refusal && leaked > method.tolerance / 2) unwrap(refusal);
      if (!refusal && leaked > negligible && widenings < MOST_WIDENINGS) break;
      let unmet = 0;
      fine.forEach((reading, i) => {
        const estimate = extrapolate(discretisation, coarse[i], middle[i], reading);
        verdicts[i] = output.judge({ ...estimate, isFirst: level === 2 }, slices[i], market);
        if (!isMet(verdicts[i])) unmet = i + 1;
      });
      stages = cutShort(stages, unmet);
      if (unmet === 0 || workOf(stages, level + 1) > discretisation.mostWork)
        return verdicts.map((verdict) => accept(verdict, method));
      [coarse, middle] = [middle, fine];
    }
  }
}
