/** A named scheme's solution over spots and times, from one march. Only the times that were asked for are kept. */
import { survivingTerms } from "../contracts/elapsed";
import { forEachInput, type Outcome } from "../failure";
import { levelAt } from "../grid/even-steps";
import type { NamedMethod } from "../requests/method";
import type { ValueGrid, ValueGridRequest } from "../requests/requests";
import { settle, type Settled } from "../requests/settled";
import { solveBackward } from "./marching/time-loop";
import { checkInside } from "./planning/domain";
import type { Layer } from "./marching/layer";
import { planBackward } from "./planning/plan";
import { valueOf } from "./price";
import { checkTableSize } from "../requests/grid-limits";

function atExpiry({ terms }: ValueGridRequest, spots: readonly number[]): number[] {
  return spots.map(
    (spot) => (settle(survivingTerms(terms, terms.expiry, spot), spot) as Settled).settled.price,
  );
}

/** With one spot that has already reached its barrier, the nodes are those of the plain option. */
function ownNodes(request: ValueGridRequest<NamedMethod>): number[] {
  const { terms, market } = request;
  if (terms.expiry === 0) return [market.spot];
  const live = settle(terms, market.spot);
  const plan = planBackward({ ...request, terms: "settled" in live ? { ...terms, barrier: null } : live });
  return Array.from(plan.layers[0].region.mesh.spots);
}

export function namedValueGrid(request: ValueGridRequest<NamedMethod>): ValueGrid {
  const { terms, times } = request;
  const spots = request.spots ?? ownNodes(request);
  checkTableSize(spots.length, times.length);
  const payoffs = atExpiry(request, spots);
  if (terms.expiry === 0) return { spots, values: payoffs.map((payoff) => times.map(() => payoff)) };

  const plan = planBackward(request, { spots: request.spots, times });
  const levels = times.map((time) => levelAt(plan.time, time));
  const wanted = new Set(levels);
  const columns = new Map<number, Outcome<number>[]>();
  const read = (layer: Layer): Outcome<number>[] =>
    forEachInput((spot: number) => {
      checkInside(layer.holderAt(spot).region.domain, "spot", spot);
      return valueOf(layer.holderAt(spot), spot);
    })(spots);
  solveBackward(plan, plan.dynamics, {
    onLevel(level, layer) {
      if (wanted.has(level)) columns.set(level, level === plan.time.times.length - 1 ? payoffs : read(layer));
    },
  });
  return {
    spots,
    values: spots.map((_, row) => levels.map((level) => (columns.get(level) as Outcome<number>[])[row])),
  };
}
