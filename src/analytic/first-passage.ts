/**
 * The value of 1 paid when the spot first hits a barrier, if that is before the horizon.
 *
 * In the units of diffusion.ts, with drift m, a barrier at h, a = |h| and G² = m² + 2rT, it is
 *   exp(m·h) · [exp(−G·a)·Φ(G − a) + exp(G·a)·Φ(−G − a)].
 * A second barrier adds the same term at the distances a of its images, with alternating signs.
 */
import { linearAt, type Linear } from "../contracts/contract";
import { SQRT_TWO_PI } from "../math/normal";
import type { Diffusion } from "./diffusion";
import { NEGLIGIBLE, type Corridor } from "./images";
import { type Jet, ZERO } from "./jet";

/** A negative rate can make G imaginary, and its derivatives are infinite at 0. A series in G² has neither fault. */
const SERIES_BELOW = 1;

/**
 * Σ (−G²/2)ⁿ/n! · Iₙ, where Iₙ is the n-th moment of the driftless hitting time up to the horizon:
 * I₀ = 2Φ(−a) and (2n − 1)·Iₙ = 2a·φ(a) − a²·Iₙ₋₁.
 */
function bySeries(model: Diffusion, barrier: Jet, a: Jet, gSquared: Jet): Jet {
  const density = model.drift.times(barrier).plus(a.squared(), -0.5).exp();
  if (density.value === 0) return ZERO;
  let moment = a.mills();
  let sum = moment;
  let weight = gSquared.scaled(-0.5);
  const terms = 18 + 2 * Math.abs(gSquared.value);
  for (let n = 1; n < terms; n++) {
    moment = a.minus(a.squared().times(moment)).scaled(1 / (2 * n - 1));
    sum = sum.plus(weight.times(moment));
    weight = weight.times(gSquared).scaled(-0.5 / (n + 1));
  }
  return density.times(sum).scaled(2 / SQRT_TWO_PI);
}

/** The exponents are arranged so that nothing large cancels at a low volatility. */
function byFormula({ drift, interest }: Diffusion, barrier: Jet, a: Jet, g: Jet): Jet {
  const spread = barrier.minus(drift).squared().plus(a.squared().minus(barrier.squared()));
  const density = spread
    .scaled(-0.5)
    .minus(interest)
    .exp()
    .scaled(1 / SQRT_TWO_PI);
  const far = a.plus(g).mills();
  if (a.value >= g.value) return density.times(far.plus(a.minus(g).mills()));

  const direction = drift.value < 0 ? -1 : 1;
  const speed = drift.scaled(direction);
  const delay = interest.times(a).times(g.plus(speed).inverse()).scaled(2);
  const perpetual = speed.times(barrier.scaled(direction).minus(a)).minus(delay).exp();
  return perpetual.plus(density.times(far.minus(g.minus(a).mills())));
}

/** The part paid at `barrier`. `width` is the distance between the two barriers, or null if there is one. */
function valueAt(model: Diffusion, barrier: Jet, width: Jet | null): Jet {
  const gSquared = model.drift.squared().plus(model.interest, 2);
  const term = (a: Jet): Jet =>
    gSquared.value < SERIES_BELOW
      ? bySeries(model, barrier, a, gSquared)
      : byFormula(model, barrier, a, gSquared.sqrt());
  const distance = barrier.scaled(Math.sign(barrier.value));
  let sum = term(distance);
  for (let n = 1; width && 2 * n * (n - 1) * width.value ** 2 < NEGLIGIBLE; n++) {
    const shift = width.scaled(2 * n);
    sum = sum.plus(term(shift.plus(distance))).minus(term(shift.minus(distance)));
  }
  return sum;
}

/** `paid` is worth what it is at the level that is hit. */
export function valueOfHit(model: Diffusion, corridor: Corridor, paid: Linear): Jet {
  const levels = [corridor.lower, corridor.upper].filter((level) => level > 0 && level < Infinity);
  const positions = levels.map((level) => model.position(level));
  const width = levels.length > 1 ? positions[1].minus(positions[0]) : null;
  return levels.reduce(
    (sum, level, i) => sum.plus(valueAt(model, positions[i], width), linearAt(paid, level)),
    ZERO,
  );
}
