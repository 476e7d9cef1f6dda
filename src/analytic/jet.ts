/** Forward-mode differentiation: a value with the derivatives that the Greeks need, exact to rounding. */
import { millsRatio } from "../math/normal";

/** From here on, the derivatives of Mills' ratio come from its continued fraction, which does not cancel. */
const FRACTION_FROM = 10;
const FRACTION_DEPTH = 20;

export class Jet {
  constructor(
    readonly value: number,
    readonly dSpot = 0,
    readonly dVol = 0,
    readonly dRate = 0,
    readonly dYield = 0,
    readonly dSpotSpot = 0,
    readonly dSpotVol = 0,
    readonly dVolVol = 0,
  ) {}

  /** this + weight·other */
  plus(other: Jet, weight = 1): Jet {
    return new Jet(
      this.value + weight * other.value,
      this.dSpot + weight * other.dSpot,
      this.dVol + weight * other.dVol,
      this.dRate + weight * other.dRate,
      this.dYield + weight * other.dYield,
      this.dSpotSpot + weight * other.dSpotSpot,
      this.dSpotVol + weight * other.dSpotVol,
      this.dVolVol + weight * other.dVolVol,
    );
  }

  minus(other: Jet): Jet {
    return this.plus(other, -1);
  }

  scaled(factor: number): Jet {
    return this.through(factor * this.value, factor, 0);
  }

  times(other: Jet): Jet {
    const { value, dSpot, dVol } = this;
    return new Jet(
      value * other.value,
      value * other.dSpot + dSpot * other.value,
      value * other.dVol + dVol * other.value,
      value * other.dRate + this.dRate * other.value,
      value * other.dYield + this.dYield * other.value,
      value * other.dSpotSpot + 2 * dSpot * other.dSpot + this.dSpotSpot * other.value,
      value * other.dSpotVol + dSpot * other.dVol + dVol * other.dSpot + this.dSpotVol * other.value,
      value * other.dVolVol + 2 * dVol * other.dVol + this.dVolVol * other.value,
    );
  }

  squared(): Jet {
    return this.through(this.value * this.value, 2 * this.value, 2);
  }

  inverse(): Jet {
    const inverse = 1 / this.value;
    return this.through(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
  }

  sqrt(): Jet {
    const root = Math.sqrt(this.value);
    return this.through(root, 0.5 / root, -0.25 / (root * this.value));
  }

  exp(): Jet {
    const power = Math.exp(this.value);
    return power === 0 ? ZERO : this.through(power, power, power);
  }

  /** Mills' ratio Φ(−z)/φ(z), for z ≥ 0. */
  mills(): Jet {
    const z = this.value;
    const ratio = millsRatio(z);
    if (z < FRACTION_FROM) return this.through(ratio, z * ratio - 1, ratio + z * (z * ratio - 1));
    let fraction = 0;
    for (let n = FRACTION_DEPTH; n >= 2; n--) fraction = n / (z + fraction);
    const slope = -ratio / (z + fraction);
    return this.through(ratio, slope, -slope * fraction);
  }

  /** The chain rule, for a function with this value, slope and curvature here. */
  through(value: number, slope: number, curvature: number): Jet {
    const { dSpot, dVol } = this;
    return new Jet(
      value,
      slope * dSpot,
      slope * dVol,
      slope * this.dRate,
      slope * this.dYield,
      slope * this.dSpotSpot + curvature * dSpot * dSpot,
      slope * this.dSpotVol + curvature * dSpot * dVol,
      slope * this.dVolVol + curvature * dVol * dVol,
    );
  }
}

export const ZERO = new Jet(0);
