/**
 * The implied vols of one column's quotes as a function of its unknowns, with the earlier columns fixed.
 * Prices are extrapolated from two levels of a frozen grid, and derivatives come from the coarser.
 */
import { blackPrice, blackVega } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import { planStages, stageEnd, type Stage } from "../../forward/plan";
import type { Smile } from "../../forward/smile";
import type { Carry } from "../../market/market";
import { floats } from "../../math/slab";
import { logVolOf, logVolSlope } from "./bounds";
import { ColumnMarch } from "./column-march";
import type { Frame } from "./request";
import type { Aim } from "./targets";

/** Where the earlier columns leave off: their last stage, and its smile on each level. */
export interface Fitted {
  readonly stage: Stage;
  readonly smiles: readonly Smile[];
}

export interface Evaluation {
  readonly vols: Float64Array;
  readonly end: Fitted;
}

/** By unknown, within each aim and within each node of the last smile. */
export interface Derivatives {
  readonly ofVols: Float64Array;
  readonly ofEnd: Float64Array;
}

const SPREAD = { spacing: 0.12, core: 2.8, reach: 7 };
/** Each price has this share of its aim's mixed in. One that is far too low, and all grid error, then has no say. */
const ADMIXTURE = 1e-4;
/** Prices are held this far inside their bounds, as a share of them, so that each has a vol. */
const LEAST_PRICE = 1e-60;
const LEAST_HEADROOM = 1e-12;

export function endOf(before: Fitted | null): number {
  return before ? stageEnd(before.stage) : 0;
}

/** The steps are shared out by time alone, so that no vol changes their number. */
function stagesOf(
  carry: Carry,
  aims: readonly Aim[],
  time: number,
  frame: Frame,
  before: Fitted | null,
): Stage[] {
  const expiries = [...new Set([...aims.map(({ expiry }) => expiry), time])];
  const widest = aims.reduce(
    (most, { strike }) => Math.max(most, Math.abs(Math.log(strike / carry.spot))),
    0,
  );
  const vol = { kind: "table", times: [time], columns: [frame.layout] } as const;
  const stages = planStages(
    { ...carry, vol },
    expiries,
    { ...SPREAD, limit: widest + 20, steps: 1 },
    before?.stage,
  );
  const perYear = frame.steps / (time - endOf(before));
  return stages.map((stage) => ({
    ...stage,
    legs: stage.legs.map((leg, i) => {
      const length = leg.end - (stage.legs[i - 1]?.end ?? stage.start);
      return { ...leg, steps: Math.ceil((1 - 1e-6) * perYear * length) };
    }),
  }));
}

export class ColumnModel {
  private readonly lastStage: Stage;
  private readonly coarse: ColumnMarch;
  private readonly fine: ColumnMarch;
  private readonly admixtures: Float64Array;
  /** ∂vol/∂price on the coarser level, at the last evaluation. */
  private readonly leverage: Float64Array;
  private readonly jacobian: Float64Array;
  private unknowns: Float64Array = floats(0);

  /** `aims` are by expiry, and the column runs to `time`. */
  constructor(
    carry: Carry,
    private readonly aims: readonly Aim[],
    time: number,
    private readonly frame: Frame,
    before: Fitted | null,
  ) {
    const stages = stagesOf(carry, aims, time, frame, before);
    const logKnots = floats(frame.knots.length);
    frame.knots.forEach((level, j) => (logKnots[j] = Math.log(level)));
    [this.coarse, this.fine] = [0, 1].map(
      (level) =>
        new ColumnMarch(carry, stages, aims, logKnots, level, before?.smiles[level] ?? null, level === 0),
    );
    this.lastStage = stages[stages.length - 1];
    this.leverage = floats(aims.length);
    this.jacobian = floats(aims.length * logKnots.length);
    this.admixtures = floats(aims.length);
    aims.forEach(({ expiry, vol }, i) => {
      const offset = this.coarse.offsets[i];
      const price = blackPrice(offset < 0 ? "put" : "call", 1, Math.exp(offset), vol * Math.sqrt(expiry));
      this.admixtures[i] = ADMIXTURE * price + LEAST_PRICE;
    });
  }

  evaluate(unknowns: Float64Array): Evaluation {
    const { aims, coarse, fine, admixtures, leverage } = this;
    const logVols = floats(unknowns.length);
    unknowns.forEach((unknown, j) => (logVols[j] = logVolOf(unknown, this.frame.bounds)));
    this.unknowns = unknowns;
    const end = { stage: this.lastStage, smiles: [coarse.run(logVols), fine.run(logVols)] };
    const vols = floats(aims.length);
    for (let i = 0; i < aims.length; i++) {
      const offset = fine.offsets[i];
      const strike = Math.exp(offset);
      const root = Math.sqrt(aims[i].expiry);
      const mean = 1 - fine.shortfalls[i] - (fine.shortfalls[i] - coarse.shortfalls[i]) / 3;
      const rough = Math.max(coarse.prices[i], 0) + admixtures[i];
      const better = Math.max(fine.prices[i], 0) + admixtures[i];
      const ceiling = (1 - LEAST_HEADROOM) * (offset < 0 ? strike : mean);
      const price = Math.min((better * Math.cbrt(better / rough)) / (1 + ADMIXTURE), ceiling);
      const deviation = impliedDeviation(offset < 0 ? "put" : "call", mean, strike, price);
      vols[i] = deviation / root;
      leverage[i] = deviation > 0 ? price / (rough * blackVega(mean, strike, deviation) * root) : 0;
    }
    return { vols, end };
  }

  /** At the last evaluation. The next call reuses the arrays. */
  differentiate(): Derivatives {
    const { unknowns, jacobian } = this;
    const ofEnd = this.coarse.tangents(this.leverage, jacobian);
    unknowns.forEach((unknown, j) => {
      const slope = logVolSlope(unknown, this.frame.bounds);
      if (slope === 1) return;
      for (const block of [jacobian, ofEnd])
        for (let at = j; at < block.length; at += unknowns.length) block[at] *= slope;
    });
    return { ofVols: jacobian, ofEnd };
  }

  /** At the last evaluation: a sum's derivatives by the smile before, from those by the vols and by the last smile. */
  pullBack(byVol: Float64Array, byEnd: Float64Array): Float64Array {
    return this.coarse.pullBack(
      byVol.map((value, i) => value * this.leverage[i]),
      byEnd,
    );
  }
}
