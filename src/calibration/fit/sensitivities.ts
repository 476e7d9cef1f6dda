/**
 * The derivatives of a price by the quotes, as `moveFit` would show them one quote at a time.
 *
 * A column's unknowns change by δ = H⁻¹JᵀW·(δq − B·δs), where q are its quotes, s the smile that it starts from,
 * J and B the derivatives of its vols by δ and s, W the weights and H = JᵀWJ + P. Its last smile is the next one's s.
 * The transpose of all that runs from the last column to the first, with one solve and one march for each.
 */
import { countBelow } from "../../math/search";
import { logVolSlope } from "./bounds";
import { ColumnModel, type Fitted } from "./column-model";
import { changePenalty } from "./follow";
import { bestStep, copyOf, dot, normalMatrix, penalised } from "./normal-equations";
import type { Fit, FittedColumn } from "./request";
import { nearestQuote } from "./table";

/** From derivatives by ln σ at the table's levels to those by a column's unknowns, which are interpolated there. */
function byUnknowns(
  { frame, unknowns }: FittedColumn,
  levels: readonly number[],
  byLevel: (row: number) => number,
): Float64Array {
  const { knots, bounds } = frame;
  const sums = new Float64Array(knots.length);
  levels.forEach((level, row) => {
    const above = Math.min(Math.max(countBelow(knots, level), 1), knots.length - 1);
    const share = Math.log(level / knots[above - 1]) / Math.log(knots[above] / knots[above - 1]);
    const within = Math.min(Math.max(share, 0), 1);
    sums[above - 1] += (1 - within) * byLevel(row);
    sums[above] += within * byLevel(row);
  });
  return sums.map((sum, j) => sum * logVolSlope(unknowns[j], bounds));
}

/**
 * `byLogVol` has the price's derivatives by ln σ at every point of the fit's table, by column and then level.
 * The result has its derivative by each quote's vol, in the request's order.
 */
export function quoteSensitivities(
  { request, table, columns }: Fit,
  byLogVol: ArrayLike<number>,
): Float64Array {
  const { quotes, carry } = request;
  const { levels, vols } = table.columns[0];
  const byQuote = new Float64Array(quotes.length);
  const fitted = columns.filter((column) => column !== null);
  if (fitted.length === 0)
    byQuote[nearestQuote(request)] = dot(
      vols.map((vol) => 1 / vol),
      byLogVol,
    );

  let before: Fitted | null = null;
  const models = fitted.map(({ indexes, time, frame, unknowns }) => {
    const model = new ColumnModel(
      carry,
      indexes.map((index) => quotes[index]),
      time,
      frame,
      before,
      "fine",
    );
    before = model.evaluate(copyOf(unknowns)).end;
    return model;
  });

  let bySmile: Float64Array | null = null;
  for (let i = fitted.length - 1; i >= 0; i--) {
    const { indexes, weights, unknowns } = fitted[i];
    const { ofVols, ofEnd } = models[i].differentiate();
    const size = unknowns.length;
    const byEnd: Float64Array = bySmile ?? new Float64Array(ofEnd.length / size);
    const downhill = byUnknowns(fitted[i], levels, (row) => byLogVol[i * levels.length + row]);
    ofEnd.forEach((slope, at) => (downhill[at % size] += slope * byEnd[Math.floor(at / size)]));
    const matrix = normalMatrix(ofVols, weights);
    const solved = bestStep(
      penalised({ matrix, downhill }, changePenalty(fitted[i]), new Float64Array(size)),
      0,
    );
    const byVol = Float64Array.from(weights, (weight, k) => weight * dot(solved, ofVols, k * size));
    indexes.forEach((index, k) => (byQuote[index] = byVol[k]));
    bySmile = models[i].pullBack(
      byVol.map((value) => -value),
      byEnd,
    );
  }
  return byQuote;
}
