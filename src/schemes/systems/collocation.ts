/**
 * An implicit Runge–Kutta step with two coupled stages, for the steppers that are built on one. Y₀ is the known
 * level, and Y₁ and Y₂ are the solution at two later times in the step. A rule gives the two equations
 * Σⱼ Bᵢⱼ·Yⱼ = 0. The unknowns are interleaved, node by node, so that the coupled system is still banded.
 */
import { Band } from "../../math/band";
import {
  drainEdges,
  pinEdges,
  timeWithin,
  type EdgeSink,
  type Equation,
  type Matrices,
  type Obstacle,
  type Step,
  type Stepper,
} from "../equation";
import { LinearSystem } from "./linear-system";

/** A sum of multiples of matrices. */
export type Terms = readonly (readonly [number, Band])[];

export type EdgeWeights = readonly (readonly [fraction: number, weight: number])[];

export interface CollocationRule {
  /** Y₁ and Y₂ on an edge: weights on the edge's given values, at fractions of the step. */
  readonly onEdges: readonly [EdgeWeights, EdgeWeights];
  /** The fractions at which `block` needs M and A. */
  readonly samples: readonly number[];
  /** Bᵢⱼ, for stage i = 1, 2 and j = 0, 1, 2, in a step of length `size`. */
  block(i: number, j: number, matrices: readonly Matrices[], size: number): Terms;
  /** The weights of Y₀, Y₁ and Y₂ in the new level. */
  readonly weights: readonly [number, number, number];
}

function interleaved(obstacle: Obstacle | null): Obstacle | null {
  if (!obstacle) return null;
  const { floor, method } = obstacle;
  return { method, floor: Float64Array.from({ length: 2 * floor.length }, (_, i) => floor[i >> 1]) };
}

export class CollocationStepper implements Stepper {
  private readonly coupled: Band;
  private readonly system: LinearSystem;
  /** −Bᵢ₀, for each stage. */
  private readonly onKnown: readonly Band[];
  private readonly block: Band;
  private readonly right: Float64Array;
  private readonly stages: Float64Array;
  private readonly single: Float64Array;
  private revision = NaN;
  private size = NaN;

  constructor(
    private readonly equation: Equation,
    private readonly rule: CollocationRule,
  ) {
    const { size, reach, obstacle } = equation;
    this.coupled = new Band(2 * size, 2 * reach + 1);
    this.system = new LinearSystem(this.coupled, interleaved(obstacle));
    this.onKnown = [new Band(size, reach), new Band(size, reach)];
    this.block = new Band(size, reach);
    this.right = new Float64Array(2 * size);
    this.stages = new Float64Array(2 * size);
    this.single = new Float64Array(size);
  }

  advance(step: Step, [known]: readonly Float64Array[], next: Float64Array): void {
    const { equation, rule, right, stages, single } = this;
    this.prepare(step);
    rule.onEdges.forEach((onEdge, stage) => {
      this.onKnown[stage].multiply(known, single);
      for (const edge of equation.edges) {
        single[edge.node] = 0;
        for (const [fraction, weight] of onEdge)
          single[edge.node] += weight * edge.valueAt(timeWithin(step, fraction));
      }
      for (let i = 0; i < single.length; i++) right[2 * i + stage] = single[i];
    });
    this.system.solve(right, stages, stages);
    const [w0, w1, w2] = rule.weights;
    for (let i = 0; i < next.length; i++)
      next[i] = w0 * known[i] + w1 * stages[2 * i] + w2 * stages[2 * i + 1];
    pinEdges(equation, step.to, next);
  }

  transpose(step: Step, [known]: readonly Float64Array[], next: Float64Array, sink: EdgeSink): void {
    const { equation, rule, stages, single } = this;
    this.prepare(step);
    drainEdges(equation, step.to, next, sink);
    const [w0, w1, w2] = rule.weights;
    for (let i = 0; i < next.length; i++) {
      known[i] += w0 * next[i];
      stages[2 * i] = w1 * next[i];
      stages[2 * i + 1] = w2 * next[i];
    }
    this.system.solveTransposed(stages);
    rule.onEdges.forEach((onEdge, stage) => {
      for (let i = 0; i < single.length; i++) single[i] = stages[2 * i + stage];
      for (const edge of equation.edges) {
        for (const [fraction, weight] of onEdge)
          sink(edge, timeWithin(step, fraction), weight * single[edge.node]);
        single[edge.node] = 0;
      }
      this.onKnown[stage].addTransposedProduct(1, single, known);
    });
  }

  private prepare(step: Step): void {
    const { equation, rule, block } = this;
    const matrices = rule.samples.map((fraction) => equation.matricesAt(timeWithin(step, fraction)));
    if (matrices[0].revision === this.revision && step.size === this.size) return;
    this.revision = matrices[0].revision;
    this.size = step.size;
    const sum = (target: Band, sign: number, i: number, j: number): Band => {
      target.clear();
      for (const [factor, matrix] of rule.block(i, j, matrices, step.size)) target.add(sign * factor, matrix);
      return target;
    };
    for (const stage of [0, 1]) {
      sum(this.onKnown[stage], -1, stage + 1, 0);
      for (const other of [0, 1]) this.place(sum(block, 1, stage + 1, other + 1), stage, other);
      for (const { node } of equation.edges) this.coupled.pinRow(2 * node + stage);
    }
    this.system.matrixChanged();
  }

  private place(block: Band, stage: number, other: number): void {
    for (let offset = -block.reach; offset <= block.reach; offset++) {
      const source = block.diagonal(offset);
      const target = this.coupled.diagonal(2 * offset + other - stage);
      for (let i = 0; i < source.length; i++) target[2 * i + stage] = source[i];
    }
  }
}

/**
 * The rule that asks the parabola through Y₀, Y₁ and Y₂ to meet M·u' = A·u at both stages, whose times are `fractions`.
 * Row i of `slopes` holds the weights of the three in k·u' at stage i.
 */
export function parabolaRule(
  fractions: readonly [number, number],
  slopes: readonly (readonly number[])[],
  weights: CollocationRule["weights"],
): CollocationRule {
  return {
    onEdges: [[[fractions[0], 1]], [[fractions[1], 1]]],
    samples: fractions,
    weights,
    block: (i, j, matrices, size) => [
      [slopes[i - 1][j], matrices[i - 1].mass],
      [i === j ? -size : 0, matrices[i - 1].stiffness],
    ],
  };
}
