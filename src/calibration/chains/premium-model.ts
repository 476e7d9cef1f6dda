/** The early-exercise premiums of a sample of one expiry's pairs, followed as the fit moves the forward and the rate. */
import { europeanVol, premiums, type ExerciseMarket } from "./early-exercise";
import { isOutOfTheMoney, midOf, type ExpiryMarket, type ListedOption, type Pair } from "./listed";
import type { Premium } from "./parity-fit";
import { spreadOf, tightest, timeValue } from "./parity-line";

/** Pairs within a standard deviation of the forward fix it, and those further out fix the rate. */
const NEAR_PAIRS = 8;
const FAR_PAIRS = 6;
const BUMP = 0.005;
/** Premiums are solved again once they may be off by this share of a pair's spread, or of the forward. */
const SPREAD_SHARE = 0.02;
const FORWARD_SHARE = 1e-6;
/** The share of a change in a premium by which a linear forecast of it can miss. */
const FORECAST_ERROR = 0.2;

function samplePairs(pairs: readonly Pair[], { forward, rate }: ExpiryMarket, fitsRate: boolean): Pair[] {
  const distance = ({ strike }: Pair): number => Math.abs(Math.log(strike / forward));
  const byDistance = [...pairs].sort((a, b) => distance(a) - distance(b));
  // At the money, an option is worth 0.4 standard deviations.
  const reach = Math.max(
    timeValue(byDistance[0]) / (0.4 * forward),
    distance(byDistance[Math.min(4, pairs.length - 1)]),
  );
  const near = pairs.filter((pair) => distance(pair) <= reach);
  // A put deep in the money is worth its exercise value, and says nothing of the rate.
  const far = fitsRate
    ? pairs.filter((pair) => distance(pair) > reach && (pair.strike < forward || rate < 0))
    : [];
  return [...tightest(near, NEAR_PAIRS), ...tightest(far, FAR_PAIRS)];
}

/** `options` are the call and then the put of each pair. Both take the vol of the one that is out of the money. */
function pairVols(
  options: readonly ListedOption[],
  market: ExpiryMarket,
  known: readonly number[],
): number[] {
  return options.map((option, i) => {
    const cheaper = isOutOfTheMoney(option, market.forward) ? i : i ^ 1;
    const price = midOf(options[cheaper]);
    return europeanVol(options[cheaper], market, price - Math.min(Math.max(known[cheaper], 0), price / 2));
  });
}

/** Each pair's call premium less its put premium. The second solve is at vols with the first's premiums taken out. */
export function pairPremiums(pairs: readonly Pair[], market: ExerciseMarket): number[] {
  const options = pairs.flatMap(({ call, put }) => [call, put]);
  const solve = (known: readonly number[]): number[] =>
    premiums(options, pairVols(options, market, known), market);
  const values = solve(solve(options.map(() => 0)));
  return pairs.map((_, i) => values[2 * i] - values[2 * i + 1]);
}

interface Solved {
  readonly market: ExerciseMarket;
  /** Of the call and then the put of each pair. */
  readonly values: readonly number[];
  /** How far each moved at this solve, which moves the vols of the next. */
  readonly changes: readonly number[];
}

interface Slopes {
  readonly market: ExerciseMarket;
  readonly byLogForward: readonly number[];
  readonly byRate: readonly number[];
}

/** What stays put as the fit moves: a known spot, the yield of 0 that gives an unknown one, or a future's carry of 0. */
export type Held = "spot" | "yield" | "carry";

export class PremiumModel {
  readonly pairs: readonly Pair[];
  private readonly options: readonly ListedOption[];
  private state: { solved: Solved; slopes: Slopes } | null = null;

  constructor(
    all: readonly Pair[],
    start: ExpiryMarket,
    private readonly fitsRate: boolean,
    private readonly held: Held,
  ) {
    this.pairs = samplePairs(all, start, fitsRate);
    this.options = this.pairs.flatMap(({ call, put }) => [call, put]);
  }

  premiumsIn(market: ExerciseMarket): Premium[] {
    let values = this.forecast(market);
    if (!this.state || this.isStale(values, this.state.solved)) {
      this.state = this.solve(market, values);
      values = this.state.solved.values;
    }
    const { byLogForward, byRate } = this.state.slopes;
    const ofPair = (each: readonly number[], i: number): number => each[2 * i] - each[2 * i + 1];
    return this.pairs.map((_, i) => ({
      value: ofPair(values, i),
      byLogForward: ofPair(byLogForward, i),
      byRate: ofPair(byRate, i),
    }));
  }

  private forecast(market: ExerciseMarket): readonly number[] {
    if (!this.state) return this.options.map(() => 0);
    const { solved, slopes } = this.state;
    const logChange = Math.log(market.forward / solved.market.forward);
    const rateChange = market.rate - solved.market.rate;
    return solved.values.map(
      (value, i) => value + slopes.byLogForward[i] * logChange + slopes.byRate[i] * rateChange,
    );
  }

  private isStale(forecast: readonly number[], { market, values, changes }: Solved): boolean {
    return forecast.some((value, i) => {
      const doubt = FORECAST_ERROR * (Math.abs(value - values[i]) + changes[i] / 2);
      return doubt > SPREAD_SHARE * spreadOf(this.pairs[i >> 1]) + FORWARD_SHARE * market.forward;
    });
  }

  private solve(market: ExerciseMarket, forecast: readonly number[]): { solved: Solved; slopes: Slopes } {
    const { options } = this;
    const vols = pairVols(options, market, forecast);
    const values = premiums(options, vols, market);
    const solved = { market, values, changes: values.map((value, i) => Math.abs(value - forecast[i])) };
    const known = this.state?.slopes;
    // Rough slopes only slow the fit, so they serve until the market has moved.
    const isNear =
      known &&
      Math.abs(known.market.rate - market.rate) + Math.abs(known.market.yield - market.yield) < 4 * BUMP;
    return { solved, slopes: isNear ? known : this.slopesAt(solved, vols) };
  }

  private slopesAt({ market, values }: Solved, vols: readonly number[]): Slopes {
    const slope = (bumped: Partial<ExerciseMarket>, step: number): number[] =>
      premiums(this.options, vols, { ...market, ...bumped }).map(
        (premium, i) => (premium - values[i]) / step,
      );
    const logStep = -BUMP * market.expiry;
    return {
      market,
      byLogForward: slope(
        {
          forward: market.forward * Math.exp(logStep),
          yield: market.yield + (this.held === "spot" ? BUMP : 0),
        },
        logStep,
      ),
      byRate: this.fitsRate
        ? slope({ rate: market.rate + BUMP, yield: market.yield + (this.held === "yield" ? 0 : BUMP) }, BUMP)
        : values.map(() => 0),
    };
  }
}
