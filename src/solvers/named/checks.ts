/** A named scheme does as it is told, but a result that cannot be a price is refused. */
import { NoAnswerError, show } from "../../failure";
import type { Settings } from "./settings";

/** Ringing can swing a node by the size of a jump. Several times the greatest possible value is growth. */
const MOST_OVERSHOOT = 3;
/** The share of a contract's scale by which a coarse grid's price may miss its bounds, and be taken as on them. */
const MOST_MISS = 0.01;

function nameOf({ method }: Settings): string {
  return `scheme=${method.scheme}${method.stepper ? ` with stepper=${method.stepper}` : ""}`;
}

/** `ceilingAt` gives the most that the solution can be at a node. */
export function checkStable(
  values: Float64Array,
  ceilingAt: (node: number) => number,
  settings: Settings,
): void {
  const node = values.findIndex((value, i) => !(Math.abs(value) <= MOST_OVERSHOOT * ceilingAt(i)));
  if (node < 0) return;
  const symptom = Number.isFinite(values[node])
    ? `a node reached ${show(values[node], 3)}, where at most ${show(ceilingAt(node), 3)} is possible`
    : "its values overflowed";
  throw new NoAnswerError(
    `${nameOf(settings)} is unstable on this grid: ${symptom}. Use more steps, a narrower grid, or scheme=fitted.`,
  );
}

/** A price from 0 to `most`. One that is only just outside is moved onto the bound. */
export function bounded(price: number, most: number, scale: number, settings: Settings): number {
  const nearest = Math.min(Math.max(price, 0), most);
  if (Math.abs(price - nearest) <= MOST_MISS * scale) return nearest;
  throw new NoAnswerError(
    `${nameOf(settings)} gives ${show(price)} on this grid, but the price must be from 0 to ` +
      `${show(most)}. The grid is too coarse: use more steps, or scheme=auto.`,
  );
}
