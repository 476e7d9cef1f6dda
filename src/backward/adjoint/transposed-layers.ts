/**
 * A layered march, transposed: a mass for each layer, from today to expiry. The march must be in the fixed frame.
 * Only the values at the start of each leg are kept, and the leg is marched again when the mass gets there.
 */
import { spotAfterDividend } from "../../market/market";
import { floats } from "../../math/slab";
import type { LayeredMarch, Turn } from "../layers/march";
import type { Sheet } from "../layers/sheet";
import { forEachLink } from "./links";
import { Mass } from "./mass";
import { Tape } from "./tape";

export class TransposedLayers {
  /** The price's derivative by each node's σ², summed over the steps since it was last cleared. */
  readonly byVariance: Float64Array;
  readonly nodes: Float64Array;
  /** By leg. */
  private readonly starts: (readonly Sheet[])[] = [];
  private masses: readonly Mass[] = [];

  /** `scale` is the size of the contract's values. */
  constructor(
    private readonly march: LayeredMarch,
    private readonly scale: number,
  ) {
    const nodes = (this.nodes = march.course.nodes);
    this.byVariance = floats(nodes.length);
    march.run((sheets) => this.starts.push(sheets.map((sheet) => sheet.copy(nodes))));
  }

  /** Takes one leg of the plan, the last of them first. */
  takeLeg(index: number): void {
    const { stepper, stack, course, turns } = this.march;
    const sheets = this.starts.pop() as readonly Sheet[];
    const tapes = sheets.map((sheet) => new Tape(course.plan, sheet.withWalls(this.nodes)));
    stepper.replay(sheets, index, tapes);
    if (index === turns.length - 1) {
      this.masses = this.emptyMasses(sheets);
      this.masses.forEach((mass, i) => mass.start(tapes[i].legs[0], course.market.spot, stack.weights[i]));
    }
    this.masses.forEach((mass, i) => {
      const [leg] = tapes[i].legs;
      for (let step = leg.stages.length / 2 - 1; step >= 0; step--) mass.takeStep(leg, step);
    });
    const turn = turns[index];
    if (index > 0 && turn) this.cross(index, turn);
  }

  private emptyMasses(sheets: readonly Sheet[]): Mass[] {
    return sheets.map(() => new Mass(this.nodes, this.byVariance));
  }

  private cross(index: number, turn: Turn): void {
    const { nodes, scale, masses } = this;
    const { dividend } = this.march.course.plan.legs[index].start;
    const later = this.starts[index - 1];
    const moved = this.emptyMasses(later);
    forEachLink({ turn, later, nodes, scale }, (from, to, node, weight) => {
      const amount = weight * masses[from].amounts[node];
      if (dividend) moved[to].add(spotAfterDividend(nodes[node], dividend), amount);
      else moved[to].amounts[node] += amount;
    });
    this.masses = moved;
  }
}
