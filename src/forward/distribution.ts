/** The risk-neutral density of the spot, and the probabilities of a set of strikes. Neither is discounted. */
import { surfaceOf } from "../market/surface";
import { floats } from "../math/slab";
import { STENCIL_POINTS } from "./mesh";
import { readWings, wingSide } from "./prices";
import type { Output } from "./refine";
import { curvatures } from "./smile";

/** These are derivatives of prices, and are allowed this many times the tolerance. */
const SLACK = 10;

/** ∂²C/∂K². Its error is judged as the density of ln S, against that density's peak. */
export const densityOutput: Output = {
  resolutions: {
    2: { spacing: 0.2, core: 2, reach: 7, steps: 8 },
    4: { spacing: 0.2, core: 2, reach: 7, steps: 4 },
  },
  negligible: (tolerance) => tolerance / 1000,
  read({ smile, unit, marcher }, { expiry, strikes, logStrikes }, { vol }) {
    const { mesh } = smile;
    const nodes = marcher.smoothDensity(expiry);
    const readings = floats(strikes.length + 1);
    readings[strikes.length] = curvatures(smile).reduce(
      (peak, node, i) => Math.max(peak, (2 * node) / mesh.moneyness[i]),
      1,
    );

    // The density has a kink wherever a table has one, but σ² times the density has none.
    const kinked = typeof vol === "object" && vol.kind === "table";
    strikes.forEach((strike, i) => {
      const offset = logStrikes[i] - Math.log(unit);
      if (!mesh.contains(offset)) return;
      const first = mesh.locate(offset);
      let sum = 0;
      for (let j = 0; j < STENCIL_POINTS; j++) sum += mesh.weights[j] * nodes[first + j];
      readings[i] = (2 * sum * unit) / strike / (kinked ? surfaceOf(vol).at(strike, expiry) ** 2 : 1);
    });
    return readings;
  },
  judge: ({ values, errors }, { strikes }) => ({
    values: strikes.map((strike, i) => Math.max(values[i], 0) / strike),
    errors: errors.subarray(0, strikes.length).map((error) => error / (SLACK * values[strikes.length])),
    unsettled: false,
  }),
};

/**
 * Each strike's share of the distribution under its hat function; the outer two take the tails.
 * `putRise(i)` is the undiscounted put at strike i + 1 less that at strike i.
 */
export function hatProbabilities(
  strikes: readonly number[],
  putRise: (index: number) => number,
): Float64Array {
  const probabilities = floats(strikes.length);
  for (let i = 0, below = 0; i < strikes.length; i++) {
    const upTo = i + 1 < strikes.length ? putRise(i) / (strikes[i + 1] - strikes[i]) : 1;
    probabilities[i] = upTo - below;
    below = upTo;
  }
  return probabilities;
}

export const probabilityOutput: Output = {
  resolutions: densityOutput.resolutions,
  negligible: densityOutput.negligible,
  read(snapshot, slice) {
    const { strikes, logStrikes } = slice;
    const wings = readWings(snapshot, slice);
    const logUnit = Math.log(snapshot.unit);
    const parity = (i: number): number =>
      wingSide(logStrikes[i], logUnit) === "call" ? strikes[i] - wings[strikes.length] : 0;
    return hatProbabilities(strikes, (i) => wings[i + 1] - wings[i] + (parity(i + 1) - parity(i)));
  },
  judge({ values, errors }) {
    const total = values.reduce((sum, value) => sum + Math.max(value, 0), 0);
    return {
      values: Array.from(values, (value) => Math.max(value, 0) / total),
      errors: errors.map((error) => error / SLACK),
      unsettled: false,
    };
  },
};
