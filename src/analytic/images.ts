/**
 * European payoffs between absorbing barriers, by the method of images.
 *
 * In the units of diffusion.ts, with drift m, the density of the paths that survive is the signed sum
 * over sources c of exp(m·c)·φ(y − c − m). The spot is the source 0, and the others are its repeated
 * reflections in the barriers. One barrier gives Reiner and Rubinstein's formulas, and two give
 * Kunitomo and Ikeda's series.
 */
import type { Linear, Payoff } from "../contracts/contract";
import { SQRT_TWO_PI } from "../math/normal";
import type { Diffusion } from "./diffusion";
import { type Jet, ZERO } from "./jet";

/** Levels of the spot: 0 and Infinity where there is no bound. */
export interface Corridor {
  readonly lower: number;
  readonly upper: number;
}

/** A term is left out once it is under exp(−NEGLIGIBLE) of the first. */
export const NEGLIGIBLE = 45;

/**
 * A source's mass beyond `edge`, on the side away from its centre. The weight exp(m·c) overflows at a
 * low volatility while the normal tail underflows, so the two exponents are added first.
 */
function tailBeyond(edge: Jet, source: Jet, drift: Jet): Jet {
  if (!Number.isFinite(edge.value)) return ZERO;
  const fromMean = edge.minus(drift);
  const exponent = fromMean.squared().plus(source.times(source.plus(edge, -2)));
  const density = exponent.scaled(-0.5).exp();
  if (density.value === 0) return ZERO;
  const z = fromMean.minus(source);
  return density.times(z.scaled(z.value < 0 ? -1 : 1).mills()).scaled(1 / SQRT_TWO_PI);
}

function massBetween(from: Jet, to: Jet, source: Jet, drift: Jet): Jet {
  const first = tailBeyond(from, source, drift);
  const last = tailBeyond(to, source, drift);
  if (from.value - drift.value - source.value >= 0) return first.minus(last);
  if (to.value - drift.value - source.value < 0) return last.minus(first);
  return drift.times(source).exp().minus(first).minus(last);
}

function linearValue(model: Diffusion, paid: Linear, lower: number, upper: number, source: Jet): Jet {
  if (!(lower < upper) || (paid.cash === 0 && paid.shares === 0)) return ZERO;
  const from = model.position(lower);
  const to = model.position(upper);
  let value = ZERO;
  if (paid.cash !== 0) {
    value = value.plus(model.cashValue.times(massBetween(from, to, source, model.drift)), paid.cash);
  }
  if (paid.shares !== 0) {
    const shareDrift = model.drift.plus(model.deviation);
    value = value.plus(model.shareValue.times(massBetween(from, to, source, shareDrift)), paid.shares);
  }
  return value;
}

/** The value of the payoff where the spot ends inside the corridor, whatever its path. */
export function valueWithin(
  model: Diffusion,
  payoff: Payoff,
  { lower, upper }: Corridor,
  source = ZERO,
): Jet {
  const strike = payoff.strike ?? 0;
  const below = linearValue(model, payoff.below, lower, Math.min(strike, upper), source);
  return below.plus(linearValue(model, payoff.above, Math.max(strike, lower), upper, source));
}

/** The value of the payoff on the paths that hit a barrier and still end inside the corridor. */
export function valueOfReturns(model: Diffusion, payoff: Payoff, corridor: Corridor): Jet {
  const lower = model.position(corridor.lower);
  const upper = model.position(corridor.upper);
  const imageAt = (source: Jet): Jet => valueWithin(model, payoff, corridor, source);
  if (corridor.lower === 0) return imageAt(upper.scaled(2));
  if (corridor.upper === Infinity) return imageAt(lower.scaled(2));

  const width = upper.minus(lower);
  let sum = ZERO;
  // Round n is under exp(−2n(n − 1)·width²) of the first.
  for (let n = 0; 2 * n * (n - 1) * width.value ** 2 < NEGLIGIBLE; n++) {
    const shift = width.scaled(2 * n);
    sum = sum.plus(imageAt(upper.scaled(2).plus(shift))).plus(imageAt(lower.scaled(2).minus(shift)));
    if (n > 0) sum = sum.minus(imageAt(shift)).minus(imageAt(shift.scaled(-1)));
  }
  return sum;
}
