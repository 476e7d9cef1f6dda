/** Keeps what is needed to take a march again in the other direction. The march must be in the fixed frame. */
import { floats } from "../../math/slab";
import type { Crossing, Exercised } from "../marching/events";
import type { Observer } from "../marching/march";
import type { Slot } from "../marching/slot";
import { GAIN, KEEP } from "../../math/tr-bdf2";
import type { Plan } from "../planning/plan";

/** One solve of (speed + rate − L)·W = speed·V. */
export interface TapedStage {
  readonly speed: number;
  /** ½S²·W″ at each node, or NaN where W does not depend on σ: on the ends, on a wall, and where the holder exercises. */
  readonly curvature: Float64Array;
  /** The node next to an exercise boundary, or 0, and what puts the boundary in its place when added to its diagonal. */
  readonly firstFree: number;
  readonly firstFreeLoss: number;
}

export interface TapedLeg {
  readonly rate: number;
  /** The weights of the neighbours in L. */
  readonly down: Float64Array;
  readonly up: Float64Array;
  /** Two for each step, in the march's order. */
  readonly stages: TapedStage[];
}

/** A value within this share of the floor is on it. */
const ROUNDING = 1e-12;
/** In cells. A boundary that is nearer than this to a node is as good as on it. */
const NEAREST = 1e-3;

export class Tape implements Observer {
  readonly legs: TapedLeg[] = [];
  /** By leg, where its stop has an exercise decision. */
  readonly decisions = new Map<number, Exercised>();
  private readonly before: Float64Array;
  private readonly values: Float64Array;
  private readonly floor: Float64Array;
  /** The neighbours' weights in ½S²·W″. */
  private readonly below: Float64Array;
  private readonly above: Float64Array;

  constructor(
    readonly plan: Plan,
    readonly nodes: Float64Array,
  ) {
    [this.before, this.values, this.floor, this.below, this.above] = [0, 1, 2, 3, 4].map(() =>
      floats(nodes.length),
    );
    for (let i = 1; i < nodes.length - 1; i++) {
      const scale = (nodes[i] * nodes[i]) / (nodes[i + 1] - nodes[i - 1]);
      this.below[i] = scale / (nodes[i] - nodes[i - 1]);
      this.above[i] = scale / (nodes[i + 1] - nodes[i]);
    }
  }

  onStop(leg: number, { decision }: Crossing): void {
    if (decision) this.decisions.set(leg, decision);
  }

  onStage(slot: Slot, leg: number, taken: 0 | 1 | 2): void {
    const { lanes, lane } = slot;
    const { before, values } = this;
    if (taken === 0) {
      slot.read(lanes.values, before, 1);
      this.legs[leg] ??= {
        rate: lanes.rate[lane],
        down: slot.read(slot.down, floats(before.length), 1),
        up: slot.read(slot.up, floats(before.length), 1),
        stages: [],
      };
      return;
    }
    slot.read(lanes.values, values, 1);
    // The first stage leaves its solution blended into the second's right side.
    if (taken === 1)
      for (let i = 0; i < values.length; i++) values[i] = (values[i] - KEEP * before[i]) / GAIN;
    values[0] = lanes.offset[slot.origin];
    values[values.length - 1] = lanes.offset[slot.top];
    if (this.plan.exercise !== "never") slot.read(lanes.floor, this.floor, 1);
    this.legs[leg].stages.push(this.stage(this.legs[leg], lanes.speed[lane]));
  }

  private stage({ down, up }: TapedLeg, speed: number): TapedStage {
    const { values, floor, below, above } = this;
    const { exercise } = this.plan;
    const last = values.length - 1;
    const curvature = floats(values.length);
    curvature[0] = curvature[last] = NaN;
    for (let i = 1; i < last; i++) {
      const isWall = down[i] === 0 && up[i] === 0;
      curvature[i] = isWall
        ? NaN
        : below[i] * (values[i - 1] - values[i]) + above[i] * (values[i + 1] - values[i]);
    }
    const plain = { speed, curvature, firstFree: 0, firstFreeLoss: 0 };
    if (exercise === "never") return plain;

    for (let i = 1; i < last; i++)
      if (values[i] - floor[i] <= ROUNDING * Math.abs(values[i])) curvature[i] = NaN;
    if (exercise === "anywhere") return plain;

    const { side } = exercise;
    const deepest = side < 0 ? 1 : last - 1;
    let node = deepest;
    while (node > 0 && node < last && Number.isNaN(curvature[node])) node -= side;
    const inner = node - side;
    if (node === deepest || !(inner > 0 && inner < last) || Number.isNaN(curvature[inner])) return plain;
    // The time value is a parabola that touches zero on the boundary, and its derivative by σ a line through zero.
    const [near, far] = [Math.sqrt(values[node] - floor[node]), Math.sqrt(values[inner] - floor[inner])];
    const distance = far > 2 * near ? Math.max(near / (far - near), NEAREST) : 1;
    curvature[node] = curvature[inner];
    return {
      speed,
      curvature,
      firstFree: node,
      firstFreeLoss: (side < 0 ? down : up)[node] * (1 / distance - 1),
    };
  }
}
