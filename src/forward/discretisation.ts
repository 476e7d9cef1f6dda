/** The two ways in which the self-refining solve discretises Dupire's equation, and what each order implies. */
import type { Market } from "../market/market";
import type { TableVol, Volatility } from "../market/volatility";
import { Stepper } from "./march";
import { planStages, type Resolution, type Stage } from "./plan";
import { curvatures, wingAt, type Smile } from "./smile";
import { planUnderTable } from "./tables/plan";
import { TableStepper } from "./tables/stepper";

/** Carries one smile through one stage. */
export interface Marcher {
  /** Takes the stage's steps, halved `level` times. */
  march(level: number, onExpiry: (time: number) => void): void;
  /** Replaces each of the ascending offsets by the put there if it is negative, and else by the call. */
  wings(time: number, offsets: Float64Array): void;
  /** ½x² times the density of x, at each node. Under a table it is times σ² too, which leaves it no kinks. */
  smoothDensity(time: number): Float64Array;
}

export interface Discretisation {
  readonly order: 2 | 4;
  /** The most nodes times steps on the finest level. */
  readonly mostWork: number;
  plan(market: Market, expiries: readonly number[], resolution: Resolution): Stage[];
  marcher(market: Market, stage: Stage, smile: Smile): Marcher;
  /** The error of an extrapolated reading, from what the last halving and the one before it changed. */
  error(change: number, earlier: number): number;
}

/** An extrapolation is 7 to 15 times closer than the one before, when both are in their stride. */
const SHARE_OF_DISAGREEMENT = 0.5;

/** For a constant or a formula, which may be 0 and may change at every instant. */
const SECOND_ORDER: Discretisation = {
  order: 2,
  mostWork: 3e7,
  plan: planStages,
  marcher(market, stage, smile) {
    const stepper = new Stepper(market, stage, smile.mesh);
    return {
      march: (level, onExpiry) => stepper.march(level, () => stepper.advance(smile), onExpiry),
      wings(_, offsets) {
        for (let i = 0; i < offsets.length; i++) offsets[i] = wingAt(smile, offsets[i]);
      },
      smoothDensity: () => curvatures(smile),
    };
  },
  error: (change, earlier) => (SHARE_OF_DISAGREEMENT * Math.abs(4 * change - earlier)) / 3,
};

/**
 * At fourth order the last change is 15 times the finer level's error, and 16 times less than the change before.
 * Where the levels stray from that, up to a third of it is allowed for. The earlier change guards against two
 * levels that agree by chance. The shares were tuned on tables fitted to real chains, and on rougher ones.
 */
function fourthOrderError(change: number, earlier: number): number {
  const stray = Math.abs(16 * change - earlier) / 45;
  return Math.max(Math.min(stray, Math.abs(change) / 3), Math.abs(change) / 8, Math.abs(earlier) / 200);
}

function fourthOrder(table: TableVol): Discretisation {
  return {
    order: 4,
    mostWork: 1e7,
    plan: (market, expiries, resolution) => planUnderTable(market, table, expiries, resolution),
    marcher: (market, stage, smile) => new TableStepper(market, table, stage, smile),
    error: fourthOrderError,
  };
}

export function discretisationOf(vol: Volatility): Discretisation {
  return typeof vol === "object" && vol.kind === "table" ? fourthOrder(vol) : SECOND_ORDER;
}
