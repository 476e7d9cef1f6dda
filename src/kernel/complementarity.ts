/**
 * One lane that solves the complementarity problem wherever the floor holds: between two boundaries under
 * negative rates, beside a barrier, or on a digital's step. Policy iteration: solve with the floor imposed on
 * a set of rows, move the rows that break a condition, and repeat. Each stage starts from the last one's set.
 */
import { growing, type Lanes, type LaneSupply } from "./lanes";
import { oneLane } from "./scalar";

/** A row changes sides only for a breach above rounding, or it could do so for ever. */
const ROUNDING = 1e-14;

function solveWithFloorOn(lanes: Lanes, last: number, held: Uint8Array, solution: Float64Array): void {
  const { below, above, floor, values, offset, slope } = lanes;
  const speed = lanes.speed[0];
  const diagonal = speed + lanes.rate[0];
  slope[last] = 0;
  for (let i = last - 1; i > 0; i--) {
    const inverse = held[i] ? 0 : 1 / (diagonal + below[i] + above[i] - above[i] * slope[i + 1]);
    slope[i] = below[i] * inverse;
    offset[i] = held[i] ? floor[i] : (speed * values[i] + above[i] * offset[i + 1]) * inverse;
  }
  solution[0] = offset[0];
  for (let i = 1; i <= last; i++) solution[i] = offset[i] + slope[i] * solution[i - 1];
}

/** Whether any row changed sides. */
function improve(lanes: Lanes, last: number, held: Uint8Array, solution: Float64Array): boolean {
  const { below, above, floor, values } = lanes;
  const speed = lanes.speed[0];
  const diagonal = speed + lanes.rate[0];
  let changed = false;
  for (let i = 1; i < last; i++) {
    const margin = ROUNDING * Math.abs(solution[i]);
    const wrongSide = held[i]
      ? speed * values[i] + below[i] * solution[i - 1] + above[i] * solution[i + 1] >
        (diagonal + below[i] + above[i]) * (floor[i] + margin)
      : solution[i] < floor[i] - margin;
    if (!wrongSide) continue;
    held[i] ^= 1;
    changed = true;
  }
  return changed;
}

export const complementarityLanes: LaneSupply = growing((rows) => {
  const held = new Uint8Array(rows);
  return {
    ...oneLane(rows),
    factorAndEliminate(last) {
      for (let i = 1; i < last; i++) held[i] = this.values[i] <= this.floor[i] ? 1 : 0;
      this.eliminate(last);
    },
    eliminate(last) {
      // The solution is kept in `pivot`, which this lane has no other use for.
      let rounds = 0;
      do solveWithFloorOn(this, last, held, this.pivot);
      while (improve(this, last, held, this.pivot) && ++rounds <= last);
    },
    substitute(last, gain, keep) {
      for (let i = 1; i < last; i++) this.values[i] = gain * this.pivot[i] + keep * this.values[i];
    },
  };
});
