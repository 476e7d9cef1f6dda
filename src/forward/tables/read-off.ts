/**
 * Prices between the nodes, under a table. A polynomial through the nodes would miss every kink of σ, so the
 * equation itself is integrated across the interval: c″ = 2ċ/(σ²x²), with the smooth ċ taken as a cubic.
 *
 * At t = ln(x/xᵢ), that gives c = cᵢ + A·(eᵗ − 1) + ∫₀ᵗ (2ċ/σ²)·(eᵗ⁻ˢ − 1) ds, and the next node's value fixes A.
 */
import type { VolColumn } from "../../market/volatility";
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { parityAt, wingAt, type Smile } from "../smile";
import { piecesOf, valueAt } from "./pieces";

/** Replaces each of the ascending `points`, offsets on the mesh, by the wing there. `rates` is ċ at the nodes. */
export function readBetweenNodes(
  smile: Smile,
  rates: Float64Array,
  column: VolColumn,
  logUnit: number,
  points: Float64Array,
): void {
  const pieces = piecesOf(column);
  const { knots, values: inverses } = pieces;
  const { offsets, size, centre } = smile.mesh;
  const excesses = floats(points.length);
  for (let next = 0, node = 0; next < points.length;) {
    if (!(points[next] >= offsets[0] && points[next] < offsets[size - 1])) {
      points[next] = wingAt(smile, points[next++]);
      continue;
    }
    while (offsets[node + 1] <= points[next]) node++;
    const bottom = offsets[node];
    const top = offsets[node + 1];

    // Newton's form of the cubic through four nodes.
    const at = Math.min(Math.max(node - 1, 0), size - 4);
    const y0 = offsets[at];
    const y1 = offsets[at + 1];
    const y2 = offsets[at + 2];
    const y3 = offsets[at + 3];
    const d0 = rates[at];
    const d1 = (rates[at + 1] - d0) / (y1 - y0);
    const slope = (rates[at + 2] - rates[at + 1]) / (y2 - y1);
    const d2 = (slope - d1) / (y2 - y0);
    const d3 = (((rates[at + 3] - rates[at + 2]) / (y3 - y2) - slope) / (y3 - y1) - d2) / (y3 - y0);

    const first = next;
    let knot = countBelow(knots, logUnit + bottom);
    let from = bottom;
    let inverse = valueAt(pieces, knot, logUnit + bottom);
    let rate = rates[node];
    // e⁻ᵗ, and the integrals of 2ċ/σ² without it and with it.
    let decay = 1;
    let plain = 0;
    let decayed = 0;
    for (;;) {
      const isPoint = next < points.length && points[next] < top;
      const stop = isPoint ? points[next] : top;
      const isKnot = knot < knots.length && knots[knot] - logUnit < stop;
      const to = isKnot ? knots[knot] - logUnit : stop;
      const middle = 0.5 * (from + to);
      const nextInverse = isKnot ? inverses[knot++] : valueAt(pieces, knot, logUnit + to);
      const nextRate = d0 + (to - y0) * (d1 + (to - y1) * (d2 + (to - y2) * d3));
      const middleRate = d0 + (middle - y0) * (d1 + (middle - y1) * (d2 + (middle - y2) * d3));
      const nextDecay = Math.exp(bottom - to);
      const third = (to - from) / 3;
      const a = third * inverse * rate;
      const b = third * 4 * Math.sqrt(inverse * nextInverse) * middleRate;
      const c = third * nextInverse * nextRate;
      plain += a + b + c;
      decayed += a * decay + b * Math.sqrt(decay * nextDecay) + c * nextDecay;
      from = to;
      inverse = nextInverse;
      rate = nextRate;
      decay = nextDecay;
      if (isKnot) continue;
      if (!isPoint) break;
      excesses[next] = 1 / decay - 1;
      points[next++] = decayed / decay - plain;
    }
    const low = smile.values[node];
    const high = smile.values[node + 1] + (node + 1 === centre ? parityAt(smile, centre) : 0);
    const linear = (high - low - (decayed / decay - plain)) / (1 / decay - 1);
    for (let i = first; i < next; i++) points[i] += low + linear * excesses[i];
  }
}
