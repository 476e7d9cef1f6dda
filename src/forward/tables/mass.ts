/**
 * A table's column as the mass matrix M of a compact scheme, M·∂c/∂t = D·c.
 *
 * The mesh's second difference D·c is exactly the average of ½x²·c″ under a node's hat function, and that is
 * ċ/σ². The rate ċ is smooth even where σ has kinks, so it is taken as the parabola through three nodes, while
 * 1/σ² is integrated piece by piece. That is of fourth order, wherever the table's levels fall between nodes.
 */
import type { VolColumn } from "../../market/volatility";
import { countBelow } from "../../math/search";
import type { Mesh } from "../mesh";
import { piecesOf, valueAt } from "./pieces";

/** The most of a row's weight that may lie off its diagonal. It is 1/6 where the mesh resolves σ. */
const MOST_OFF_DIAGONAL = 0.45;

/** Writes M's inner rows, `stride` apart, for the mesh with its centre at the level e^`logUnit`. */
export function fillMass(
  column: VolColumn,
  mesh: Mesh,
  logUnit: number,
  rows: Float64Array,
  stride: number,
): void {
  const pieces = piecesOf(column);
  const { knots, values } = pieces;
  const { offsets, spans, size } = mesh;
  let knot = countBelow(knots, logUnit + offsets[0]);
  let start = valueAt(pieces, knot, logUnit + offsets[0]);
  // The last interval's width, and the moments of hat/σ² over it, about its upper node.
  let before = 0;
  let weight = 0;
  let first = 0;
  let second = 0;
  for (let i = 0; i < size - 1; i++) {
    const width = offsets[i + 1] - offsets[i];
    const bottom = logUnit + offsets[i];
    const top = logUnit + offsets[i + 1];
    // With τ from 0 to 1 across the interval, these are six times ∫τᵏ/σ² dτ.
    let m0 = 0;
    let m1 = 0;
    let m2 = 0;
    let m3 = 0;
    let m4 = 0;
    for (let from = 0, atKnot = true; atKnot;) {
      atKnot = knot < knots.length && knots[knot] < top;
      const to = atKnot ? (knots[knot] - bottom) / width : 1;
      const end = atKnot ? values[knot++] : valueAt(pieces, knot, top);
      const middle = 0.5 * (from + to);
      let a = (to - from) * start;
      let b = (to - from) * 4 * Math.sqrt(start * end);
      let c = (to - from) * end;
      m0 += a + b + c;
      m1 += (a *= from) + (b *= middle) + (c *= to);
      m2 += (a *= from) + (b *= middle) + (c *= to);
      m3 += (a *= from) + (b *= middle) + (c *= to);
      m4 += a * from + b * middle + c * to;
      from = to;
      start = end;
    }
    // A hat is linear in x. With the 1/x of the change to y, the upper node's is τ + ½·width·τ(1 − τ).
    const bow = 0.5 * width;
    const u0 = m1 + bow * (m1 - m2);
    const u1 = m2 + bow * (m2 - m3);
    const u2 = m3 + bow * (m3 - m4);
    if (i > 0) {
      weight += width * (m0 - u0);
      first += width * width * (m1 - u1);
      second += width * width * width * (m2 - u2);
      const scale = 1 / (3 * spans[i]);
      const common = scale / (before * width * (before + width));
      const below = (second - first * width) * width * common;
      const above = (second + first * before) * before * common;
      const whole = weight * scale;
      const off = Math.abs(below) + Math.abs(above);
      const kept = off > MOST_OFF_DIAGONAL * whole ? (MOST_OFF_DIAGONAL * whole) / off : 1;
      rows[stride * i] = kept * below;
      rows[stride * i + 1] = whole - kept * (below + above);
      rows[stride * i + 2] = kept * above;
    }
    weight = width * u0;
    first = width * width * (u1 - u0);
    second = width * width * width * (u2 - 2 * u1 + u0);
    before = width;
  }
}
