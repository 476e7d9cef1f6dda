/** A named scheme does as it is told, but a result that cannot be a price is refused. */
import { NoAnswerError, show } from "../../failure";
import { accruedCarry, type Market } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import type { Region } from "./region";
import type { Settings } from "./settings";

/** Ringing can swing a node by the size of a jump. Several times the greatest possible value is growth. */
const MOST_OVERSHOOT = 3;
/** The share of a contract's scale by which a coarse grid's price may miss its bounds, and be taken as on them. */
const MOST_MISS = 0.01;

/** The share of the jump at a barrier that may reach the spot as a sawtooth. */
const MOST_SAWTOOTH = 0.01;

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

/**
 * Where the drift leads away from a barrier, the value leaps in a thin layer beside it. A scheme that is not
 * monotone turns a layer thinner than a cell into a sawtooth, which shrinks by only (P − 1)/(P + 1) from node
 * to node, where P = |r − q|·h/(σ²S). It stays within bounds, so nothing else would show that it is there.
 */
export function checkBarrierLayer(
  { domain, mesh }: Region,
  market: Market,
  expiry: number,
  settings: Settings,
): void {
  const carry = accruedCarry(market, expiry) / expiry;
  const { level, isBarrier } = carry > 0 ? domain.lower : domain.upper;
  if (!isBarrier || settings.operator.readPoints === 2) return;
  const { spots } = mesh;
  const surface = surfaceOf(market.vol);
  const inward = carry > 0 ? 1 : -1;
  let reaching = 1;
  for (let i = carry > 0 ? 1 : spots.length - 2; reaching > MOST_SAWTOOTH; i += inward) {
    const gap = Math.abs(spots[i] - spots[i - inward]);
    const peclet = (Math.abs(carry) * gap) / (spots[i] * surface.at(spots[i], expiry / 2) ** 2);
    reaching *= 1 - 2 / (peclet + 1);
    if (reaching > MOST_SAWTOOTH && inward * (spots[i] - market.spot) >= 0) {
      throw new NoAnswerError(
        `${nameOf(settings)} oscillates from the barrier at ${show(level)} to the spot, as the drift outweighs ` +
          `the vol over a step of this grid. Use more spacesteps, or scheme=fitted.`,
      );
    }
  }
}
