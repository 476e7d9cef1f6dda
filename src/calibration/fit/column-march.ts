/**
 * The forward solve across one column, on one level of its grid. A march that is `taped` remembers its last run,
 * and can then give that run's derivatives: by every knot at once, or of one sum by the smile that it started from.
 */
import { Mesh, STENCIL_POINTS } from "../../forward/mesh";
import { levelAt, offsetBefore, type Jump, type Stage } from "../../forward/plan";
import { carryOver, smileToday, wingAt, type Smile } from "../../forward/smile";
import type { Carry } from "../../market/market";
import { floats } from "../../math/slab";
import { StepMatrix } from "./step";
import type { Aim } from "./targets";

interface Step {
  readonly matrix: StepMatrix;
  /** Whether the matrix differs from the step's before. */
  readonly isNew: boolean;
  readonly origin: number;
  readonly length: number;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

/** Steps on one mesh, and the aims from `from` up to `to` that expire at their end. */
interface Leg {
  readonly mesh: Mesh;
  /** How the smile gets onto the mesh, where the leg before had another. */
  readonly jump: Jump | null;
  readonly steps: readonly Step[];
  readonly from: number;
  readonly to: number;
}

/**
 * The derivative of a call at an offset is a sum over the nodes from the one returned, with the mesh's `weights`.
 * Beyond the mesh it is that of the edge. A put's differs by a constant, and vanishes at the lowest node.
 */
function locateCall(mesh: Mesh, offset: number): number {
  return mesh.locate(Math.min(Math.max(offset, mesh.offsets[0]), mesh.offsets[mesh.size - 1]));
}

/** Reads the derivatives by every knot, times `scale`, from a block by node and then knot. */
function readTangents(
  block: Float64Array,
  mesh: Mesh,
  offset: number,
  isPut: boolean,
  scale: number,
  into: Float64Array,
  row: number,
): void {
  const width = (block.length / mesh.size) | 0;
  const first = locateCall(mesh, offset) * width;
  const { weights } = mesh;
  for (let j = 0; j < width; j++) {
    let sum = isPut ? -block[j] : 0;
    for (let k = 0, at = first + j; k < STENCIL_POINTS; k++, at += width) sum += weights[k] * block[at];
    into[row * width + j] = scale * sum;
  }
}

/** The transpose of that reading, for one derivative. */
function spread(adjoint: Float64Array, mesh: Mesh, offset: number, isPut: boolean, value: number): void {
  const first = locateCall(mesh, offset);
  for (let k = 0; k < STENCIL_POINTS; k++) adjoint[first + k] += mesh.weights[k] * value;
  if (isPut) adjoint[0] -= value;
}

export class ColumnMarch {
  /** ln(K/F) of each aim. */
  readonly offsets: Float64Array;
  /** From the last run: each aim's price out of the money in units of F, and the smile's shortfall there. */
  readonly prices: Float64Array;
  readonly shortfalls: Float64Array;
  private readonly legs: Leg[] = [];
  private readonly start: Smile;
  private readonly blocks = new Map<Mesh, [Float64Array, Float64Array]>();

  constructor(
    carry: Carry,
    stages: readonly Stage[],
    aims: readonly Aim[],
    private readonly logKnots: Float64Array,
    level: number,
    private readonly before: Smile | null,
    taped: boolean,
  ) {
    this.offsets = floats(aims.length);
    this.prices = floats(aims.length);
    this.shortfalls = floats(aims.length);
    let next = 0;
    for (const stage of stages) {
      const mesh = new Mesh(stage.offsets, level);
      let step: Step | undefined;
      stage.legs.forEach(({ end, steps: coarse, isExpiry }, index) => {
        const start = stage.legs[index - 1]?.end ?? stage.start;
        const length = (end - start) / (coarse << level);
        const steps = Array.from({ length: coarse << level }, (_, i): Step => {
          const origin = Math.log(levelAt(carry, stage, start + (i + 0.5) * length));
          const isNew = origin !== step?.origin || length !== step.length;
          const matrix = step && !(taped && isNew) ? step.matrix : new StepMatrix(mesh, logKnots, taped);
          const [first, second] =
            step && !taped ? [step.first, step.second] : [floats(mesh.size), floats(mesh.size)];
          return (step = { matrix, isNew, origin, length, first, second });
        });
        const [from, unit] = [next, levelAt(carry, stage, end)];
        for (; isExpiry && aims[next]?.expiry === aims[from]?.expiry && next < aims.length; next++)
          this.offsets[next] = Math.log(aims[next].strike / unit);
        this.legs.push({ mesh, jump: index === 0 ? stage.jump : null, steps, from, to: next });
      });
    }
    const { mesh } = this.legs[0];
    this.start = before ? carryOver(before, stages[0].jump, mesh) : smileToday(mesh);
  }

  /** Returns the smile at the column's end. */
  run(logVols: Float64Array): Smile {
    let smile: Smile = { ...this.start, values: floats(this.start.mesh.size) };
    smile.values.set(this.start.values);
    for (const { mesh, jump, steps, from, to } of this.legs) {
      if (jump && mesh !== smile.mesh) smile = carryOver(smile, jump, mesh);
      for (const { matrix, isNew, origin, length, first, second } of steps) {
        if (isNew) matrix.factor(logVols, origin, length);
        matrix.advance(smile, first, second);
      }
      for (let i = from; i < to; i++) this.prices[i] = wingAt(smile, this.offsets[i]);
      this.shortfalls.fill(smile.shortfall, from, to);
    }
    return smile;
  }

  private emptyBlocks(mesh: Mesh): [Float64Array, Float64Array] {
    const size = mesh.size * this.logKnots.length;
    const blocks = this.blocks.get(mesh) ?? [floats(size), floats(size)];
    this.blocks.set(mesh, blocks);
    blocks[0].fill(0);
    return blocks;
  }

  /**
   * Writes the derivatives of each price by the knots, times its `scales`, into a row of `jacobian`.
   * Returns those of the last smile, by node and then knot.
   */
  tangents(scales: Float64Array, jacobian: Float64Array): Float64Array {
    const { offsets } = this;
    let old = this.start.mesh;
    let [block, spare] = this.emptyBlocks(old);
    for (const { mesh, jump, steps, from, to } of this.legs) {
      if (jump && mesh !== old) {
        const source = block;
        [block, spare] = this.emptyBlocks(mesh);
        for (let i = 0; i < mesh.size; i++)
          readTangents(source, old, offsetBefore(jump, mesh.offsets[i]), false, jump.scale, block, i);
        old = mesh;
      }
      for (const { matrix, first, second } of steps) matrix.advanceTangents(block, first, second, spare);
      for (let i = from; i < to; i++)
        readTangents(block, mesh, offsets[i], offsets[i] < 0, scales[i], jacobian, i);
    }
    return block;
  }

  /** A sum's derivatives by the smile before the column, from those by the prices and by the last smile. */
  pullBack(byPrice: Float64Array, byEnd: Float64Array): Float64Array {
    const { offsets } = this;
    let adjoint = byEnd.slice();
    for (let index = this.legs.length - 1; index >= 0; index--) {
      const { mesh, jump, steps, from, to } = this.legs[index];
      for (let i = from; i < to; i++) spread(adjoint, mesh, offsets[i], offsets[i] < 0, byPrice[i]);
      for (let i = steps.length - 1; i >= 0; i--) steps[i].matrix.retreat(adjoint);
      const old = (this.legs[index - 1] ?? this.before)?.mesh;
      if (!jump || !old) continue;
      const later = adjoint;
      adjoint = new Float64Array(old.size);
      for (let i = 0; i < mesh.size; i++)
        spread(adjoint, old, offsetBefore(jump, mesh.offsets[i]), false, jump.scale * later[i]);
    }
    return adjoint;
  }
}
