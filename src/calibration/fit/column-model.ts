/**
 * The implied vols of one column's quotes as a function of θ = ln σ at its knots, with the earlier columns
 * fixed. Prices are extrapolated from two levels of a frozen grid, and derivatives come from the coarser.
 */
import { blackVega } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import type { Carry, Market } from "../../market/market";
import { floats } from "../../math/slab";
import { Stepper } from "../../forward/march";
import { Mesh } from "../../forward/mesh";
import { levelAt, planStages, type Resolution, type Stage } from "../../forward/plan";
import { carryOver, readLocated, smileToday, wingAt, zeroDerivative, type Smile } from "../../forward/smile";
import { TangentStepper } from "./tangents";
import type { ColumnTargets } from "./targets";

/** Where the earlier columns leave off: their last stage, and its smile on each level. */
export interface Fitted {
  readonly stage: Stage;
  readonly smiles: readonly Smile[];
}

export interface Evaluation {
  readonly vols: Float64Array;
  /** ∂vol/∂ln(price) for each quote. */
  readonly leverage: Float64Array;
  readonly end: Fitted;
}

/** Calls on each quote when the march reaches its expiry. */
type Visitor = (index: number, offset: number, smile: Smile, tangents: readonly Smile[]) => void;

const LEVELS = [0, 1];
/** Prices are held this far inside their bounds, as a share of them, so that each has a vol. */
const LEAST_PRICE = 1e-60;
const LEAST_HEADROOM = 1e-12;

function resolutionFor({ targets }: ColumnTargets): Resolution {
  const farthest = targets.reduce((most, { distance }) => Math.max(most, distance), 0);
  const widest = targets.reduce((most, { offset }) => Math.max(most, Math.abs(offset)), 0);
  const steps = Math.max(6, 0.7 * farthest ** 2);
  return { spacing: 0.12, core: Math.max(2, 0.7 * farthest), reach: 7, limit: widest + 20, steps };
}

export class ColumnModel {
  private readonly stages: readonly Stage[];
  /** By level, then by stage. */
  private readonly meshes: readonly Mesh[][];
  private readonly starts: readonly Smile[];

  /** The grid is laid out for the vols `logVols`, and serves any that are not far from them. */
  constructor(
    private readonly carry: Carry,
    private readonly column: ColumnTargets,
    private readonly knots: readonly number[],
    before: Fitted | null,
    logVols: Float64Array,
  ) {
    const expiries = [...new Set(column.targets.map(({ expiry }) => expiry))];
    this.stages = planStages(this.marketOf(logVols), expiries, resolutionFor(column), before?.stage);
    this.meshes = LEVELS.map((level) => this.stages.map(({ offsets }) => new Mesh(offsets, level)));
    this.starts = this.meshes.map(([mesh], level) =>
      before ? carryOver(before.smiles[level], this.stages[0].jump, mesh) : smileToday(mesh),
    );
  }

  private marketOf(logVols: Float64Array): Market {
    const columns = [{ levels: this.knots, vols: this.knots.map((_, j) => Math.exp(logVols[j])) }];
    return { ...this.carry, vol: { kind: "table", times: [this.column.time], columns } };
  }

  private march(market: Market, level: number, withTangents: boolean, visit: Visitor): Smile {
    const { targets } = this.column;
    const start = this.starts[level];
    let smile: Smile = { ...start, values: floats(start.mesh.size) };
    smile.values.set(start.values);
    let tangents = withTangents ? this.knots.map(() => zeroDerivative(start.mesh)) : [];
    let next = 0;
    this.stages.forEach((stage, index) => {
      const mesh = this.meshes[level][index];
      if (index > 0)
        [smile, ...tangents] = [smile, ...tangents].map((old) => carryOver(old, stage.jump, mesh));
      const stepper = new Stepper(market, stage, mesh);
      const tangentStepper = withTangents ? new TangentStepper(stepper, this.knots.map(Math.log)) : null;
      const step = (changed: boolean): void =>
        tangentStepper ? tangentStepper.advance(smile, tangents, changed) : stepper.advance(smile);
      stepper.march(level, step, (time) => {
        const unit = levelAt(market, stage, time);
        for (const { expiry } = targets[next]; targets[next]?.expiry === expiry; next++)
          visit(next, Math.log(targets[next].strike / unit), smile, tangents);
      });
    });
    return smile;
  }

  evaluate(logVols: Float64Array): Evaluation {
    const { targets } = this.column;
    const market = this.marketOf(logVols);
    const prices = floats(targets.length);
    const shortfalls = floats(targets.length);
    const vols = floats(targets.length);
    const leverage = floats(targets.length);
    const coarse = this.march(market, 0, false, (i, offset, smile) => {
      prices[i] = wingAt(smile, offset);
      shortfalls[i] = smile.shortfall;
    });
    const fine = this.march(market, 1, false, (i, offset, smile) => {
      const [strike, root] = [Math.exp(offset), Math.sqrt(targets[i].expiry)];
      const mean = 1 - smile.shortfall - (smile.shortfall - shortfalls[i]) / 3;
      const ceiling = offset < 0 ? strike : mean;
      const wing = Math.max(wingAt(smile, offset), LEAST_PRICE * ceiling);
      const extrapolated = prices[i] > 0 ? wing * Math.cbrt(wing / prices[i]) : wing;
      const price = Math.min(extrapolated, (1 - LEAST_HEADROOM) * ceiling);
      const deviation = impliedDeviation(offset < 0 ? "put" : "call", mean, strike, price);
      vols[i] = deviation / root;
      leverage[i] = deviation > 0 ? price / (blackVega(mean, strike, deviation) * root) : 0;
    });
    return { vols, leverage, end: { stage: this.stages[this.stages.length - 1], smiles: [coarse, fine] } };
  }

  /** ∂vol/∂θ, by quote and then by knot, where `evaluate` gave `at`. */
  jacobian(logVols: Float64Array, at: Evaluation): Float64Array {
    const width = this.knots.length;
    const jacobian = floats(this.column.targets.length * width);
    this.march(this.marketOf(logVols), 0, true, (i, offset, smile, tangents) => {
      if (!smile.mesh.contains(offset)) return;
      const first = smile.mesh.locate(offset);
      const price = readLocated(smile, first, offset < 0);
      if (!(price > LEAST_PRICE)) return;
      for (let j = 0; j < width; j++)
        jacobian[i * width + j] = (at.leverage[i] * readLocated(tangents[j], first, offset < 0)) / price;
    });
    return jacobian;
  }
}
