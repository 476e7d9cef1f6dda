/**
 * Puts a function with kinks and jumps on a grid so that the error does not depend on where they fall.
 *
 * Later diffusion sees the nodes only through sums Σ Fᵢφᵢ against smooth φ. Where F jumps by J(s), with s the
 * distance in cells and the next node at s = θ, Euler and Maclaurin's formula says that the sum falls short of
 * the integral by Σₖ Bₖ(θ)/k! · (Jφ)⁽ᵏ⁻¹⁾(0). Four nodes get the corrections that make this up for any cubic φ.
 *
 * Under a table φ has the kinks of w = 1/σ², and it is u = φ/w that is smooth. A node's φ is its u times the integral
 * of w under its hat, so each whole cell's sum exceeds its integral by h²/12 · ∫w·(Ju)″, which extrapolates. The
 * corrections give the cell that holds the break the same error, for any cubic u.
 */
import { fill, type Piecewise } from "../../contracts/piecewise";
import { MOMENTS, type InverseVariance } from "../../market/hat-moments";
import { countBelow } from "../../math/search";
import { lagrangeAt } from "../../math/lagrange";

/** The table's column that diffuses the values next. */
export interface Weighting {
  readonly inverseVariance: InverseVariance;
  /** What the nodes carry: see node-variance.ts. */
  readonly variances: Float64Array;
}

/** Closer than this share of a cell, two breaks are one, and a break is on a node. */
const TOUCHING = 1e-5;
/** How far from a break, in cells, its sides are probed. */
const PROBE = 0.02;

const INDICES = [0, 1, 2, 3];
const logs = new Float64Array(4);
const offsets = new Float64Array(4);

/** The value of one side of a break and its first two derivatives, from three points a step apart. */
function oneSide(
  F: Piecewise,
  level: number,
  slope: number,
  curvature: number,
  step: number,
): [number, number, number] {
  const probe = (s: number): number => F.at(level * Math.exp(s * (slope + (s * curvature) / 2)));
  const [near, middle, far] = [probe(step), probe(2 * step), probe(3 * step)];
  const second = near - 2 * middle + far;
  return [2 * near - middle + second, (middle - near - 1.5 * second) / step, second / (step * step)];
}

/** One of the four amounts, at `offsets`, whose sums against 1, s, s² and s³ are `moments`. */
function shareOf(i: number, moments: readonly number[]): number {
  const [s, a, b, c] = [offsets[i], offsets[(i + 1) % 4], offsets[(i + 2) % 4], offsets[(i + 3) % 4]];
  const weighted =
    moments[3] - (a + b + c) * moments[2] + (a * b + b * c + c * a) * moments[1] - a * b * c * moments[0];
  return weighted / ((s - a) * (s - b) * (s - c));
}

const partial = new Float64Array(MOMENTS);
const whole = new Float64Array(MOMENTS);
const owed = new Float64Array(MOMENTS + 1);

/** The break, at `level`, is in the cell below the node `next`. J(s) = Σ jumps[k]·sᵏ, with s = (S − level)/unit. */
function spreadWeighted(
  { inverseVariance, variances }: Weighting,
  spots: Float64Array,
  values: Float64Array,
  next: number,
  level: number,
  unit: number,
  jumps: readonly number[],
): void {
  const last = spots.length - 1;
  inverseVariance.addMoments(partial.fill(0), level, spots[next], level, unit);
  whole.set(partial);
  inverseVariance.addMoments(whole, spots[next - 1], level, level, unit);
  const [low, high] = [(spots[next - 1] - level) / unit, (spots[next] - level) / unit];
  const underHat = (whole[1] - low * whole[0]) / (high - low);
  // What the sum lacks for Ju = sᵏ. Powers beyond the third are below the order of the rest.
  for (let k = 0, power = 1; k < 4; k++, power *= high) {
    const bend = k < 2 ? 0 : (k * (k - 1) * partial[k - 2] * (high - low) ** 2) / 12;
    owed[k] = partial[k] + bend - power * underHat;
  }
  // The cells' errors add up to a term at the break, which is better taken out.
  owed[1] += inverseVariance.at(level) / 12;

  const first = Math.min(Math.max(next - 2, 0), last - 3);
  for (let i = 0; i < 4; i++) offsets[i] = (spots[first + i] - level) / unit;
  const moments = INDICES.map((k) => jumps[0] * owed[k] + jumps[1] * owed[k + 1] + jumps[2] * owed[k + 2]);
  for (let i = 0, node = first; i < 4; i++, node++) {
    const span = spots[Math.min(node + 1, last)] - spots[Math.max(node - 1, 0)];
    values[node] += (shareOf(i, moments) * 2 * unit * variances[node]) / span;
  }
}

function correct(
  F: Piecewise,
  level: number,
  room: number,
  spots: Float64Array,
  values: Float64Array,
  weighting: Weighting | null,
): void {
  const last = spots.length - 1;
  let next = countBelow(spots, level);
  const cell = spots[next] - spots[next - 1];
  if (spots[next] - level < TOUCHING * cell) next++;
  if (next > last) return;

  // The grid near the break, as a cubic in the node's index.
  const first = Math.min(Math.max(next - 2, 0), last - 3);
  for (let i = 0; i < 4; i++) logs[i] = Math.log(spots[first + i] / level);
  const position = lagrangeAt(logs, INDICES, 0, 4, 0).value;
  const { slope, curvature } = lagrangeAt(INDICES, logs, 0, 4, position);

  const step = Math.min(PROBE, room / cell / 4);
  const below = oneSide(F, level, slope, curvature, -step);
  const above = oneSide(F, level, slope, curvature, step);
  if (Math.abs(spots[next - 1] - level) < TOUCHING * cell) values[next - 1] = below[0];

  const [jump, kink, bend] = [above[0] - below[0], above[1] - below[1], above[2] - below[2]];
  if (weighting) {
    // From a polynomial in the node's index to one in S.
    const jumps = [jump, kink, (bend - kink * (slope + curvature / slope)) / 2];
    spreadWeighted(weighting, spots, values, next, level, level * slope, jumps);
    return;
  }
  const theta = first + position < next ? next - first - position : 0;
  const b1 = theta - 0.5;
  const b2 = (b1 * b1 - 1 / 12) / 2;
  const b3 = (b1 * (b1 * b1 - 0.25)) / 6;
  const b4 = (theta * theta * (theta - 1) * (theta - 1) - 1 / 30) / 24;
  const moments = [
    b1 * jump + b2 * kink + b3 * bend,
    b2 * jump + 2 * b3 * kink + 3 * b4 * bend,
    2 * b3 * jump + 6 * b4 * kink,
    6 * b4 * jump,
  ];
  for (let i = 0; i < 4; i++) offsets[i] = i - position;
  for (let i = 0; i < 4; i++) values[first + i] += shareOf(i, moments);
}

/** Fills `values` from F at ascending spots. A break at `exact` is left as it is. */
export function sample(
  F: Piecewise,
  spots: Float64Array,
  values: Float64Array,
  exact: number | undefined,
  weighting: Weighting | null = null,
): void {
  const last = spots.length - 1;
  fill(F, spots, values);

  const breaks = F.breaks.length > 1 ? [...F.breaks].sort((a, b) => a - b) : F.breaks;
  let done = -Infinity;
  for (const level of breaks) {
    if (!(level > spots[0] && level < spots[last])) continue;
    const next = countBelow(spots, level);
    const touching = TOUCHING * (spots[next] - spots[next - 1]);
    if (level - done < touching || (exact !== undefined && Math.abs(level - exact) < touching)) continue;
    done = level;
    let room = Infinity;
    for (const other of breaks)
      if (Math.abs(other - level) >= touching) room = Math.min(room, Math.abs(other - level));
    correct(F, level, room, spots, values, weighting);
  }
}
