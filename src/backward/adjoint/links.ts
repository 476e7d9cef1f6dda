/**
 * At any one spot, a date makes each layer a linear function of those after it. The weights are found by handing the
 * date layers that are constant, so a contract declares nothing for this.
 *
 * Many layers are tried at once: all at 1, which gives a weight, and then each at a mark of its own, which says whose
 * weight it was. Where two of them meet in one value the result is no mark, and they are tried in two halves.
 */
import { constant, knockedOut } from "../../contracts/piecewise";
import type { Layer } from "../../contracts/layers/layered";
import type { Turn } from "../layers/march";
import { Sheet } from "../layers/sheet";

export interface Junction {
  readonly turn: Turn;
  /** The layers just after it. */
  readonly later: readonly Sheet[];
  readonly nodes: Float64Array;
  /** The size of the contract's values, beside which a 1 could be lost in rounding. */
  readonly scale: number;
}

/** At `node`, the layer `from` before the date holds `weight` of the layer `to` after it. */
type OnLink = (from: number, to: number, node: number, weight: number) => void;

/** A weight under this is rounding. */
const LEAST = 1e-9;

/** No mean of two marks is a third. */
const markOf = (place: number): number => Math.sqrt(place + Math.PI);
const placeOf = (mark: number): number => Math.round(mark * mark - Math.PI);

export function forEachLink({ turn, later, nodes, scale }: Junction, onLink: OnLink): void {
  const before = (group: readonly number[], sizeAt: (place: number) => number): readonly Layer[] => {
    const sizes = later.map(() => 0);
    group.forEach((layer, place) => (sizes[layer] = scale * sizeAt(place)));
    const after = later.map(({ wall }, i) => ({
      value: wall ? knockedOut(constant(sizes[i]), wall) : constant(sizes[i]),
      wall,
    }));
    return turn(after, nodes);
  };
  const onNodes = (layer: Layer): Float64Array => new Sheet(layer, nodes, 1, null).values;
  const paid = before([], () => 0).map(onNodes);

  /** For each layer before the date, its weights and the group's places that they are of; null if two meet. */
  const linksOf = (group: readonly number[]): [weights: Float64Array, places: Float64Array][] | null => {
    const [plain, marked] = [before(group, () => 1), before(group, markOf)];
    const links: [Float64Array, Float64Array][] = [];
    for (let from = 0; from < paid.length; from++) {
      const [weights, places] = [onNodes(plain[from]), onNodes(marked[from])];
      for (let i = 0; i < nodes.length; i++) {
        const [weight, product] = [(weights[i] - paid[from][i]) / scale, (places[i] - paid[from][i]) / scale];
        const place =
          Math.abs(weight) > LEAST ? Math.min(Math.max(placeOf(product / weight), 0), group.length - 1) : 0;
        if (group.length > 1 && Math.abs(product - weight * markOf(place)) > LEAST * markOf(group.length))
          return null;
        weights[i] = weight;
        places[i] = place;
      }
      links.push([weights, places]);
    }
    return links;
  };

  const groups = [later.map((_, layer) => layer)];
  for (const group of groups) {
    const links = linksOf(group);
    // Neighbours are the likeliest to meet.
    if (!links) groups.push(...[0, 1].map((half) => group.filter((_, place) => place % 2 === half)));
    links?.forEach(([weights, places], from) => {
      for (let i = 0; i < nodes.length; i++)
        if (weights[i] !== 0) onLink(from, group[places[i]], i, weights[i]);
    });
  }
}
