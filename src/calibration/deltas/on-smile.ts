/**
 * Strikes from deltas where the vol has a smile. A desk's delta is Black's at the strike's own implied vol, so one
 * forward solve samples the smile, and every delta of that expiry is found on it.
 */
import { forEachInput, NoAnswerError, show, unwrap, type Outcome } from "../../failure";
import { autoImpliedVols } from "../../forward";
import type { Market } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import type { AutoMethod } from "../../requests/method";
import type { DeltaScale } from "./conventions";
import { deltaAt, refuseDelta, rootBetween, strikeAt, type Delta } from "./delta";

export interface SmileStrikesRequest {
  readonly market: Market;
  readonly method: AutoMethod;
  readonly scale: DeltaScale;
  readonly deltas: readonly Delta[];
}

/** Samples are evenly spaced in u, where ln(K/F) is sinh u at-the-money deviations. */
const SPACING = 0.02;
/** Samples on either side of the forward: to 3.6 deviations, and for deltas beyond those, to 10 and to 45. */
const REACHES = [100, 150, 225];
const MOST_OFFSET = 30;

/** The smile by sample number, from `first` to `last`, and cubic between samples. */
class SampledSmile {
  readonly first: number;
  readonly last: number;
  private readonly vols: readonly Outcome<number>[];

  constructor(
    { market, method, scale }: SmileStrikesRequest,
    private readonly deviation: number,
    private readonly reach: number,
  ) {
    const points = Array.from({ length: 2 * reach + 1 }, (_, i) => ({
      expiry: scale.expiry,
      strike: scale.forward * Math.exp(this.offsetAt(i - reach)),
    }));
    this.vols = autoImpliedVols(market, points, method);
    for (let i = -2; i <= 2; i++) unwrap(this.vols[reach + i]);
    const end = (direction: number): number => {
      let i = 0;
      while (typeof this.vols[reach + i + direction] === "number") i += direction;
      return i;
    };
    [this.first, this.last] = [end(-1), end(1)];
  }

  offsetAt(sample: number): number {
    return this.deviation * Math.sinh(SPACING * sample);
  }

  volAt(sample: number): number {
    const from = Math.min(Math.max(Math.floor(sample) - 1, this.first), this.last - 3);
    const [a, b, c, d] = this.vols.slice(this.reach + from, this.reach + from + 4) as number[];
    const t = sample - from;
    return a + t * (b - a + ((t - 1) / 2) * (c - 2 * b + a + ((t - 2) / 3) * (d - 3 * c + 3 * b - a)));
  }
}

/** Comes in from the option's own wing, so an adjusted call meets its upper root first. null beyond the samples. */
function strikeOn(smile: SampledSmile, scale: DeltaScale, delta: Delta): number | null {
  const miss = (sample: number): number =>
    deltaAt(scale, delta.side, smile.offsetAt(sample), smile.volAt(sample)) - delta.size;
  const strikeBetween = (a: number, b: number): number =>
    scale.forward * Math.exp(smile.offsetAt(rootBetween(miss, a, b)));
  const [from, to, step] =
    delta.side === "call" ? [smile.last, smile.first, -1] : [smile.first, smile.last, 1];
  let [peak, highest] = [from, miss(from)];
  if (highest > 0) return null;
  for (let sample = from + step; sample !== to + step; sample += step) {
    const value = miss(sample);
    if (value >= 0) return strikeBetween(sample - step, sample);
    if (value > highest) [peak, highest] = [sample, value];
  }
  if (!scale.isAdjusted || delta.side === "put" || peak === from || peak === to) return null;
  const [before, after] = [miss(peak - 1), miss(peak + 1)];
  const top = peak + (before - after) / (2 * (before - 2 * highest + after));
  return miss(top) >= 0
    ? strikeBetween(top, peak + 1)
    : refuseDelta(delta, scale.expiry, miss(top) + delta.size);
}

export function smileStrikes(request: SmileStrikesRequest): Outcome<number>[] {
  const { market, method, scale, deltas } = request;
  const { expiry, forward } = scale;
  const [atm] = autoImpliedVols(market, [{ expiry, strike: forward }], method);
  const vol = unwrap(atm);
  if (!surfaceOf(market.vol).variesInSpot)
    return forEachInput((delta: Delta) => strikeAt(scale, delta, vol))(deltas);

  const deviation = Math.min(vol * Math.sqrt(expiry), 1);
  const reaches = REACHES.filter((reach) => deviation * Math.sinh(SPACING * reach) < MOST_OFFSET);
  const smiles: SampledSmile[] = [];
  return forEachInput((delta: Delta): number => {
    if (!scale.isAdjusted && delta.size >= scale.factor) refuseDelta(delta, expiry, scale.factor);
    for (const [i, reach] of reaches.entries()) {
      const strike = strikeOn((smiles[i] ??= new SampledSmile(request, deviation, reach)), scale, delta);
      if (strike !== null) return strike;
    }
    throw new NoAnswerError(
      `The strike of a ${delta.side} with a delta of ${show(delta.size)} is so far from the forward that the smile has no implied vol there. Use a delta nearer 0.5.`,
    );
  })(deltas);
}
