/**
 * The σ² that a column gives each node of a mesh, and its derivatives by θ = ln σ at the knots.
 *
 * As in the solvers, a node's 1/σ² is the average of 1/σ² under its hat. Nodes and knots cut the line into
 * pieces, on each of which 1/σ² is an exponential, and Simpson's rule integrates those.
 */
import { floats } from "../../math/slab";

/** For each piece: its left node and left knot, and four integrals, for either node with either knot. */
const FIELDS = 6;

export class NodeVols {
  readonly variances: Float64Array;
  /** The integral of 1/σ² under each hat. */
  private readonly totals: Float64Array;
  private readonly pieces: Float64Array | null;
  private filled = 0;

  /** `offsets` are the nodes and `knots` at least two levels, both as logarithms and ascending. */
  constructor(
    private readonly offsets: Float64Array,
    private readonly knots: Float64Array,
    withDerivatives: boolean,
  ) {
    this.variances = floats(offsets.length);
    this.totals = floats(offsets.length);
    this.pieces = withDerivatives ? floats(FIELDS * (offsets.length + knots.length)) : null;
  }

  /** The nodes lie at `origin` plus their offsets. */
  average(logVols: Float64Array, origin: number): void {
    const { offsets, knots, totals, variances, pieces } = this;
    const lastKnot = knots.length - 1;
    const lastNode = offsets.length - 1;
    let knot = 0;
    while (knot <= lastKnot && knots[knot] - origin <= offsets[0]) knot++;
    // The stretch up to `knot` ends at `limit`. On it the upper knot of `below` has a share of θ that is linear.
    let below = 0;
    let limit = -Infinity;
    let base = 0;
    let perGap = 0;
    let flatShare = 0;
    let filled = 0;
    let start = NaN;
    knot--;
    totals[0] = 0;
    for (let node = 0; node < lastNode; node++) {
      const left = offsets[node];
      const right = offsets[node + 1];
      const perWidth = 1 / (right - left);
      let own = totals[node];
      let next = 0;
      for (let from = left; from < right;) {
        if (from >= limit) {
          knot++;
          below = Math.min(Math.max(knot - 1, 0), lastKnot - 1);
          limit = knot > lastKnot ? Infinity : knots[knot] - origin;
          base = knots[below] - origin;
          perGap = knot === 0 || knot > lastKnot ? 0 : 1 / (knots[knot] - knots[below]);
          flatShare = knot > lastKnot ? 1 : 0;
        }
        const to = limit < right ? limit : right;
        const rise = logVols[below + 1] - logVols[below];
        const shareFrom = flatShare + (from - base) * perGap;
        const shareTo = flatShare + (to - base) * perGap;
        // These are 1/σ, whose product is 1/σ² in the middle.
        if (filled === 0) start = Math.exp(-logVols[below] - shareFrom * rise);
        const end = perGap === 0 ? start : Math.exp(-logVols[below] - shareTo * rise);

        const sixth = (to - from) * (1 / 6);
        const first = sixth * start * start;
        const middle = 4 * sixth * start * end;
        const last = sixth * end * end;
        const hatFrom = (from - left) * perWidth;
        const hatTo = (to - left) * perWidth;
        const hatMiddle = 0.5 * (hatFrom + hatTo);
        const toRight = first * hatFrom + middle * hatMiddle + last * hatTo;
        const toLeft = first + middle + last - toRight;
        own += toLeft;
        next += toRight;
        if (pieces !== null) {
          const byMiddle = middle * 0.5 * (shareFrom + shareTo);
          const toAbove = first * shareFrom + byMiddle + last * shareTo;
          const toBoth = first * shareFrom * hatFrom + byMiddle * hatMiddle + last * shareTo * hatTo;
          pieces[filled] = node;
          pieces[filled + 1] = below;
          pieces[filled + 2] = toLeft - toAbove + toBoth;
          pieces[filled + 3] = toAbove - toBoth;
          pieces[filled + 4] = toRight - toBoth;
          pieces[filled + 5] = toBoth;
        }
        filled += FIELDS;
        from = to;
        start = end;
      }
      totals[node] = own;
      totals[node + 1] = next;
      variances[node] = (right - offsets[node > 0 ? node - 1 : 0]) / (2 * own);
    }
    this.filled = filled;
  }

  /** Adds change·∂ln σ²/∂θ to `block`, which is by node and then knot. */
  addLoads(change: Float64Array, block: Float64Array): void {
    const { totals, filled } = this;
    const pieces = this.pieces as Float64Array;
    const width = this.knots.length;
    for (let at = 0; at < filled; at += FIELDS) {
      const node = pieces[at] | 0;
      const cell = node * width + (pieces[at + 1] | 0);
      const left = (2 * change[node]) / totals[node];
      const right = (2 * change[node + 1]) / totals[node + 1];
      block[cell] += left * pieces[at + 2];
      block[cell + 1] += left * pieces[at + 3];
      block[cell + width] += right * pieces[at + 4];
      block[cell + width + 1] += right * pieces[at + 5];
    }
  }
}
