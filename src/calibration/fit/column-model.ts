/**
 * The implied vols of one column's quotes as a function of its unknowns, with the earlier columns fixed.
 * Prices are extrapolated from two levels of a frozen grid, and derivatives come from one of them.
 */
import { blackPrice, blackVega } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import { planStages, stageEnd, type Stage } from "../../forward/plan";
import type { Smile } from "../../forward/smile";
import type { Carry } from "../../market/market";
import { floats } from "../../math/slab";
import { logVolOf, logVolSlope } from "./bounds";
import { ColumnMarch } from "./column-march";
import { ramp } from "./ramp";
import type { Corrections, Frame } from "./request";
import type { Aim } from "./targets";

/** Where the earlier columns leave off: their last stage, and its smile on each level. */
export interface Fitted {
  readonly stage: Stage;
  readonly smiles: readonly Smile[];
}

export interface Evaluation {
  readonly vols: number[];
  readonly corrections: Corrections;
  readonly end: Fitted;
}

/** By unknown, within each aim and within each node of the last smile. */
export interface Derivatives {
  readonly ofVols: Float64Array;
  readonly ofEnd: Float64Array;
}

const SPREAD = { spacing: 0.12, core: 2.8, reach: 7 };
/** A smile of a few days is so sharp that nodes which slide over its strikes leave ripples. They are this much closer. */
const CLOSER_WHEN_SHORT = 0.45;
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
  const levels = frame.layout.levels.map((level) => level * Math.exp(frame.drift));
  const vol = { kind: "table", times: [time], columns: [{ ...frame.layout, levels }] } as const;
  const closer = before ? 0 : CLOSER_WHEN_SHORT * (1 - ramp(365 * time, 3, 7));
  const stages = planStages(
    { ...carry, vol },
    expiries,
    { ...SPREAD, spacing: (1 - closer) * SPREAD.spacing, limit: widest + 20, steps: 1 },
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

/**
 * Nodes that slide over the knots leave ripples in a gamma. So when the forward moves, they stay at their levels,
 * until it is about a deviation away. Only today's smile needs a node at the forward, for its kink.
 */
function heldStill(stage: Stage, drift: number): Stage {
  if (stage.start === 0 || drift === 0) return stage;
  const variance = stage.variances[stage.offsets.indexOf(0)];
  const shift = drift / (1 + ((drift * drift) / variance) ** 2) ** 0.25;
  return { ...stage, offsets: stage.offsets.map((offset) => offset - shift) };
}

export class ColumnModel {
  private readonly lastStage: Stage;
  private readonly coarse: ColumnMarch;
  private readonly fine: ColumnMarch;
  /** The one of them that gives the derivatives. */
  private readonly taped: ColumnMarch;
  private readonly admixtures: Float64Array;
  /** ∂vol/∂price on the level of the derivatives, at the last evaluation. */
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
    derivativesOn: "coarse" | "fine" = "coarse",
  ) {
    const stages = stagesOf(carry, aims, time, frame, before);
    const held = stages.map((stage) => heldStill(stage, frame.drift));
    const logKnots = floats(frame.knots.length);
    frame.knots.forEach((level, j) => (logKnots[j] = Math.log(level)));
    const marchOn = (level: number, taped: boolean): ColumnMarch =>
      new ColumnMarch(carry, held, aims, logKnots, level, before?.smiles[level] ?? null, taped);
    this.coarse = marchOn(0, derivativesOn === "coarse");
    this.fine = marchOn(1, derivativesOn === "fine");
    this.taped = this[derivativesOn];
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

  private logVolsOf(unknowns: Float64Array): Float64Array {
    const logVols = floats(unknowns.length);
    for (let j = 0; j < unknowns.length; j++) logVols[j] = logVolOf(unknowns[j], this.frame.bounds);
    this.unknowns = unknowns;
    return logVols;
  }

  /** A march's price, which interpolation can take below 0, with the admixture. */
  private priceOn(march: ColumnMarch, aim: number): number {
    return Math.max(march.prices[aim], 0) + this.admixtures[aim];
  }

  private impliedVols({ factors, shortfalls }: Corrections): number[] {
    const { coarse, taped, leverage } = this;
    return this.aims.map(({ expiry }, i) => {
      const isPut = coarse.offsets[i] < 0;
      const strike = Math.exp(coarse.offsets[i]);
      const root = Math.sqrt(expiry);
      const mean = 1 - coarse.shortfalls[i] - shortfalls[i];
      const ceiling = (1 - LEAST_HEADROOM) * (isPut ? strike : mean);
      const price = Math.min((this.priceOn(coarse, i) * factors[i]) / (1 + ADMIXTURE), ceiling);
      const deviation = impliedDeviation(isPut ? "put" : "call", mean, strike, price);
      leverage[i] =
        deviation > 0 ? price / (this.priceOn(taped, i) * blackVega(mean, strike, deviation) * root) : 0;
      return deviation / root;
    });
  }

  evaluate(unknowns: Float64Array): Evaluation {
    const { aims, coarse, fine } = this;
    const logVols = this.logVolsOf(unknowns);
    const end = { stage: this.lastStage, smiles: [coarse.run(logVols), fine.run(logVols)] };
    const corrections = {
      factors: aims.map((_, i) => {
        const ratio = this.priceOn(fine, i) / this.priceOn(coarse, i);
        return ratio * Math.cbrt(ratio);
      }),
      shortfalls: aims.map((_, i) => ((fine.shortfalls[i] - coarse.shortfalls[i]) * 4) / 3),
    };
    return { vols: this.impliedVols(corrections), corrections, end };
  }

  /** The vols at a fifth of the cost, from the coarser level and the corrections of an evaluation nearby. */
  estimate(unknowns: Float64Array, corrections: Corrections): number[] {
    this.coarse.run(this.logVolsOf(unknowns));
    return this.impliedVols(corrections);
  }

  /** At the last evaluation. The next call reuses the arrays. */
  differentiate(): Derivatives {
    const { unknowns, jacobian } = this;
    const ofEnd = this.taped.tangents(this.leverage, jacobian);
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
    return this.taped.pullBack(
      byVol.map((value, i) => value * this.leverage[i]),
      byEnd,
    );
  }
}
