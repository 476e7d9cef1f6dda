/** Turns a derivative by ln σ at a grid's nodes into one by ln σ at a column's levels. */
import type { VolColumn } from "../../market/volatility";

const logsOfLevels = new WeakMap<VolColumn, readonly number[]>();

/**
 * Each node's amount is spread under its hat, which gives a density in ln S that is straight between nodes. A level
 * takes the part that moves with it: all of it on the level, and none from the next levels on. The total is kept.
 * `logs` are the nodes' logarithms.
 */
export function addAtLevels(
  column: VolColumn,
  logs: Float64Array,
  amounts: Float64Array,
  out: Float64Array,
): void {
  let knots = logsOfLevels.get(column);
  if (!knots) logsOfLevels.set(column, (knots = column.levels.map(Math.log)));
  const last = logs.length - 1;
  let above = 0;
  let start = 0;
  for (let i = 0; i < last; i++) {
    const right = i + 1 < last ? (2 * amounts[i + 1]) / (logs[i + 2] - logs[i]) : 0;
    const slope = (right - start) / (logs[i + 1] - logs[i]);
    for (let from = logs[i]; from < logs[i + 1];) {
      while (above < knots.length && knots[above] <= from) above++;
      const to = above < knots.length ? Math.min(knots[above], logs[i + 1]) : logs[i + 1];
      const length = to - from;
      const end = start + slope * length;
      const total = 0.5 * length * (start + end);
      if (above === 0 || above === knots.length) out[Math.max(above - 1, 0)] += total;
      else {
        const moment = (from - knots[above - 1]) * total + (length * length * (start + 2 * end)) / 6;
        const upper = moment / (knots[above] - knots[above - 1]);
        out[above] += upper;
        out[above - 1] += total - upper;
      }
      from = to;
      start = end;
    }
    start = right;
  }
}
