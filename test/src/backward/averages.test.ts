import { describe, expect, it } from "vitest";
import { NestedVariances } from "../../../src/grid/nested-variances";
import { StretchedGrid } from "../../../src/grid/stretched";
import { columnVol } from "../../../src/market/local-table";
import { quickVarianceAlong, varianceAlong } from "../../../src/market/node-variance";

const column = { levels: [60, 95, 99.5, 100, 100.4, 130], vols: [2, 0.3, 0.1, 0.25, 0.12, 0.12] };
const table = { kind: "table", times: [1], columns: [column] };
const centres = [
  { at: Math.log(100), width: 0.02 },
  { at: Math.log(90), width: 0.2, weight: 0.5 },
];
const grid = new StretchedGrid({ low: 30, high: 200, centres, pin: null });

/** By the midpoint rule, on the table's own interpolant. */
function underHat(nodes, i, shift) {
  let [sum, weights] = [0, 0];
  for (const end of [nodes[i - 1], nodes[i + 1]].filter(Boolean)) {
    for (let share = 0.00025; share < 1; share += 0.0005) {
      const weight = (1 - share) * Math.abs(end - nodes[i]);
      sum += weight / (columnVol(column, nodes[i] + share * (end - nodes[i])) + shift) ** 2;
      weights += weight;
    }
  }
  return weights / sum;
}

describe("a node's variance under a table", () => {
  it.each([0, 0.05])("is the harmonic mean under its hat, with σ shifted by %f", (shift) => {
    const nodes = grid.nodes(48);
    varianceAlong(
      table,
      nodes,
      shift,
    )(0.5).forEach((variance, i) => {
      expect(variance / underHat(nodes, i, shift)).toBeCloseTo(1, 4);
    });
  });

  it.each([12, 24, 48])("is the same on %i cells when it is taken from a finer grid's", (cells) => {
    const nodes = grid.nodes(cells);
    const variancesAt = new NestedVariances(table, grid, 12, 1).along(table, cells, 0);
    const inner = variancesAt(0.5).slice(1, -1);
    inner.forEach((variance, i) => expect(variance / underHat(nodes, i + 1, 0)).toBeCloseTo(1, 5));
  });

  it.each([0, 0.05])("is the same by the quick method, with σ shifted by %f", (shift) => {
    const nodes = grid.nodes(768);
    const byPieces = varianceAlong(table, nodes, shift)(0.5);
    const inner = quickVarianceAlong(table, nodes, shift)(0.5).slice(1, -1);
    inner.forEach((variance, i) => expect(variance / byPieces[i + 1]).toBeCloseTo(1, 4));
  });

  it("keeps its digits on cells that are a billionth of the spot", () => {
    const nodes = Float64Array.from({ length: 9 }, (_, i) => 97 + 1e-7 * i);
    expect(quickVarianceAlong(table, nodes, 0)(0.5)[4] / columnVol(column, nodes[4]) ** 2).toBeCloseTo(1, 10);
  });
});
