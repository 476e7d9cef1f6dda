/** The default solver's time grid: from expiry back to today, with a node on every date that matters. */
import { SAME_TIME, type Dividend } from "../market/market";

/** A time at which the march stops, and what happens there. */
export interface Stop {
  readonly time: number;
  dividend: Dividend | null;
  monitored: boolean;
  exercisable: boolean;
}

/** The steps from one stop back to the next. */
export interface Leg {
  readonly start: Stop;
  readonly end: number;
  /** On the coarsest grid. */
  readonly steps: number;
  /** Steps are even in √(origin − t), to follow a free boundary that starts at `origin`; if null, even in t. */
  readonly origin: number | null;
}

export interface Calendar {
  readonly expiry: number;
  readonly dividends: readonly Dividend[];
  readonly monitoring: readonly number[];
  readonly exerciseDates: readonly number[];
  /** Where a coefficient of the equation jumps. */
  readonly breaks: readonly number[];
}

export function hasEvent(stop: Stop): boolean {
  return stop.dividend !== null || stop.monitored || stop.exercisable;
}

function quietStop(time: number): Stop {
  return { time, dividend: null, monitored: false, exercisable: false };
}

/** Latest first, from expiry. */
export function stopsOf({ expiry, dividends, monitoring, exerciseDates, breaks }: Calendar): Stop[] {
  const stops = [quietStop(expiry)];
  if (dividends.length + monitoring.length + exerciseDates.length + breaks.length === 0) return stops;

  const marks = [
    ...dividends.map((dividend) => ({ ...quietStop(dividend.time), dividend })),
    ...monitoring.map((time) => ({ ...quietStop(time), monitored: true })),
    ...exerciseDates.map((time) => ({ ...quietStop(time), exercisable: true })),
    ...breaks.filter((time) => time > SAME_TIME).map(quietStop),
  ];
  for (const mark of marks.filter(({ time }) => time <= expiry + SAME_TIME).sort((a, b) => b.time - a.time)) {
    const latest = stops[stops.length - 1];
    if (latest.time - mark.time > SAME_TIME || (latest.dividend && mark.dividend)) {
      const { dividend, monitored, exercisable } = mark;
      stops.push({ time: Math.min(mark.time, latest.time * (1 - 1e-12)), dividend, monitored, exercisable });
    } else {
      latest.dividend ??= mark.dividend;
      latest.monitored ||= mark.monitored;
      latest.exercisable ||= mark.exercisable;
    }
  }
  return stops;
}

/**
 * Shares out `steps`, the count that a contract with no dates would get. A fresh kink has only the time
 * between its date and today in which to be smoothed, so the legs after an early date get shorter steps.
 * `startsBoundary` says whether a free boundary sets out from a stop.
 */
export function legsOf(
  stops: readonly Stop[],
  steps: number,
  startsBoundary: (stop: Stop) => boolean,
): Leg[] {
  let kink = stops[0].time;
  let origin: number | null = null;
  return stops.map((start, index) => {
    const end = index + 1 < stops.length ? stops[index + 1].time : 0;
    if (index === 0 || hasEvent(start)) {
      kink = start.time;
      origin = startsBoundary(start) ? kink : null;
    }
    const share =
      origin === null
        ? (start.time - end) / kink
        : Math.sqrt(1 - end / kink) - Math.sqrt(1 - start.time / kink);
    // A single step does not smooth a jump in the way that many do, and would spoil the extrapolation.
    const least = start.monitored ? 2 : 1;
    return { start, end, steps: Math.max(Math.ceil(steps * share - 1e-6), least), origin };
  });
}

/** Walks back along a leg in a number of steps. */
export class LegClock {
  time: number;
  /** Of the step that led to `time`. */
  length = 0;
  taken = 0;
  private readonly first: number;
  private readonly stride: number;

  constructor(
    readonly leg: Leg,
    readonly steps: number,
  ) {
    const { start, end, origin } = leg;
    this.time = start.time;
    this.first = origin === null ? 0 : Math.sqrt(origin - start.time);
    this.stride = (origin === null ? start.time - end : Math.sqrt(origin - end) - this.first) / steps;
  }

  tick(): void {
    const { start, end, origin } = this.leg;
    const before = this.time;
    const gone = this.first + this.stride * ++this.taken;
    if (this.taken === this.steps) this.time = end;
    else this.time = origin === null ? start.time - gone : origin - gone * gone;
    this.length = origin === null ? this.stride : before - this.time;
  }
}
