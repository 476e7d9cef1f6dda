/** Reads the value and its derivatives at today's spot, to an order well above the scheme's. */
import { exerciseValueAt, type Payoff } from "../../contracts/contract";
import { MOMENTS, type InverseVariance } from "../../market/hat-moments";
import { lagrangeAt, stencilStart, toPowers, type Interpolated } from "../../math/lagrange";
import { countBelow } from "../../math/search";

export interface Reading {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  /**
   * "near": the holder exercises, but the boundary is close, and the numbers continue the solution from its
   * other side, so that they can be extrapolated with those of a grid on which the holder waits.
   */
  readonly exercised: "no" | "near" | "yes";
}

/** Today's solution, in the units of its frame. */
export interface Solution {
  readonly nodes: Float64Array;
  readonly values: Float64Array;
  readonly floor: Float64Array | null;
  /** A node at which the solution has a kink, or −1. */
  readonly wall: number;
  readonly payoff: Payoff;
  readonly spot: number;
  readonly spotScale: number;
  readonly valueScale: number;
  /** σ² at the nodes, where it depends on the spot. */
  readonly variances: Float64Array | null;
  readonly varianceAtSpot: number;
  /** Today's column, under a table. */
  readonly inverseVariance?: InverseVariance;
}

const POINTS = 6;
/** Beside a free boundary the values are less smooth, and a wider stencil would magnify that. */
const POINTS_AT_BOUNDARY = 4;

const logs = new Float64Array(POINTS);
const curved = new Float64Array(POINTS);

export function onExercise(payoff: Payoff, spot: number): Reading {
  const price = exerciseValueAt(payoff, spot);
  const side = payoff.below.cash + payoff.below.shares * spot === price ? payoff.below : payoff.above;
  return { price, delta: side.shares, gamma: 0, exercised: "yes" };
}

/** The nodes around x on which the solution is smooth, or null if the holder exercises all around it. */
function smoothRun({ nodes, values, floor, wall }: Solution, x: number): [number, number] | null {
  const last = nodes.length - 1;
  const least = wall >= 0 && x >= nodes[wall] ? wall : 0;
  const most = wall >= 0 && x < nodes[wall] ? wall : last;
  if (!floor) return [least, most];

  const isFree = (i: number): boolean => i > least && i < most && values[i] > floor[i];
  const above = countBelow(nodes, x);
  const anchor = [above, above - 1, above + 1, above - 2].find(isFree);
  if (anchor === undefined) return most - least < 3 ? [least, most] : null;
  let from = anchor;
  let to = anchor;
  while (anchor - from < POINTS && isFree(from - 1)) from--;
  while (to - anchor < POINTS && isFree(to + 1)) to++;
  return [from - 1 === least ? least : from, to + 1 === most ? most : to];
}

/** A straight line in S, which is then exact, plus a polynomial in ln S, which suits a wide grid. */
function interpolate({ nodes, values }: Solution, first: number, points: number, x: number): Interpolated {
  const middle = Math.min(first + (points >> 1), nodes.length - 1);
  const tilt = (values[middle] - values[middle - 1]) / (nodes[middle] - nodes[middle - 1]);
  for (let i = 0; i < points; i++) {
    logs[i] = Math.log(nodes[first + i] / x);
    curved[i] = values[first + i] - values[middle] - tilt * (nodes[first + i] - nodes[middle]);
  }
  const { value, slope, curvature } = lagrangeAt(logs, curved, 0, points, 0);
  return {
    value: values[middle] + tilt * (x - nodes[middle]) + value,
    slope: tilt + slope / x,
    curvature: (curvature - slope) / (x * x),
  };
}

/** σ²·gamma at a node. */
function weightedCurvature({ nodes, values }: Solution, variances: Float64Array, i: number): number {
  const left = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - 1]);
  const right = (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]);
  return (variances[i] * 2 * (right - left)) / (nodes[i + 1] - nodes[i - 1]);
}

const moments = new Float64Array(MOMENTS);
const cubic = new Float64Array(4);

/**
 * No polynomial follows a table's kinks. Here σ²·gamma is the cubic through four nodes from `first`, and is divided by
 * σ² and integrated twice from x. What is left of the values is nearly straight.
 */
function interpolateUnderTable(
  solution: Solution,
  variances: Float64Array,
  inverseVariance: InverseVariance,
  first: number,
  x: number,
): Interpolated {
  const { nodes, values, spot, spotScale } = solution;
  const unit = nodes[first + 2] - nodes[first + 1];
  for (let j = 0; j < 4; j++) {
    logs[j] = (nodes[first + j] - x) / unit;
    cubic[j] = weightedCurvature(solution, variances, first + j);
  }
  toPowers(logs, cubic);
  for (let j = 0; j < 4; j++) {
    inverseVariance.addMoments(moments.fill(0), spot, nodes[first + j] * spotScale, spot, unit * spotScale);
    let bent = 0;
    for (let k = 0; k < 4; k++) bent += cubic[k] * (logs[j] * moments[k] - moments[k + 1]);
    curved[j] = values[first + j] - bent * unit * unit;
  }
  const { value, slope } = lagrangeAt(logs, curved, 0, 4, 0);
  return { value, slope: slope / unit, curvature: cubic[0] / solution.varianceAtSpot };
}

/** Gamma has a kink wherever σ has one, but σ²·gamma is smooth, so that is what to interpolate. */
function curvatureUnderLocalVol(
  solution: Solution,
  variances: Float64Array,
  from: number,
  to: number,
  x: number,
): number {
  const { nodes } = solution;
  const points = Math.min(4, to - from - 1);
  const first = stencilStart(nodes, x, points, from + 1, to - 1);
  for (let j = 0, i = first; j < points; j++, i++) {
    logs[j] = Math.log(nodes[i] / x);
    curved[j] = weightedCurvature(solution, variances, i);
  }
  return lagrangeAt(logs, curved, 0, points, 0).value / solution.varianceAtSpot;
}

function interpolateOn(
  solution: Solution,
  from: number,
  to: number,
  x: number,
  atBoundary: boolean,
): Interpolated {
  const { nodes, variances, inverseVariance } = solution;
  if (variances && inverseVariance && !atBoundary && to - from > 4) {
    const first = stencilStart(nodes, x, 4, from + 1, to - 1);
    return interpolateUnderTable(solution, variances, inverseVariance, first, x);
  }
  const points = Math.min(atBoundary ? POINTS_AT_BOUNDARY : POINTS, to - from + 1);
  const plain = interpolate(solution, stencilStart(nodes, x, points, from, to), points, x);
  if (!variances || !(solution.varianceAtSpot > 0) || to - from < 2) return plain;
  return { ...plain, curvature: curvatureUnderLocalVol(solution, variances, from, to, x) };
}

export function readOff(solution: Solution): Reading {
  const { nodes, floor, payoff, spot, spotScale, valueScale, wall } = solution;
  const x = spot / spotScale;
  const run = smoothRun(solution, x);
  if (!run) return onExercise(payoff, spot);

  const [from, to] = run;
  const endsBelow = from > 0 && from !== wall && x < nodes[Math.min(from + 2, to)];
  const endsAbove = to < nodes.length - 1 && to !== wall && x > nodes[Math.max(to - 2, from)];
  const { value, slope, curvature } = interpolateOn(solution, from, to, x, endsBelow || endsAbove);
  const price = value * valueScale;
  const delta = (slope * valueScale) / spotScale;
  const gamma = (curvature * valueScale) / spotScale ** 2;
  if (!floor || !(endsBelow || endsAbove)) return { price, delta, gamma, exercised: "no" };

  // The time value has its least, zero, on the boundary. Past that, it rises again towards the exercised side.
  const exercise = onExercise(payoff, spot);
  const past = endsBelow
    ? x < nodes[from] && delta < exercise.delta
    : x > nodes[to] && delta > exercise.delta;
  return { price, delta, gamma, exercised: past && exercise.price > 0 ? "near" : "no" };
}
