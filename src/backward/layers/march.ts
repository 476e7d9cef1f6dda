/** A layered contract on one grid, from expiry back to today. */
import type { Layer, LayerDate, Stack } from "../../contracts/layers/layered";
import { fill, knockedOut, type Piecewise } from "../../contracts/piecewise";
import { SAME_TIME, spotAfterDividend, type Dividend } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import { floats } from "../../math/slab";
import { beforeDividend } from "../marching/events";
import { justBefore, spotScale, valueScale, weightingAt } from "../marching/frame";
import { readOff, type Reading } from "../marching/read-off";
import type { Weighting } from "../marching/sampling";
import type { LayerPlan, Plan } from "../planning/plan";
import { Sheet } from "./sheet";
import { Stepper, type Course } from "./stepper";

/** In cells: a wall that is this close to its node was placed on it. */
const ON_NODE = 1e-8;

/** A dividend can carry the spot through a wall. */
function exDividend(layers: readonly Layer[], dividend: Dividend, spots: Float64Array): Layer[] {
  const dropped = spots.map((spot) => spotAfterDividend(spot, dividend));
  return layers.map(({ value, wall }) => {
    const after = wall ? knockedOut(value, wall) : value;
    const before = beforeDividend(after, dividend);
    const onNodes: Piecewise["fill"] = (at, values) =>
      at === spots ? fill(after, dropped, values) : fill(before, at, values);
    return { value: { ...before, fill: onNodes }, wall };
  });
}

/** What a stop makes of the layers just after it. `spots` are those of the nodes. */
export type Turn = (after: readonly Layer[], spots: Float64Array) => readonly Layer[];

function turnsOf({ legs }: Plan, dates: readonly LayerDate[], stack: Stack): (Turn | null)[] {
  let date = dates.length - 1;
  return legs.map(({ start: { time, dividend } }): Turn | null => {
    const due: number[] = [];
    while (date >= 0 && dates[date].time >= time - SAME_TIME) due.push(date--);
    if (due.length === 0 && !dividend) return null;
    return (after, spots) => {
      const layers = due.reduce((later, each) => stack.before(each, later), after);
      return dividend ? exDividend(layers, dividend, spots) : layers;
    };
  });
}

export class LayeredMarch {
  readonly stepper: Stepper;
  readonly course: Course;
  readonly stack: Stack;
  /** For each leg, of the stop that starts it; null where nothing happens there. */
  readonly turns: readonly (Turn | null)[];
  private sheets: readonly Sheet[] = [];

  /** `cells` and `steps` are multiples of the plan's. */
  constructor(
    plan: Plan,
    { dates, stackAt }: LayerPlan,
    {
      market,
      volShift,
      cells,
      steps,
    }: Pick<Course, "market" | "volShift" | "steps"> & { readonly cells: number },
  ) {
    const frame = { moving: plan.moving, carry: market, expiry: plan.contract.expiry };
    const nodes = plan.grid.nodes(Math.round(plan.cells * cells));
    this.course = { plan, frame, market, volShift, nodes, steps };
    this.stack = stackAt(Math.max(Math.round(Math.log2(cells)), 0));
    this.stepper = new Stepper(this.course, this.stack.depth);
    this.turns = turnsOf(plan, dates, this.stack);
  }

  /** `onLeg` sees the sheets as each leg starts. */
  run(onLeg?: (sheets: readonly Sheet[]) => void): Reading {
    this.turns.forEach((turn, leg) => {
      if (turn) this.cross(this.course.plan.legs[leg].start.time, turn);
      onLeg?.(this.sheets);
      this.stepper.run(this.sheets, leg);
    });
    return this.reading();
  }

  private weighting(time: number): Weighting | null {
    const { local } = this.stepper;
    const { market, volShift } = this.course;
    return local && weightingAt(market.vol, volShift, local.variancesAt, time);
  }

  /** A layer that comes through unchanged keeps its sheet. */
  private cross(time: number, turn: Turn): void {
    const { sheets } = this;
    const { nodes, frame } = this.course;
    const scale = spotScale(frame, time);
    const spots = scale === 1 ? nodes : nodes.map((node) => node * scale);
    const after = sheets.map((sheet) => sheet.toLayer(spots));
    const weighting = this.weighting(justBefore(time));
    const units = valueScale(frame, time);
    this.sheets = turn(after, spots).map((layer, i) =>
      layer.value === after[i]?.value && layer.wall === after[i].wall
        ? sheets[i]
        : new Sheet(layer, spots, units, weighting),
    );
  }

  /** From the nodes at which every layer is alive, where their sum is smooth. */
  private reading(): Reading {
    const { sheets } = this;
    const { plan, frame, nodes, market, volShift } = this.course;
    const values = floats(nodes.length);
    let [from, to] = [0, nodes.length - 1];
    sheets.forEach((sheet, layer) => {
      const weight = this.stack.weights[layer];
      for (let i = 0; i < nodes.length; i++) values[i] += weight * sheet.values[i];
      for (const { node, level, inward } of sheet.walls) {
        const end =
          Math.abs(level - nodes[node]) < ON_NODE * Math.abs(nodes[node + inward] - nodes[node])
            ? node
            : node + inward;
        if (inward > 0) from = Math.max(from, end);
        else to = Math.min(to, end);
      }
    });
    const alive = (all: Float64Array): Float64Array => all.subarray(from, to + 1);
    const surface = surfaceOf(market.vol);
    const { local } = this.stepper;
    return readOff({
      nodes: alive(nodes),
      values: alive(values),
      floor: null,
      wall: -1,
      payoff: plan.contract.payoff,
      spot: market.spot,
      spotScale: spotScale(frame, 0),
      valueScale: 1,
      variances: surface.variesInSpot && local ? alive(local.variancesAt(0)) : null,
      varianceAtSpot: surface.variesInSpot ? (surface.at(market.spot, 0) + volShift) ** 2 : 0,
      inverseVariance: this.weighting(0)?.inverseVariance,
    });
  }
}
