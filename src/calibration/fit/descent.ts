/**
 * Levenberg–Marquardt within bounds, on
 *
 *   mean of weight·ρ(error/slack)  +  (smoothness/scale)² · θᵀRθ.
 *
 * θ is ln σ at the knots, and R the roughness. ρ(u) = k²·ln(1 + u²/k²) is u² for small errors, and lets
 * go of a quote that is many knees k away. `scale` is the median slack as a share of the vol.
 */
import { solvePositiveDefinite } from "../../math/cholesky";
import { floats } from "../../math/slab";
import { median } from "../../math/statistics";
import type { ColumnModel, Evaluation } from "./column-model";
import { roughnessMatrix } from "./roughness";
import type { ColumnTargets } from "./targets";

export interface Problem {
  readonly column: ColumnTargets;
  readonly positions: readonly number[];
  /** The bounds on θ. */
  readonly lowest: number;
  readonly highest: number;
}

export interface Trial extends Evaluation {
  readonly logVols: Float64Array;
  /** The first term of the objective. */
  readonly misfit: number;
}

const MOST_ITERATIONS = 12;
const MOST_RETRIES = 4;
/** The largest change of ln σ in one step. */
const LONGEST_STEP = 0.7;
/** The descent stops when a step promises less than this share of the objective, plus the misfit that is nothing. */
const WORTHWHILE_SHARE = 0.01;
const NO_MISFIT = 1e-4;

function quadratic(matrix: Float64Array, x: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < x.length; j++)
    for (let k = 0; k < x.length; k++) sum += x[j] * matrix[j * x.length + k] * x[k];
  return sum;
}

export class Descent {
  current: Trial;
  private jacobian: Float64Array | null = null;
  private readonly scale: number;

  constructor(
    private readonly problem: Problem,
    private readonly model: ColumnModel,
    logVols: Float64Array,
  ) {
    this.scale = median(problem.column.targets.map(({ slack }) => slack)) / problem.column.vol;
    this.current = this.try(logVols);
  }

  private try(logVols: Float64Array): Trial {
    const { targets, knee } = this.problem.column;
    const evaluation = this.model.evaluate(logVols);
    const loss = targets.reduce(
      (sum, { vol, slack, weight }, i) =>
        sum + weight * Math.log1p(((evaluation.vols[i] - vol) / slack / knee) ** 2),
      0,
    );
    return { ...evaluation, logVols, misfit: (knee * knee * loss) / targets.length };
  }

  /** Half of the objective's Gauss–Newton Hessian, and minus half of its gradient. */
  private linearise(roughness: Float64Array): { hessian: Float64Array; downhill: Float64Array } {
    const { column } = this.problem;
    const { logVols, vols } = this.current;
    const size = logVols.length;
    const jacobian = (this.jacobian ??= this.model.jacobian(logVols, this.current));
    const hessian = floats(size * size);
    const downhill = floats(size);
    column.targets.forEach(({ vol, slack, weight }, i) => {
      const error = vols[i] - vol;
      const pull = weight / (column.targets.length * (slack * slack + (error / column.knee) ** 2));
      for (let j = 0, row = i * size; j < size; j++) {
        const weighted = pull * jacobian[row + j];
        downhill[j] -= weighted * error;
        for (let k = 0; k <= j; k++) hessian[j * size + k] += weighted * jacobian[row + k];
      }
    });
    for (let j = 0; j < size; j++) {
      for (let k = 0; k <= j; k++) hessian[k * size + j] = hessian[j * size + k] += roughness[j * size + k];
      for (let k = 0; k < size; k++) downhill[j] -= roughness[j * size + k] * logVols[k];
    }
    return { hessian, downhill };
  }

  /** The damped step. A knot on a bound that is pushed outwards stays where it is. */
  private propose(hessian: Float64Array, downhill: Float64Array, damping: number): Float64Array {
    const { lowest, highest } = this.problem;
    const { logVols } = this.current;
    const size = logVols.length;
    const matrix = floats(size * size);
    const step = floats(size);
    matrix.set(hessian);
    for (let j = 0; j < size; j++) {
      const held = downhill[j] < 0 ? logVols[j] <= lowest : logVols[j] >= highest;
      matrix[j * size + j] += held ? 1e30 : damping + 1e-12 * hessian[j * size + j];
      step[j] = downhill[j];
    }
    solvePositiveDefinite(matrix, step);
    return step;
  }

  /** Tries ever more damped steps until one lowers the objective. Returns whether it is worth going on. */
  private improve(roughness: Float64Array): boolean {
    const { lowest, highest } = this.problem;
    const objectiveOf = ({ misfit, logVols }: Trial): number => misfit + quadratic(roughness, logVols);
    const objective = objectiveOf(this.current);
    const worthwhile = WORTHWHILE_SHARE * objective + NO_MISFIT;
    const { hessian, downhill } = this.linearise(roughness);
    for (let damping = 1e-3 * worthwhile, retries = 0; retries < MOST_RETRIES; damping *= 4) {
      const step = this.propose(hessian, downhill, damping);
      const length = step.reduce((most, change) => Math.max(most, Math.abs(change)), 0);
      if (length > LONGEST_STEP) continue;
      const promised =
        2 * step.reduce((sum, change, j) => sum + change * downhill[j], 0) - quadratic(hessian, step);
      if (!(promised > worthwhile)) return false;

      const from = this.current.logVols;
      const trial = this.try(step.map((change, j) => Math.min(Math.max(from[j] + change, lowest), highest)));
      const gained = objective - objectiveOf(trial);
      if (gained > 0) {
        this.current = trial;
        // While the old derivatives predict well, they serve for another step.
        if (Math.abs(gained / promised - 1) > 0.1 || length > 0.15) this.jacobian = null;
        return true;
      }
      damping = Math.max(damping, promised / (4 * length * length));
      retries++;
    }
    return false;
  }

  /** Descends from the current fit to the best one at this smoothness. */
  settle(smoothness: number): Trial {
    const roughness = roughnessMatrix(this.problem.positions, (smoothness / this.scale) ** 2);
    for (let iteration = 0; iteration < MOST_ITERATIONS && this.improve(roughness);) iteration++;
    return this.current;
  }
}
