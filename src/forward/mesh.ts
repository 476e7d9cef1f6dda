/**
 * A stage's nodes at one level of refinement, with what depends on them alone: the three-point
 * second difference in x = eʸ (second order, and exact for a forward), and six-point interpolation in y.
 */
import { countBelow } from "../math/search";
import { floats } from "../math/slab";

export const STENCIL_POINTS = 6;

/** Puts a node between each two, on the cubic through their neighbours, so that the spacing stays smooth. */
function subdivide(nodes: Float64Array): Float64Array {
  const last = nodes.length - 1;
  const finer = floats(2 * last + 1);
  for (let i = 0; i < last; i++) {
    const width = nodes[i + 1] - nodes[i];
    const before = i > 0 ? nodes[i] - nodes[i - 1] : width;
    const after = i + 1 < last ? nodes[i + 2] - nodes[i + 1] : width;
    const share = 0.5 + Math.min(Math.max((before - after) / (16 * width), -0.2), 0.2);
    finer[2 * i] = nodes[i];
    finer[2 * i + 1] = nodes[i] + share * width;
  }
  finer[2 * last] = nodes[last];
  return finer;
}

export class Mesh {
  readonly offsets: Float64Array;
  readonly size: number;
  /** The index of y = 0. */
  readonly centre: number;
  /** x − 1 at each node. */
  readonly excess: Float64Array;
  readonly moneyness: Float64Array;
  /** ½x²·u'' ≈ below·(u₋ − u) + above·(u₊ − u). Both are 0 on the edges, which absorb. */
  readonly below: Float64Array;
  readonly above: Float64Array;
  /** The width of each inner node's hat, over its x. */
  readonly spans: Float64Array;
  /** The interpolation weights of the last call of `locate`. */
  readonly weights = floats(STENCIL_POINTS);
  /** The reciprocal Lagrange denominators of each stencil, filled when it is first used. */
  private readonly denominators: Float64Array;

  constructor(coarse: readonly number[], level: number) {
    let offsets = floats(coarse.length);
    offsets.set(coarse);
    for (let i = 0; i < level; i++) offsets = subdivide(offsets);
    const size = (this.size = offsets.length);
    this.offsets = offsets;
    this.centre = countBelow(offsets, 0);
    this.excess = floats(size);
    this.moneyness = floats(size);
    this.below = floats(size);
    this.above = floats(size);
    this.spans = floats(size);
    this.denominators = floats(size * STENCIL_POINTS);

    let down = 0;
    for (let i = 0; i < size; i++) {
      this.excess[i] = Math.expm1(offsets[i]);
      this.moneyness[i] = offsets[i] > -1 ? 1 + this.excess[i] : Math.exp(offsets[i]);
      if (i === size - 1) break;
      const up = Math.expm1(offsets[i + 1] - offsets[i]);
      if (i > 0) {
        this.spans[i] = down + up;
        this.below[i] = 1 / (down * (down + up));
        this.above[i] = 1 / (up * (down + up));
      }
      down = up / (1 + up);
    }
  }

  contains(offset: number): boolean {
    return offset >= this.offsets[0] && offset <= this.offsets[this.size - 1];
  }

  /** Sets `weights` for a point inside the mesh, and returns the node that the first of them belongs to. */
  locate(offset: number): number {
    const { offsets, weights, denominators } = this;
    const centred = countBelow(offsets, offset) - STENCIL_POINTS / 2;
    const first = Math.min(Math.max(centred, 0), this.size - STENCIL_POINTS);
    if (denominators[first * STENCIL_POINTS] === 0) this.fillDenominators(first);
    for (let j = 0, product = 1; j < STENCIL_POINTS; j++) {
      weights[j] = product * denominators[first * STENCIL_POINTS + j];
      product *= offset - offsets[first + j];
    }
    for (let j = STENCIL_POINTS - 1, product = 1; j >= 0; j--) {
      weights[j] *= product;
      product *= offset - offsets[first + j];
    }
    return first;
  }

  private fillDenominators(first: number): void {
    for (let j = 0; j < STENCIL_POINTS; j++) {
      let product = 1;
      for (let k = 0; k < STENCIL_POINTS; k++)
        if (k !== j) product *= this.offsets[first + j] - this.offsets[first + k];
      this.denominators[first * STENCIL_POINTS + j] = 1 / product;
    }
  }
}
