/**
 * The coarsest grid of a forward solve. Finer ones halve its every interval.
 *
 * Time is cut into stages at the ex-dates. A stage's nodes are fixed in y = ln(K/F(t)), with one at y = 0.
 */
import type { Failure } from "../failure";
import { curveBreaks } from "../market/curve";
import {
  accruedCarry,
  dividendsUpTo,
  SAME_TIME,
  type Carry,
  type Dividend,
  type Market,
} from "../market/market";
import { volBreaks } from "../market/time-features";
import type { Surface } from "../market/volatility";
import { surfaceOf } from "../market/surface";
import { countBelow } from "../math/search";
import { walkOut, type Spread } from "./walk";

export interface Resolution extends Spread {
  /** The time steps that lead from today to a first expiry. */
  readonly steps: number;
}

/** A run of equal time steps from the end of the previous one. */
export interface Leg {
  readonly end: number;
  readonly steps: number;
  readonly isExpiry: boolean;
}

/** The path F(t) that the nodes follow. It is the forward, unless a cash dividend can take the spot to 0. */
export interface Track {
  readonly start: number;
  readonly startLevel: number;
}

/** How a stage follows from the last. With x = K/F(t), a spot at x goes to max(scale·x − cash, 0). */
export interface Jump {
  readonly scale: number;
  readonly cash: number;
  /** 1 − (scale − cash), free of rounding: 0 unless F was held above the forward. */
  readonly gap: number;
}

export interface Stage extends Track {
  readonly jump: Jump;
  readonly legs: readonly Leg[];
  readonly offsets: readonly number[];
  /** At each node, the variance of ln S gathered by the stage's end. */
  readonly variances: readonly number[];
  /** Why the nodes stop short, if they do: a vol formula fails beyond them. */
  readonly refusal: Failure | null;
}

type Stop = Omit<Leg, "steps">;

const NO_JUMP: Jump = { scale: 1, cash: 0, gap: 0 };
/** The most pieces in which a stage's variance is summed, beyond those between the vol's breaks. */
const VARIANCE_SAMPLES = 4;

export function levelAt(carry: Carry, { start, startLevel }: Track, time: number): number {
  return startLevel * Math.exp(accruedCarry(carry, time) - accruedCarry(carry, start));
}

export function stageEnd({ legs }: Stage): number {
  return legs[legs.length - 1].end;
}

/** Where a point of this stage was in the last one. */
export function offsetBefore({ scale, cash, gap }: Jump, offset: number): number {
  if (cash === 0 && gap === 0) return offset;
  return offset > -1
    ? Math.log1p((Math.expm1(offset) + gap) / scale)
    : Math.log((Math.exp(offset) + cash) / scale);
}

function varianceAtEnd({ offsets, variances }: Stage, offset: number): number {
  const above = Math.min(Math.max(countBelow(offsets, offset), 1), offsets.length - 1);
  const share = Math.min(
    Math.max((offset - offsets[above - 1]) / (offsets[above] - offsets[above - 1]), 0),
    1,
  );
  return variances[above - 1] + share * (variances[above] - variances[above - 1]);
}

/** The variance of ln S that a stage starts with. A cash dividend keeps the spread in S, so widens it in ln S. */
function inherited(previous: Stage | null, jump: Jump, offset: number): number {
  if (previous === null) return 0;
  return varianceAtEnd(previous, offsetBefore(jump, offset)) * (1 + jump.cash * Math.exp(-offset)) ** 2;
}

function follow(carry: Carry, previous: Stage | null, dividend: Dividend | null): Track & { jump: Jump } {
  if (previous === null) return { start: 0, startLevel: carry.spot, jump: NO_JUMP };
  const start = stageEnd(previous);
  const before = levelAt(carry, previous, start);
  if (dividend === null) return { start, startLevel: before, jump: NO_JUMP };
  const kept = before * (1 - dividend.fraction);
  const spread = Math.min(Math.sqrt(varianceAtEnd(previous, 0)), 1);
  // What a large dividend leaves is as wide as the spot's spread, however small the forward.
  const startLevel = Math.max(kept - dividend.cash, (kept * spread) / 2, carry.spot * 1e-12);
  const gap = (startLevel - (kept - dividend.cash)) / startLevel;
  return { start, startLevel, jump: { scale: kept / startLevel, cash: dividend.cash / startLevel, gap } };
}

/** The variance gathered at an offset over the pieces between `times`, by the midpoint rule. */
function gatherer(market: Market, surface: Surface, track: Track, times: number[]): (y: number) => number {
  const middles = times.slice(1).map((time, i) => (time + times[i]) / 2);
  const levels = middles.map((time) => levelAt(market, track, time));
  return (offset) => {
    const moneyness = Math.exp(offset);
    let sum = 0;
    for (let i = 0; i < middles.length; i++)
      sum += surface.at(levels[i] * moneyness, middles[i]) ** 2 * (times[i + 1] - times[i]);
    return sum;
  };
}

/** Tries a vol formula at both ends of a node's path, where it is most likely to fail. */
function prober(market: Market, track: Track, end: number): (offset: number) => void {
  const { vol } = market;
  if (typeof vol === "number" || vol.kind === "table") return () => {};
  const surface = surfaceOf(vol);
  const inset = 1e-6 * (end - track.start);
  const times = [track.start + inset, end - inset];
  const levels = times.map((time) => levelAt(market, track, time));
  return (offset) => times.forEach((time, i) => surface.at(levels[i] * Math.exp(offset), time));
}

function samplingTimes(surface: Surface, breaks: readonly number[], start: number, end: number): number[] {
  const pieces = surface.variesInTime || surface.variesInSpot ? VARIANCE_SAMPLES : 1;
  const even = Array.from({ length: pieces + 1 }, (_, i) => start + ((end - start) * i) / pieces);
  if (end === start) return [start];
  return [...even, ...breaks.filter((time) => time > start && time < end)].sort((a, b) => a - b);
}

/** Each leg has steps in proportion to its share of the time, or of the variance, gathered by its end. */
function layLegs(market: Market, track: Track, stops: Stop[], variance: number, steps: number): Leg[] {
  const surface = surfaceOf(market.vol);
  let from = track.start;
  return stops.map(({ end, isExpiry }) => {
    const length = Math.max(end - from, 0);
    const middle = from + length / 2;
    const added = surface.at(levelAt(market, track, middle), middle) ** 2 * length;
    variance += added;
    from += length;
    const share = Math.max(length / from, added > 0 ? added / variance : 0);
    return { end: from, steps: Math.ceil(steps * share), isExpiry };
  });
}

function planStage(
  market: Market,
  previous: Stage | null,
  dividend: Dividend | null,
  events: Stop[],
  breaks: readonly number[],
  resolution: Resolution,
): Stage {
  const surface = surfaceOf(market.vol);
  const { jump, ...track } = follow(market, previous, dividend);
  const end = Math.max(events[events.length - 1].end, track.start);
  const gatherTo = (time: number): ((offset: number) => number) =>
    gatherer(market, surface, track, samplingTimes(surface, breaks, track.start, time));

  const atStart = (offset: number): number => inherited(previous, jump, offset);
  const gathered = gatherTo(end);
  const atEnd = (offset: number): number => atStart(offset) + gathered(offset);
  const atFirst = previous === null ? gatherTo(events[0].end) : atStart;
  const profile = { first: atFirst, last: atEnd, probe: prober(market, track, end) };
  const down = walkOut(-1, profile, resolution);
  const up = walkOut(1, profile, resolution);

  const eventTimes = events.map((event) => event.end);
  const stops = breaks
    .filter((time) => time > track.start + SAME_TIME && time < end)
    .filter((time) => countBelow(eventTimes, time - SAME_TIME) === countBelow(eventTimes, time + SAME_TIME))
    .map((time) => ({ end: time, isExpiry: false }))
    .concat(events)
    .sort((a, b) => a.end - b.end);
  return {
    ...track,
    jump,
    legs: layLegs(market, track, stops, atStart(0), resolution.steps),
    offsets: [...down.offsets.reverse(), 0, ...up.offsets],
    variances: [...down.variances.reverse(), atEnd(0), ...up.variances],
    refusal: down.refusal ?? up.refusal,
  };
}

/** The times at which σ at a node can jump or bend. The nodes follow the forward, which bends with the curves. */
function breaksOf({ vol, spot, rate, yield: carried }: Market, horizon: number): readonly number[] {
  const bends = surfaceOf(vol).variesInSpot ? [...curveBreaks(rate), ...curveBreaks(carried)] : [];
  return [...new Set([...volBreaks(vol, spot, horizon), ...bends])];
}

/**
 * The stages that lead through `expiries`, which ascend, from today or from the end of `previous`.
 * An expiry on an ex-date comes after the dividend.
 */
export function planStages(
  market: Market,
  expiries: readonly number[],
  resolution: Resolution,
  previous: Stage | null = null,
): Stage[] {
  const horizon = expiries[expiries.length - 1];
  const breaks = breaksOf(market, horizon);
  const paid = previous === null ? 0 : dividendsUpTo(market.dividends, stageEnd(previous)).length;
  const stages: Stage[] = [];
  let opening: Dividend | null = null;
  let next = 0;
  for (const closing of [...dividendsUpTo(market.dividends, horizon).slice(paid), null]) {
    const events: Stop[] = [];
    while (next < expiries.length && (closing === null || expiries[next] + SAME_TIME < closing.time))
      events.push({ end: expiries[next++], isExpiry: true });
    if (closing !== null) events.push({ end: closing.time, isExpiry: false });
    stages.push(planStage(market, stages.at(-1) ?? previous, opening, events, breaks, resolution));
    opening = closing;
  }
  return stages;
}
