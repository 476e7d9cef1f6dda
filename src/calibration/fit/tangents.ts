/**
 * The derivatives of a smile in θⱼ = ln σ at each knot of a column, by the tangent equations.
 *
 * A solve is (I − γΔt·L)w = r, with L in proportion to σ² at each node. So its derivative solves
 * (I − γΔt·L)w' = r' + g·(w − r), where g = ∂ln σ²/∂θⱼ, with the matrix that is already factored.
 */
import { floats } from "../../math/slab";
import type { Stepper } from "../../forward/march";
import type { Smile } from "../../forward/smile";

export class TangentStepper {
  /** g for each knot, at each node. */
  private readonly loads: Float64Array[];
  private readonly firstChange: Float64Array;
  private readonly secondChange: Float64Array;
  private readonly halfway: Float64Array;

  constructor(
    private readonly stepper: Stepper,
    private readonly logKnots: readonly number[],
  ) {
    const { size } = stepper.mesh;
    this.loads = logKnots.map(() => floats(size));
    this.firstChange = floats(size);
    this.secondChange = floats(size);
    this.halfway = floats(size);
  }

  /** Averages each knot's weight under each node's hat by Simpson's rule: a third at the node and at each midpoint. */
  private weigh(): void {
    const { loads, logKnots } = this;
    const { offsets, size } = this.stepper.mesh;
    const logUnit = Math.log(this.stepper.unit);
    const last = logKnots.length - 1;
    for (const load of loads) load.fill(0);
    for (let point = 0, above = 0; point <= 2 * (size - 1); point++) {
      const [left, right] = [point >> 1, (point + 1) >> 1];
      const at = logUnit + (offsets[left] + offsets[right]) / 2;
      while (above < last && logKnots[above] < at) above++;
      const below = at < logKnots[above] ? Math.max(above - 1, 0) : above;
      const share = below === above ? 0 : (at - logKnots[below]) / (logKnots[above] - logKnots[below]);
      for (let node = left; node <= right; node++) {
        loads[below][node] += (2 / 3) * (1 - share);
        loads[above][node] += (2 / 3) * share;
      }
    }
  }

  /** One step of the smile and of its derivatives. `changed` says that the stepper has a new matrix. */
  advance(smile: Smile, tangents: readonly Smile[], changed: boolean): void {
    const { stepper, firstChange, secondChange, halfway } = this;
    const { size } = stepper.mesh;
    if (changed) this.weigh();
    firstChange.set(smile.values);
    stepper.advance(smile);
    for (let i = 0; i < size; i++) {
      firstChange[i] = stepper.halfway[i] - firstChange[i];
      secondChange[i] = smile.values[i] - stepper.halfway[i] - Math.SQRT2 * firstChange[i];
    }
    tangents.forEach((tangent, knot) => {
      const { values } = tangent;
      const load = this.loads[knot];
      for (let i = 0; i < size; i++) halfway[i] = values[i] + load[i] * firstChange[i];
      stepper.solve(tangent, halfway);
      for (let i = 0; i < size; i++)
        values[i] = halfway[i] + Math.SQRT2 * (halfway[i] - values[i]) + load[i] * secondChange[i];
      stepper.solve(tangent, values);
    });
  }
}
