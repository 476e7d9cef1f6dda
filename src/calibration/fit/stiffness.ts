/**
 * The weight of a column's roughness, where the caller leaves it to the fit: the greatest that adds no more to the
 * misfit than the quotes' noise allows. Each rung of a ladder of weights is tried on the linearised fit, and counts
 * by how well it keeps within that, so the choice moves smoothly with the quotes. The figures were tuned on the
 * published surfaces and on real chains.
 */
import type { ColumnTargets } from "./targets";

export const STIFFEST_DEFAULT = 0.1;
const LOOSEST = 2.5e-5;
const RUNGS = 8;
const RUNG = (STIFFEST_DEFAULT / LOOSEST) ** (1 / RUNGS);
/** The misfit that smoothing may always add: over all the quotes with spreads, or for each without. */
const ALLOWED_IN_SPREADS = 0.585;
const ALLOWED_PLAIN = 0.02;
/** It may add a share of the misfit that no column removes: the first of a small one, rising by the second at the third. */
const LEAST_SHARE = 0.05;
const FURTHER_SHARE = 0.46;
const LARGE_MISFIT = 100;
/** A smile with a few free shapes takes up some of the noise, and a stiffer one than leaves this share is biased. */
const NOISE_LEFT = 0.5;
/** Wide spreads leave room for wiggles that cost nothing, so a unit of roughness costs at least this many quotes' slack. */
const LEAST_IN_SPREADS = 0.1;

/**
 * A fit that is stiff only because its quotes are smooth would loosen for a shock to them. So a change is held no
 * stiffer than lets one of this roughness through.
 */
const SHOCK_ROUGHNESS = 1.5;
/** From about this misfit no column comes near the quotes, and it matters more that its vols move as they do. */
const FOLLOWING = 1500;

/** The weights of the roughness of a column, and of a change to it. */
export interface Stiffness {
  readonly own: number;
  readonly ofChange: number;
}

/** Until the quotes have had their say. */
export const UNCHOSEN: Stiffness = { own: 0, ofChange: ALLOWED_PLAIN / SHOCK_ROUGHNESS };

/** The weight that a `smoothness` stands for, as errors are measured in slacks. */
export function stiffnessOf({ scale }: ColumnTargets, smoothness: number): number {
  return (smoothness / scale) ** 2;
}

/** `scatter` is the deviation of the quotes' errors as a share of the vol, or 0 where they show none. */
export function chooseStiffness(
  column: ColumnTargets,
  scatter: number,
  misfitAt: (stiffness: number) => number,
): Stiffness {
  const { scale, count, hasSpreads } = column;
  const atRung = (rung: number): number => stiffnessOf(column, LOOSEST * RUNG ** rung);
  const least = misfitAt(atRung(0));
  const allowed = Math.hypot(
    hasSpreads ? ALLOWED_IN_SPREADS / count : ALLOWED_PLAIN,
    least * (LEAST_SHARE + (FURTHER_SHARE * least) / (least + LARGE_MISFIT)),
    NOISE_LEFT * (scatter / scale) ** 2,
  );
  let climbed = 0;
  for (let rung = 0.5; rung < RUNGS; rung++)
    climbed += 1 / (1 + (Math.max(misfitAt(atRung(rung)) - least, 0) / allowed) ** 1.5);
  const own = atRung(climbed) + (hasSpreads ? LEAST_IN_SPREADS / count : 0);
  return { own, ofChange: 1 / (1 / own + SHOCK_ROUGHNESS / allowed + (least / FOLLOWING) ** 4) };
}
