/** One layer's values on the grid, between two dates. */
import { linearAt } from "../../contracts/contract";
import type { Layer } from "../../contracts/layers/layered";
import { knockedOut, SMOOTH, type KnockOut, type Piecewise } from "../../contracts/piecewise";
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { FarEdge } from "../marching/edge";
import { throughNodes } from "../marching/events";
import { sample, type Weighting } from "../marching/sampling";

/** A node within this share of a cell from a wall counts as beyond it, so that no cell is a sliver. */
const SLIVER = 0.05;

/** A wall takes the place of the first node on or beyond it. */
export interface WallNode {
  readonly node: number;
  readonly level: number;
  /** Which way the live nodes lie. */
  readonly inward: 1 | -1;
  readonly paid: number;
}

const NO_WALLS: readonly WallNode[] = [];

function wallNodes(wall: KnockOut, spots: Float64Array): WallNode[] {
  return ([1, -1] as const).flatMap((inward) => {
    const level = inward > 0 ? wall.lower : wall.upper;
    if (!(level > spots[0] && level < spots[spots.length - 1])) return [];
    const above = countBelow(spots, level);
    const [outer, inner] = inward > 0 ? [above - 1, above] : [above, above - 1];
    const node = (spots[inner] - level) / (spots[inner] - spots[outer]) < SLIVER ? inner : outer;
    return [{ node, level, inward, paid: linearAt(wall.paid, level) }];
  });
}

/** A sheet as a function of the spot. Most dates only ask for its nodes. */
class OnGrid implements Piecewise {
  readonly breaks = SMOOTH;
  private between: Piecewise | null = null;

  constructor(
    private readonly sheet: Sheet,
    private readonly spots: Float64Array,
  ) {}

  at(spot: number): number {
    return (this.between ??= this.interpolant()).at(spot);
  }

  fill(spots: Float64Array, values: Float64Array): void {
    if (spots === this.spots) values.set(this.sheet.values);
    else for (let i = 0; i < spots.length; i++) values[i] = this.at(spots[i]);
  }

  /** Never across a wall. */
  private interpolant(): Piecewise {
    const { values, walls, first, last } = this.sheet;
    if (walls.length === 0 || first >= last) return throughNodes(this.spots, values, -1);
    const alive = this.sheet.withWalls(this.spots).subarray(first, last + 1);
    return throughNodes(alive, values.subarray(first, last + 1), -1);
  }
}

export class Sheet {
  readonly values: Float64Array;
  readonly low = new FarEdge();
  readonly high = new FarEdge();
  readonly wall: KnockOut | null;
  /** The sides of the wall that are within the grid. */
  readonly walls = NO_WALLS;
  /** The nodes at the two ends of the part that is alive. None is, if `first` is not below `last`. */
  readonly first: number = 0;
  readonly last: number;

  /** `scale` is the frame's, of a value. */
  constructor({ value, wall }: Layer, spots: Float64Array, scale: number, weighting: Weighting | null) {
    const top = spots.length - 1;
    const values = (this.values = floats(spots.length));
    this.wall = wall;
    this.last = top;
    if (wall) {
      this.walls = wallNodes(wall, spots);
      const nodeOn = (side: number): number | undefined =>
        this.walls.find(({ inward }) => inward === side)?.node;
      this.first = nodeOn(1) ?? (wall.lower >= spots[top] ? top : 0);
      this.last = nodeOn(-1) ?? (wall.upper <= spots[0] ? 0 : top);
      this.sampleInside(value, wall, spots, weighting);
    } else sample(value, spots, values, undefined, weighting);

    const outer = (spot: number): number =>
      spot === spots[0] ? 0 : spot === spots[1] ? 1 : spot < spots[top] ? top - 1 : top;
    const ends = { at: (spot: number) => values[outer(spot)], breaks: SMOOTH };
    this.low.restart(ends, spots[0], spots[1], scale);
    this.high.restart(ends, spots[top], spots[top - 1], scale);
  }

  /** `spots` are those of the nodes at the time that the march has reached. */
  toLayer(spots: Float64Array): Layer {
    const { wall } = this;
    const alive = new OnGrid(this, spots);
    return { value: wall ? knockedOut(alive, wall) : alive, wall };
  }

  /** In the fixed frame. */
  copy(nodes: Float64Array): Sheet {
    return new Sheet(this.toLayer(nodes), nodes, 1, null);
  }

  /** The spots, with each wall's level in the place of its node. */
  withWalls(spots: Float64Array): Float64Array {
    if (this.walls.length === 0) return spots;
    const own = spots.slice();
    for (const { node, level } of this.walls) own[node] = level;
    return own;
  }

  /** A wall is an end of the layer's own grid, so a jump there is not corrected as a break is. */
  private sampleInside(
    value: Piecewise,
    wall: KnockOut,
    spots: Float64Array,
    weighting: Weighting | null,
  ): void {
    const { values, first, last } = this;
    const breaks = value.breaks.filter((level) => level > wall.lower && level < wall.upper);
    sample({ at: (spot) => value.at(spot), breaks }, spots, values, undefined, weighting);
    for (let i = 0; i < spots.length; i++) {
      if (i < first || i > last || first >= last) values[i] = linearAt(wall.paid, spots[i]);
    }
    for (const { node, paid } of this.walls) values[node] = paid;
  }
}
