import { expect, it } from "vitest";
import { BSPRICE } from "../../../../functions/node";
import { LayeredMarch } from "../../../../src/backward/layers/march";
import { planLayers } from "../../../../src/backward/layers/plan";
import { richardson, trialAt } from "../../../../src/backward/refining/refine";
import { constant } from "../../../../src/contracts/piecewise";
import { option, valueOf } from "../../../support/calls";

it("solves a contract that it has never seen: a ladder of no-touches, with walls on and between nodes", async () => {
  const levels = [75, 83.3, 91];
  const ladder = {
    dates: [{ time: 1, sharp: true }],
    marks: levels.map((level) => ({ level, time: 1, age: 1, kind: "wall" })),
    stack: () => ({
      depth: 3,
      weights: [1, 2, 3],
      before: () =>
        levels.map((lower) => ({
          value: constant(1),
          wall: { lower, upper: Infinity, paid: { cash: 0, shares: 0 } },
        })),
    }),
  };
  const market = { spot: 100, rate: 0.03, yield: 0, vol: 0.2, dividends: [] };
  const plan = planLayers(ladder, market, { deviations: 6, frame: "best" });
  const [coarse, fine] = [3, 4].map(
    (level) => new LayeredMarch(plan, plan.layers, trialAt(level, market)).run().price,
  );

  let exact = 0;
  for (const [i, barrier] of levels.entries()) {
    exact += (i + 1) * (await valueOf(BSPRICE(...option({ type: "down no-touch", barrier }))));
  }
  expect(Math.abs(richardson(coarse, fine) - exact)).toBeLessThan(1e-6);
});
