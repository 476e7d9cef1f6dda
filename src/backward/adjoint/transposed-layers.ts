/**
 * A layered march, transposed: a mass for each layer, from today to expiry. The march must be in the fixed frame.
 *
 * At any one spot a date makes each layer a linear function of those after it. Its weights are found by handing the
 * date one layer of ones at a time, so a contract declares nothing for this. Only the values at the start of each leg
 * are kept, and the leg is marched again when its mass gets there.
 */
import type { Layer } from "../../contracts/layers/layered";
import { constant, fill, knockedOut, type Piecewise } from "../../contracts/piecewise";
import { spotAfterDividend } from "../../market/market";
import { floats } from "../../math/slab";
import type { LayeredMarch, Turn } from "../layers/march";
import { Sheet } from "../layers/sheet";
import { Mass } from "./mass";
import { Tape } from "./tape";

const ZERO = constant(0);

export class TransposedLayers {
  /** The price's derivative by each node's σ², summed over the steps since it was last cleared. */
  readonly byVariance: Float64Array;
  readonly nodes: Float64Array;
  /** By leg. */
  private readonly starts: (readonly Sheet[])[] = [];
  private masses: readonly Mass[] = [];

  /** `scale` is the size of the contract's values, beside which a layer of ones could be lost in rounding. */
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
    const layerOf = (i: number, value: Piecewise): Layer => {
      const { wall } = later[i];
      return { value: wall ? knockedOut(value, wall) : value, wall };
    };
    const onNodes = (layer: Layer): Float64Array => new Sheet(layer, nodes, 1, null).values;
    const zeros = later.map((_, i) => layerOf(i, ZERO));
    const unmoved = turn(zeros, nodes).map((layer) => {
      const plain = floats(nodes.length);
      fill(layer.value, nodes, plain);
      return { plain, sampled: onNodes(layer) };
    });

    const [one, plain] = [constant(scale), floats(nodes.length)];
    const moved = this.emptyMasses(later);
    moved.forEach((mass, to) => {
      const layers = turn(
        zeros.map((zero, i) => (i === to ? layerOf(i, one) : zero)),
        nodes,
      );
      layers.forEach((layer, from) => {
        fill(layer.value, nodes, plain);
        if (plain.every((value, i) => value === unmoved[from].plain[i])) return;
        const [values, { sampled }, { amounts }] = [onNodes(layer), unmoved[from], masses[from]];
        for (let i = 0; i < nodes.length; i++) {
          const amount = (amounts[i] * (values[i] - sampled[i])) / scale;
          if (dividend) mass.add(spotAfterDividend(nodes[i], dividend), amount);
          else mass.amounts[i] += amount;
        }
      });
    });
    this.masses = moved;
  }
}
